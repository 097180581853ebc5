import { listOf } from "../basics/tree.js";
import { ranges as drawRanges } from "../figures/decision-plots.js";
import { toSvg } from "../figures/svg-document.js";
import { styleOf } from "../pipeline/presentation.js";
import { setupOf, solvingResult } from "../pipeline/solving-result.js";
import type { StageKind } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import { findAlternatives } from "../study/questions/alternatives.js";
import type { VariantPoints } from "../study/questions/points.js";
import { checkNodeLimit, type SolveSettings } from "../study/questions/solve-settings.js";
import { rowsOfVariant } from "../tables/point-rows.js";
import { describeRange, rangeTable } from "../tables/range-table.js";
import { solvingFiles } from "../tables/solving-tables.js";
import { recordsOf } from "../tables/table.js";
import { Numbers } from "../tables/words/numbers.js";
import type { AlternativesSettings } from "./alternatives.keys.js";
import type { ChooseSettings } from "./choose.keys.js";

export const alternatives: StageKind<AlternativesSettings> = {
  takes: ["optimise", "choose"],
  writes: [...solvingFiles("ranges"), "ranges.svg"],
  check(stage, study) {
    checkNodeLimit(stage, study);
    if (listOf((stage.inputs[0].settings as ChooseSettings).importance).length > 1)
      throw faultAt(
        stage.source,
        [...stage.path, "from"],
        "picks several points. Give it one set of importance factors.",
      );
    if ((stage.inputs[0].settings as SolveSettings).foresight === "none")
      throw faultAt(
        stage.source,
        [...stage.path, "from"],
        "has foresight: none, and so no optimum to come near to. Name a stage without that.",
      );
  },

  async run(stage, context) {
    const { variants, settings } = stage;
    const reduce = (found: VariantPoints) => rowsOfVariant(found, { dispatch: settings.dispatch });
    const all = await Promise.all(
      variants.map((variant) => findAlternatives(context, setupOf(context), variant, settings, reduce)),
    );
    const ranges = all.flatMap(({ found, ranges }) => ranges.map((own) => [found.variant, own] as const));
    const result = solvingResult(
      context,
      all.map(({ found }) => found),
      undefined,
      ranges.length > 0 ? [] : ["No size is left to choose."],
    );
    const summary = ranges.flatMap(([variant, own]) =>
      own.owner.model ? [] : `${variants.length > 1 ? `${variant}: ` : ""}${describeRange(own)}`,
    );
    const table = rangeTable(ranges);
    const figure = ranges.length > 0 && drawRanges(styleOf(stage, context), recordsOf(table));
    const files = {
      ...result.files,
      ...(figure && { "ranges.svg": toSvg(figure, new Numbers(), "The sizes that are nearly as good") }),
    };
    return { ...result, tables: { ...result.tables, ranges: table }, files, summary };
  },
};
