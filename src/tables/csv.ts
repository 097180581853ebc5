import { sum, tidy } from "../basics/numbers.js";
import { type Block, isBlock, type PackedTable, stepsOf } from "./packed.js";
import type { Cell } from "./table.js";

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
function csvCell(cell: Cell): string {
  if (cell === null) return "";
  if (typeof cell === "number") return String(Number.isInteger(cell) && Math.abs(cell) < 1e12 ? cell : tidy(cell));
  const text = /^[=+\-@\t\r]/.test(cell) && !/^-?[\d.]+$/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

const leading = (cells: readonly Cell[]) => cells.map((cell) => `${csvCell(cell)},`).join("");

function writeBlock(block: Block, write: (text: string) => void): void {
  const [{ lead = [], series }, { count, cellsAt }] = [block, stepsOf(block)];
  const first = leading(lead);
  const columns = series.map(({ cells, values, after = [] }) => ({
    values,
    before: leading(cells),
    after: `${after.map((cell) => `,${csvCell(cell)}`).join("")}\n`,
    last: Number.NaN,
    line: "",
  }));
  for (let index = 0; index < count; index++) {
    const start = first + leading(cellsAt(index));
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
/** More than most rows take. Room that is never written takes no memory, whereas a copy into more room does. */
const BYTES_A_ROW = 128;

export function toCsv({ columns, rows }: PackedTable): Buffer {
  const count = sum(rows.map((row) => (isBlock(row) ? stepsOf(row).count * row.series.length : 1)));
  let [bytes, used, pending] = [Buffer.allocUnsafeSlow(Math.min(2 ** 30, BYTES_A_ROW * count)), 0, ""];
  const flush = () => {
    if (used + 3 * pending.length > bytes.length)
      bytes = Buffer.concat([bytes.subarray(0, used)], 2 * used + 3 * pending.length);
    used += bytes.write(pending, used);
    pending = "";
  };
  const write = (text: string) => {
    pending += text;
    if (pending.length >= CHUNK_CHARACTERS) flush();
  };
  for (const row of [columns, ...rows]) {
    if (isBlock(row)) writeBlock(row, write);
    // Readers skip a blank line.
    else write(`${row.map(csvCell).join(",") || (columns.length > 0 ? '""' : "")}\n`);
  }
  flush();
  return bytes.subarray(0, used);
}
