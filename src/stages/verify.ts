import { resultOfPoints, setupOf } from "../pipeline/solving-result.js";
import type { StageKind } from "../pipeline/stage.js";
import { verifyDesigns } from "../study/verify/verify.js";
import { solvingFiles } from "../tables/solving-tables.js";
import type { VerifySettings } from "./verify.keys.js";

export const verify: StageKind<VerifySettings> = {
  takes: ["optimise", "pareto", "choose"],
  reportable: true,
  writes: solvingFiles("comparison", "unmet"),

  async run({ variants, settings }, context) {
    const found = await Promise.all(
      variants.map((variant) => verifyDesigns(context, setupOf(context), variant, settings)),
    );
    return resultOfPoints(context, found, settings.dispatch ?? false, undefined);
  },
};
