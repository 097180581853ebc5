import { caveatsOf, queryOf, styleOf } from "../pipeline/presentation.js";
import type { StageKind } from "../pipeline/stage.js";
import { faultAt } from "../scenario/scenario.js";
import { toCsv } from "../tables/csv.js";
import { asPlainTable, toLatex, toMarkdown } from "../tables/paper/formats.js";
import type { TableSettings } from "./table.keys.js";

export const table: StageKind<TableSettings> = {
  takes: "any",

  writes: ["table.md", "table.tex", "table.csv", "table.xlsx"],
  severalInputs: true,

  check({ settings: { rows = [], columns = [] }, source, path }) {
    const twice = rows.find((key) => columns.includes(key));
    if (twice)
      throw faultAt(source, [...path, "columns"], `has "${twice}", which is among the rows too. Keep it in one.`);
  },

  async run(stage, context) {
    const [{ pivot }, { beyondExcel, toWorkbook }] = await Promise.all([
      import("../tables/paper/pivot.js"),
      import("../tables/paper/workbook.js"),
    ]);
    const { caption, values, rows = [], columns = [] } = stage.settings;
    const layOut = (isForReader: boolean, caveats: string[]) =>
      pivot(
        queryOf(stage, context),
        { caption, values, rows, columns },
        { ...styleOf(stage, context), isForReader },
        caveats,
      );
    const laidOut = layOut(false, caveatsOf(context));
    const tooLarge = beyondExcel(laidOut);
    if (tooLarge) throw faultAt(stage.source, stage.path, tooLarge);
    const plain = asPlainTable(laidOut);
    const files = {
      "table.md": toMarkdown(laidOut),
      "table.tex": toLatex(laidOut, stage.name),
      "table.csv": toCsv(plain),
      "table.xlsx": toWorkbook(laidOut),
    };
    // A report has it in a reader's words, and says the caveats itself.
    return { value: layOut(true, []), tables: {}, files, otherCsv: { table: plain } };
  },
};
