import { toSvg } from "../figures/svg-document.js";
import { caveatsOf, checkLocale, queryOf, styleOf } from "../pipeline/presentation.js";
import type { StageKind } from "../pipeline/stage.js";
import { Numbers } from "../tables/words/numbers.js";
import type { FigureSettings } from "./figure.keys.js";

export const figure: StageKind<FigureSettings> = {
  takes: "any",
  writes: ["figure.svg"],
  severalInputs: true,
  check: checkLocale,

  async run(stage, context) {
    const { layOutFigure } = await import("../figures/figure.js");
    const { caption, locale } = stage.settings;
    const sheet = layOutFigure(queryOf(stage, context), stage.settings, styleOf(stage, context));
    // The caption belongs to the page or paper, but a figure must not travel without its caveats.
    const notes = [...(sheet.notes ?? []), ...caveatsOf(context).map((caveat) => caveat.replace(/: .*/, "."))];
    return {
      value: { caption, figure: sheet },
      tables: {},
      files: { "figure.svg": toSvg({ ...sheet, notes }, new Numbers(locale), caption) },
    };
  },
};
