import type { OptimiseSettings } from "../settings/solving.js";
import type { Stage } from "../stage.js";
import { solvingFiles } from "./shared/result.js";
import { checkMetrics, inquireOfVariants, solveOptions } from "./shared/solving.js";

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
