import { resultOfPoints, setupOf } from "../pipeline/solving-result.js";
import type { StageKind } from "../pipeline/stage.js";
import { stagesBefore } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import type { SolveSettings } from "../study/questions/solve-settings.js";
import { checkNodeLimit } from "../study/questions/solve-settings.js";
import { verifyDesigns } from "../study/questions/verify/verify.js";
import { solvingFiles } from "../tables/solving-tables.js";
import type { VerifySettings } from "./verify.keys.js";

export const verify: StageKind<VerifySettings> = {
  takes: ["optimise", "pareto", "choose"],
  writes: solvingFiles("comparison", "unmet"),

  check(stage, study) {
    checkNodeLimit(stage, study);
    const shares = stagesBefore(stage).some(({ settings }) => (settings as SolveSettings).across);
    if (shares && stage.settings.refine)
      throw faultAt(
        stage.source,
        [...stage.path, "refine"],
        'would size each future for itself, and so cannot follow "across". Remove it, or size on all the data.',
      );
  },
  async run({ variants, settings }, context) {
    const found = await Promise.all(
      variants.map((variant) => verifyDesigns(context, setupOf(context), variant, settings)),
    );
    return resultOfPoints(context, found, settings.dispatch ?? false, undefined);
  },
};
