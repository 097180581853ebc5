import { hashOf } from "../basics/hash.js";
import { recent } from "../basics/memo.js";
import { range, sum, tidy } from "../basics/numbers.js";
import { ByteWriter } from "./byte-writer.js";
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

/** The cells of all steps as one text, and where each step's begin. */
interface StepCells {
  readonly bytes: Buffer;
  readonly starts: Int32Array;
}

function stepCellsOf(block: Block): StepCells {
  const { count, cellsAt } = stepsOf(block);
  const texts = range(count).map((index) => leading(cellsAt(index)));
  const bytes = Buffer.from(texts.join(""));
  const isAscii = bytes.length === sum(texts.map(({ length }) => length));
  const starts = new Int32Array(count + 1);
  for (let index = 0; index < count; index++)
    starts[index + 1] = starts[index] + (isAscii ? texts[index].length : Buffer.byteLength(texts[index]));
  return { bytes, starts };
}

function writeBlock({ lead = [], series }: Block, { bytes, starts }: StepCells, writer: ByteWriter): void {
  const first = Buffer.from(leading(lead));
  const columns = series.map(({ cells, values, after = [] }) => ({
    values,
    before: Buffer.from(leading(cells)),
    after: Buffer.from(`${after.map((cell) => `,${csvCell(cell)}`).join("")}\n`),
  }));
  for (let index = 0; index < starts.length - 1; index++) {
    for (const { values, before, after } of columns) {
      writer.copy(first);
      writer.copy(bytes, starts[index], starts[index + 1]);
      writer.copy(before);
      if (Number.isFinite(values[index])) writer.number(values[index]);
      writer.copy(after);
    }
  }
}

/** More than most rows take. */
const BYTES_A_ROW = 128;

export function toCsv({ columns, rows }: PackedTable): Buffer {
  const count = sum(rows.map((row) => (isBlock(row) ? stepsOf(row).count * row.series.length : 1)));
  const writer = new ByteWriter(BYTES_A_ROW * count);
  // Blocks often share their steps.
  const known = new Map<unknown, StepCells>();
  for (const row of [columns, ...rows]) {
    if (isBlock(row))
      writeBlock(
        row,
        recent(known, "zone" in row.steps ? hashOf(row.steps) : row.steps, 4, () => stepCellsOf(row)),
        writer,
      );
    // Readers skip a blank line.
    else writer.text(`${row.map(csvCell).join(",") || (columns.length > 0 ? '""' : "")}\n`);
  }
  return writer.written;
}
