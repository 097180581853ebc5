import { answer, setupOf } from "../pipeline/solving-result.js";
import type { StageKind } from "../pipeline/stage.js";
import { vetYearlyLimits } from "../study/questions/pathway-settings.js";
import { checkMetrics, firstOptions } from "../study/questions/solve-settings.js";
import { solvingFiles } from "../tables/solving-tables.js";
import type { OptimiseSettings } from "./optimise.keys.js";

export const optimise: StageKind<OptimiseSettings> = {
  takes: ["build"],
  vet: vetYearlyLimits,
  writes: solvingFiles(),
  check: checkMetrics,

  run(stage, context) {
    const { objective = "cost", dispatch = true } = stage.settings;
    return answer(
      stage,
      context,
      { goal: { objective }, options: firstOptions(stage.settings, setupOf(context)) },
      dispatch,
    );
  },
};
