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

export const withoutVariants = (table: Table, variants: readonly string[]): Table =>
  table.columns[0] === "variant" && variants.length > 0
    ? { columns: table.columns, rows: table.rows.filter(([variant]) => !variants.includes(String(variant))) }
    : table;
