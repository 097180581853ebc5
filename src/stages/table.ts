import type { TableSettings } from "../pipeline/settings/showing.js";
import type { Stage } from "../pipeline/stage.js";
import { caveatsOf, queryOf, readsForShowing, styleOf } from "../pipeline/stages/shared/showing.js";
import { faultAt } from "../scenario/scenario.js";
import { toLatex, toMarkdown, toPaperCsv } from "../tables/paper/formats.js";

export const table: Stage<TableSettings> = {
  takes: "any",

  writes: ["table.md", "table.tex", "table.csv", "table.xlsx"],
  severalInputs: true,

  check({ settings: { rows = [], columns = [] }, source, path }) {
    const twice = rows.find((key) => columns.includes(key));
    if (twice)
      throw faultAt(source, [...path, "columns"], `has "${twice}", which is among the rows too. Keep it in one.`);
  },

  reads: (step, surroundings) => ({ ...readsForShowing(step, surroundings), label: step.name }),

  async run(step, running) {
    const [{ pivot }, { toWorkbook }] = await Promise.all([
      import("../tables/paper/pivot.js"),
      import("../tables/paper/workbook.js"),
    ]);
    const { caption, values, rows = [], columns = [] } = step.settings;
    const laidOut = pivot(
      queryOf(step, running),
      { caption, values, rows, columns },
      styleOf(step, running),
      caveatsOf(running),
    );
    const files = {
      "table.md": toMarkdown(laidOut),
      "table.tex": toLatex(laidOut, step.name),
      "table.csv": toPaperCsv(laidOut),
      "table.xlsx": await toWorkbook(laidOut),
    };
    return { value: laidOut, tables: {}, files };
  },
};
