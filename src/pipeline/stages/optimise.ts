import type { OptimiseSettings } from "../settings/solving.js";
import type { Stage } from "../stage.js";
import { resultOf } from "./shared/result.js";
import { checkMetrics, inquireOfVariants, setupOf, solveOptions } from "./shared/solving.js";

export const optimise: Stage<OptimiseSettings> = {
  takes: ["build"],

  check: checkMetrics,

  async run(step, running) {
    const { objective = "cost", dispatch = true } = step.settings;
    const question = { goal: { objective }, options: solveOptions(step.settings) };
    return resultOf(running, await inquireOfVariants(step, running, question, dispatch), {
      ...setupOf(running),
      question,
    });
  },
};
