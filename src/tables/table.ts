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
