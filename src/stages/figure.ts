import { caveatsOf, queryOf, readsForShowing, styleOf } from "../pipeline/showing.js";
import type { StageKind } from "../pipeline/stage.js";
import type { FigureSettings } from "./figure.keys.js";

export const figure: StageKind<FigureSettings> = {
  takes: "any",

  writes: ["figure.svg"],
  severalInputs: true,

  reads: readsForShowing,

  async run(stage, context) {
    const [{ layOutFigure }, { toSvg }] = await Promise.all([
      import("../figures/figure.js"),
      import("../figures/render.js"),
    ]);
    const sheet = layOutFigure(queryOf(stage, context), stage.settings, styleOf(stage, context));
    // The caption belongs to the page or paper, but a figure must not travel without its caveats.
    const notes = [...(sheet.notes ?? []), ...caveatsOf(context).map((caveat) => caveat.replace(/: .*/, "."))];
    return {
      value: { caption: stage.settings.caption },
      tables: {},
      files: { "figure.svg": await toSvg({ ...sheet, notes }) },
    };
  },
};
