import { answer, setupOf } from "../pipeline/solving-result.js";
import type { StageKind } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import { vetYearlyLimits } from "../study/questions/pathway-settings.js";
import { checkMetrics, firstOptions, MOST_REQUESTS } from "../study/questions/solve-settings.js";
import { solvingFiles } from "../tables/solving-tables.js";
import type { ParetoSettings } from "./pareto.keys.js";

const DEFAULT_POINTS = 11;

export const pareto: StageKind<ParetoSettings> = {
  takes: ["build"],

  vet: vetYearlyLimits,
  writes: solvingFiles("payoff"),

  check(stage, study) {
    checkMetrics(stage, study);
    const { objectives, points = DEFAULT_POINTS } = stage.settings;
    const requests = points ** (objectives.length - 1);
    if (requests <= MOST_REQUESTS) return;
    throw faultAt(
      stage.source,
      stage.path,
      `asks for ${requests} points, and the limit is ${MOST_REQUESTS}. Use fewer points or objectives.`,
    );
  },

  async run(stage, context) {
    const { objectives, points = DEFAULT_POINTS, method = "augmecon", dispatch = false } = stage.settings;
    const question = {
      goal: { front: { objectives, points, method } },
      options: firstOptions(stage.settings, setupOf(context)),
    };
    return answer(stage, context, question, dispatch);
  },
};
