// Tables with a row for each step are kept as their series, in a small part of the memory that the rows would take.

import { range } from "../basics/numbers.js";
import type { Calendar } from "../series/calendar.js";
import { instantAt } from "../series/calendar.js";
import { clockOf, isoTime } from "../series/clock.js";
import type { Cell, Table, Tables } from "./table.js";

/** A row for each step of each series: `lead`, the step's cells, the series' cells, its value, and its `after`. */
export interface Block {
  readonly lead?: readonly Cell[];
  /** A calendar stands for the time of each of its steps. */
  readonly steps: readonly (readonly Cell[])[] | Calendar;
  /** A value that is not finite is an empty cell. */
  readonly series: readonly {
    readonly cells: readonly Cell[];
    readonly values: Float64Array;
    readonly after?: readonly Cell[];
  }[];
}

export type PackedRow = readonly Cell[] | Block;

export interface PackedTable {
  readonly columns: readonly string[];
  readonly rows: readonly PackedRow[];
}

export type PackedTables = Readonly<Record<string, PackedTable>>;

export const isBlock = (row: PackedRow): row is Block => "steps" in row;

export const ledBy = (lead: readonly Cell[], row: PackedRow): PackedRow =>
  isBlock(row) ? { ...row, lead: [...lead, ...(row.lead ?? [])] } : [...lead, ...row];

export function stepsOf({ steps }: Block): { count: number; cellsAt(index: number): readonly Cell[] } {
  if (!("zone" in steps)) return { count: steps.length, cellsAt: (index) => steps[index] };
  const clock = clockOf(steps.zone);
  return { count: steps.count, cellsAt: (index) => [isoTime(clock, instantAt(steps, index))] };
}

function rowsOf(block: Block): Cell[][] {
  const [{ lead = [], series }, { count, cellsAt }] = [block, stepsOf(block)];
  return range(count).flatMap((index) =>
    series.map(({ cells, values, after = [] }) => [
      ...lead,
      ...cellsAt(index),
      ...cells,
      Number.isFinite(values[index]) ? values[index] : null,
      ...after,
    ]),
  );
}

/** A table whose rows are made when they are first asked for. */
export function lazyTable(columns: readonly string[], make: () => Table["rows"]): Table {
  let rows: Table["rows"] | undefined;
  return {
    columns,
    get rows() {
      rows ??= make();
      return rows;
    },
  };
}

export const unpacked = (tables: PackedTables): Tables =>
  Object.fromEntries(
    Object.entries(tables).map(([name, { columns, rows }]) => [
      name,
      lazyTable(columns, () => rows.flatMap((row): Table["rows"] => (isBlock(row) ? rowsOf(row) : [row]))),
    ]),
  );
