import { unzipSync, zipSync } from "fflate";
import writeExcelFile from "write-excel-file/node";
import { extent, showNumber } from "../../basics/numbers.js";
import { showCell } from "./formats.js";
import type { PaperCell, PaperTable } from "./pivot.js";

/** Text is typed as text, so a spreadsheet never runs it as a formula. */
const textCell = (value: string, fontWeight?: "bold") => ({ type: String, value, fontWeight });

function bodyCell({ value, digits, mark }: PaperCell) {
  if (typeof value !== "number") return value === null ? null : textCell(`${value}${mark}`);
  return { type: Number, value, format: `#,##0${digits > 0 ? `.${"0".repeat(digits)}` : ""}${mark && `"${mark}"`}` };
}

const EXCEL = { columns: 16_384, rows: 1_048_576 };

/** Why Excel could not open it; nothing, if it could. */
export function beyondExcel({ head, body, notes }: PaperTable): string | undefined {
  const size = { columns: head[0].length, rows: 1 + head.length + body.length + notes.length };
  const side = (["columns", "rows"] as const).find((each) => size[each] > EXCEL[each]);
  const remedy =
    side === "columns" ? 'Move a key from "columns" to "rows", or narrow it with "where".' : 'Narrow it with "where".';
  return side && `has ${showNumber(size[side])} ${side}, and Excel takes ${showNumber(EXCEL[side])}. ${remedy}`;
}

export async function toWorkbook({ caption, head, body, notes }: PaperTable): Promise<Uint8Array> {
  const rows = [
    [textCell(caption, "bold")],
    ...head.map((row) => row.map((text) => textCell(text, "bold"))),
    ...body.map((row) => row.map(bodyCell)),
    ...notes.map((note) => [textCell(note)]),
  ];
  const texts = [...head, ...body.map((row) => row.map(showCell))];
  const columns = head[0].map((_, column) => ({
    width: 2 + Math.min(60, extent(texts.map((row) => row[column].length)).max),
  }));
  const written = await writeExcelFile(rows, { sheet: "Table", columns }).toBuffer();
  // A zip holds the time at which it was made, and results must not.
  const parts = Object.entries(unzipSync(written)).sort(([a], [b]) => (a < b ? -1 : 1));
  return zipSync(Object.fromEntries(parts), { mtime: new Date(2000, 0, 1) });
}
