import { hashOf } from "../basics/hash.js";
import type { Days } from "../days/days.js";
import type { Stage, StageKind } from "../pipeline/stage.js";
import { byVariant } from "../pipeline/stage.js";
import { withBaselines } from "../scenario/read.js";
import { checkVariant } from "../study/check-scenario.js";
import type { Setup, Study } from "../study/study.js";
import { csvFiles } from "../tables/table.js";

function scenariosOf({ variants }: Stage, { scenarios, data }: Study): object {
  return Object.fromEntries(
    withBaselines(scenarios, variants).map((variant) => [
      variant,
      {
        ...data.keyParts(scenarios.resolve(variant)),
        baseline: scenarios.baselineOf(variant),
        dropped: scenarios.droppedIn(variant),
      },
    ]),
  );
}

/** Problems are cheap to build and large to store, so this stage checks them and hands on the recipe. */
export const build: StageKind = {
  takes: ["load", "cluster"],
  prepares: true,
  writes: csvFiles("model"),
  reads: scenariosOf,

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
    const value: Setup = { days, scenarios: hashOf(scenariosOf(stage, context)) };
    return { value, tables: { model: { columns: ["variant", "years", "periods", "steps"], rows } }, caveats };
  },
};

/** Whether a stage takes its input straight from a model on typical days. */
export const takesTypicalDays = ({ inputs: [input] }: Stage): boolean =>
  input.kind === build && input.inputs[0].do === "cluster";
