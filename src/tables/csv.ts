import { tidy } from "../basics/numbers.js";
import { type Block, isBlock, type PackedTable } from "./packed.js";
import type { Cell } from "./table.js";

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
function csvCell(cell: Cell): string {
  if (cell === null) return "";
  if (typeof cell === "number") return String(Number.isInteger(cell) && Math.abs(cell) < 1e12 ? cell : tidy(cell));
  const text = /^[=+\-@\t\r]/.test(cell) && !/^-?[\d.]+$/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const leading = (cells: readonly Cell[]) => cells.map((cell) => `${csvCell(cell)},`).join("");

function writeBlock({ lead = [], steps, series }: Block, write: (text: string) => void): void {
  const first = leading(lead);
  const columns = series.map(({ cells, values, after = [] }) => ({
    values,
    before: leading(cells),
    after: `${after.map((cell) => `,${csvCell(cell)}`).join("")}\n`,
    last: Number.NaN,
    line: "",
  }));
  for (const [index, step] of steps.entries()) {
    const start = first + leading(step);
    for (const column of columns) {
      const value = column.values[index];
      // Most values are those of the step before, and writing a number is slow.
      if (value !== column.last)
        column.line = column.before + (Number.isFinite(value) ? csvCell(value) : "") + column.after;
      column.last = value;
      write(start + column.line);
    }
  }
}

const CHUNK_CHARACTERS = 1 << 15;

export function toCsv({ columns, rows }: PackedTable): Buffer {
  const chunks: Buffer[] = [];
  let pending = "";
  const write = (text: string) => {
    pending += text;
    if (pending.length < CHUNK_CHARACTERS) return;
    chunks.push(Buffer.from(pending));
    pending = "";
  };
  for (const row of [columns, ...rows]) {
    if (isBlock(row)) writeBlock(row, write);
    else write(`${row.map(csvCell).join(",")}\n`);
  }
  return Buffer.concat([...chunks, Buffer.from(pending)]);
}
