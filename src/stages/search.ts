import { solvingResult } from "../pipeline/solving-result.js";
import type { StageKind } from "../pipeline/stage.js";
import type { Point } from "../study/questions/points.js";
import { checkRule } from "../study/questions/rules/points.js";
import { checkSearch, searchDesigns, vetSearch } from "../study/questions/rules/search.js";
import { rowsOfPoint } from "../tables/point-rows.js";
import { solvingFiles } from "../tables/solving-tables.js";
import { takesTypicalDays } from "./build.js";
import type { Settings } from "./search.keys.js";

export const search: StageKind<Settings> = {
  takes: ["build"],
  writes: solvingFiles(),
  check(stage, study) {
    checkRule(stage, study, takesTypicalDays(stage));
    checkSearch(stage, study);
  },
  vet: vetSearch,

  async run({ variants, settings }, context) {
    const reduce = (point: Point) => rowsOfPoint(point, { dispatch: settings.dispatch, details: point.number === 1 });
    const found = await Promise.all(variants.map((variant) => searchDesigns(context, variant, settings, reduce)));
    return solvingResult(context, found, context.inputs[0].value);
  },
};
