import type { FigureSettings } from "../pipeline/settings/showing.js";
import type { Stage } from "../pipeline/stage.js";
import { caveatsOf, queryOf, readsForShowing, styleOf } from "../pipeline/stages/shared/showing.js";

export const figure: Stage<FigureSettings> = {
  takes: "any",

  writes: ["figure.svg"],
  severalInputs: true,

  reads: readsForShowing,

  async run(step, running) {
    const [{ layOutFigure }, { toSvg }] = await Promise.all([
      import("../figures/figure.js"),
      import("../figures/render.js"),
    ]);
    const sheet = layOutFigure(queryOf(step, running), step.settings, styleOf(step, running));
    // The caption belongs to the page or paper, but a figure must not travel without its caveats.
    const notes = [...(sheet.notes ?? []), ...caveatsOf(running).map((caveat) => caveat.replace(/: .*/, "."))];
    return {
      value: { caption: step.settings.caption },
      tables: {},
      files: { "figure.svg": await toSvg({ ...sheet, notes }) },
    };
  },
};
