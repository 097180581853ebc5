import type { OptimiseSettings } from "../pipeline/settings/solving.js";
import type { Stage } from "../pipeline/stage.js";
import { solvingFiles } from "../pipeline/stages/shared/result.js";
import { checkMetrics, inquireOfVariants, solveOptions } from "../pipeline/stages/shared/solving.js";

export const optimise: Stage<OptimiseSettings> = {
  takes: ["build"],

  writes: solvingFiles(),

  check: checkMetrics,

  async run(step, running) {
    const { objective = "cost", dispatch = true } = step.settings;
    const question = { goal: { objective }, options: solveOptions(step.settings) };
    return inquireOfVariants(step, running, question, dispatch);
  },
};
