import { createRequire } from "node:module";
import type { ColumnTable } from "arquero";
import type { Table } from "./table.js";

/** The library is slow to load, so that waits until a table is asked for. */
export function toArquero({ columns, rows }: Table): ColumnTable {
  const { table } = createRequire(import.meta.url)("arquero") as typeof import("arquero");
  return table(Object.fromEntries(columns.map((name, index) => [name, rows.map((row) => row[index])])), [...columns]);
}
