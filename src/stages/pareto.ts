import type { ParetoSettings } from "../pipeline/settings/solving.js";
import type { Stage } from "../pipeline/stage.js";
import { solvingFiles } from "../pipeline/stages/shared/result.js";
import { checkMetrics, inquireOfVariants, MOST_REQUESTS, solveOptions } from "../pipeline/stages/shared/solving.js";
import { faultAt } from "../scenario/scenario.js";

const DEFAULT_POINTS = 11;

export const pareto: Stage<ParetoSettings> = {
  takes: ["build"],

  writes: solvingFiles("payoff"),

  check(step, surroundings) {
    checkMetrics(step, surroundings);
    const { objectives, points = DEFAULT_POINTS } = step.settings;
    const requests = points ** (objectives.length - 1);
    if (requests <= MOST_REQUESTS) return;
    throw faultAt(
      step.source,
      step.path,
      `asks for ${requests} points, and the limit is ${MOST_REQUESTS}. Use fewer points or objectives.`,
    );
  },

  async run(step, running) {
    const { objectives, points = DEFAULT_POINTS, method = "augmecon", dispatch = false } = step.settings;
    const question = { goal: { front: { objectives, points, method } }, options: solveOptions(step.settings) };
    return inquireOfVariants(step, running, question, dispatch);
  },
};
