import { extent, showNumber } from "../../basics/numbers.js";
import type { Cell } from "../table.js";
import type { StyledCell } from "../xlsx.js";
import { EXCEL_LIMITS, toXlsx } from "../xlsx.js";
import { showCell } from "./formats.js";
import type { PaperCell, PaperTable } from "./pivot.js";

function bodyCell({ value, digits, mark }: PaperCell): Cell | StyledCell {
  if (typeof value !== "number") return value === null ? null : `${value}${mark}`;
  return { value, format: `#,##0${digits > 0 ? `.${"0".repeat(digits)}` : ""}${mark && `"${mark}"`}` };
}

/** Why Excel could not open it; nothing, if it could. */
export function beyondExcel({ head, body, notes }: PaperTable): string | undefined {
  const size = { columns: head[0].length, rows: 1 + head.length + body.length + notes.length };
  const side = (["columns", "rows"] as const).find((each) => size[each] > EXCEL_LIMITS[each]);
  const remedy =
    side === "columns" ? 'Move a key from "columns" to "rows", or narrow it with "where".' : 'Narrow it with "where".';
  return side && `has ${showNumber(size[side])} ${side}, and Excel takes ${showNumber(EXCEL_LIMITS[side])}. ${remedy}`;
}

export function toWorkbook({ caption, head, body, notes }: PaperTable): Uint8Array {
  const bold = (value: string) => ({ value, bold: true });
  const rows = [
    [bold(caption)],
    ...head.map((row) => row.map(bold)),
    ...body.map((row) => row.map(bodyCell)),
    ...notes.map((note) => [note]),
  ];
  const texts = [...head, ...body.map((row) => row.map(showCell))];
  const widths = head[0].map((_, column) => 2 + Math.min(60, extent(texts.map((row) => row[column].length)).max));
  return toXlsx([{ name: "Table", rows, widths }]);
}
