import type { Days } from "../days/days.js";
import type { Stage, StageKind } from "../pipeline/stage.js";
import { byVariant } from "../pipeline/stage.js";
import { checkVariant } from "../study/questions/check-scenario.js";
import type { Setup } from "../study/questions/setup.js";
import { csvFiles } from "../tables/table.js";

/** Problems are cheap to build and large to store, so this stage checks them and hands on the recipe. */
export const build: StageKind = {
  takes: ["load", "cluster"],
  prepares: true,
  writes: csvFiles("model"),

  run(stage, context) {
    const { scenarios, data, inputs } = context;
    const days = byVariant(stage, (variant) => (inputs[0].value as Record<string, Days> | undefined)?.[variant]);
    const caveats = stage.variants.flatMap((variant) => checkVariant(context, variant, days[variant]));
    if (inputs[0].stage.do === "cluster")
      caveats.push(
        `Solved on typical days, which can flatter: for the exact answer, give the build stage "from: ${inputs[0].stage.inputs[0].name}".`,
      );
    const rows = stage.variants.map((variant) => {
      const { steps, periods, years } = data.timeline(scenarios.resolve(variant), days[variant]);
      return [variant, years, periods.length / years, steps.length];
    });
    const value: Setup = { days };
    return { value, tables: { model: { columns: ["variant", "years", "periods", "steps"], rows } }, caveats };
  },
};

/** Whether a stage takes its input straight from a model on typical days. */
export const takesTypicalDays = ({ inputs: [input] }: Stage): boolean =>
  input.kind === build && input.inputs[0].do === "cluster";
