// Tables with a row for each step are kept as their series, in a small part of the memory that the rows would take.
import type { Cell, Table, Tables } from "./table.js";

/** A row for each step of each series: `lead`, the step's cells, the series' cells, its value, and its `after`. */
export interface Block {
  readonly lead?: readonly Cell[];
  readonly steps: readonly (readonly Cell[])[];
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

function rowsOf({ lead = [], steps, series }: Block): Cell[][] {
  return steps.flatMap((step, index) =>
    series.map(({ cells, values, after = [] }) => [
      ...lead,
      ...step,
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
