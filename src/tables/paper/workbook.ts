import { unzipSync, zipSync } from "fflate";
import writeExcelFile from "write-excel-file/node";
import { extent } from "../../basics/numbers.js";
import { showCell } from "./formats.js";
import type { PaperCell, PaperTable } from "./pivot.js";

/** Text is typed as text, so a spreadsheet never runs it as a formula. */
const textCell = (value: string, fontWeight?: "bold") => ({ type: String, value, fontWeight });

function bodyCell({ value, digits, mark }: PaperCell) {
  if (typeof value !== "number") return value === null ? null : textCell(`${value}${mark}`);
  return { type: Number, value, format: `#,##0${digits > 0 ? `.${"0".repeat(digits)}` : ""}${mark && `"${mark}"`}` };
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
