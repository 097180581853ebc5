import { resultOfPoints, setupOf } from "../pipeline/solving-result.js";
import type { StageKind } from "../pipeline/stage.js";
import { checkRule, simulateDesigns, vetOwnDesign } from "../study/questions/rules/points.js";
import { designsIn } from "../tables/designs.js";
import { solvingFiles } from "../tables/solving-tables.js";
import { takesTypicalDays } from "./build.js";
import type { SimulateSettings } from "./simulate.keys.js";

export const simulate: StageKind<SimulateSettings> = {
  takes: ["build", "optimise", "choose", "search"],
  writes: solvingFiles(),
  check: (stage, study) => checkRule(stage, study, takesTypicalDays(stage)),

  vet(stage, study) {
    if (stage.inputs[0].do === "build") vetOwnDesign(stage, study);
  },

  async run({ variants, settings }, context) {
    const [input] = context.inputs;
    const designsOf = (variant: string) => (input.stage.do === "build" ? undefined : designsIn(input.tables, variant));
    const found = await Promise.all(
      variants.map((variant) => simulateDesigns(context, setupOf(context), variant, settings, designsOf(variant))),
    );
    return resultOfPoints(context, found, settings.dispatch ?? true, input.value);
  },
};
