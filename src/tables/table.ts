import { tidy } from "../basics/numbers.js";

export type Cell = string | number | null;

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
}

export type Tables = Readonly<Record<string, Table>>;
export type Row = Readonly<Record<string, Cell>>;

export const csvFiles = (...tables: string[]): string[] => tables.map((name) => `${name}.csv`);

/** The rows as objects; of a table that is not there, none. */
export function recordsOf(table: Table | undefined): Row[] {
  return table?.rows.map((row) => Object.fromEntries(table.columns.map((column, index) => [column, row[index]]))) ?? [];
}

/** A spreadsheet would run text that starts like a formula, so such text gets a leading apostrophe. */
function csvCell(cell: Cell): string {
  if (cell === null) return "";
  if (typeof cell === "number") return String(tidy(cell));
  const text = /^[=+\-@\t\r]/.test(cell) && !/^-?[\d.]+$/.test(cell) ? `'${cell}` : cell;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function toCsv({ columns, rows }: Table): string {
  // Most cells repeat a few names and numbers, and the tables can have millions.
  const written = new Map<Cell, string>();
  const write = (cell: Cell) => {
    if (written.size > 50_000) written.clear();
    let text = written.get(cell);
    if (text === undefined) {
      text = csvCell(cell);
      written.set(cell, text);
    }
    return text;
  };
  return `${[columns, ...rows].map((row) => row.map(write).join(",")).join("\n")}\n`;
}
