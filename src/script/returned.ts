// Reads what a script has returned as tables, or says what is wrong with it.

import { CogentError } from "../basics/errors.js";
import { isMapping, valueAt } from "../basics/tree.js";
import { FILE_NAME } from "../files/names.js";
import type { Cell, Table, Tables } from "../tables/table.js";

const ADVICE = "Return tables by name, each an arquero table or a list of rows, such as { totals: [{ kwh: 12 }] }.";

const kindOf = (value: unknown): string =>
  value === undefined || value === null
    ? "nothing"
    : Array.isArray(value)
      ? "a list"
      : typeof value === "object"
        ? "an object"
        : `a ${typeof value}`;

const isArquero = (value: unknown): value is { columnNames(): string[]; objects(): object[] } =>
  typeof (value as { columnNames?: unknown } | null)?.columnNames === "function";

function cellOf(value: unknown, where: () => string): Cell {
  if (value === undefined || value === null) return null;
  if (typeof value === "number" || typeof value === "bigint")
    return Number.isFinite(Number(value)) ? Number(value) : null;
  if (typeof value === "string" || typeof value === "boolean") return String(value);
  if (value instanceof Date) return value.toISOString();
  throw new CogentError(`It returned ${kindOf(value)} in ${where()}. A cell is a number, a text or null.`);
}

function tableOf(name: string, value: unknown): Table {
  if (!FILE_NAME.test(name))
    throw new CogentError(
      `It returned the table "${name}", which also names a file. Use only letters, digits, - and _.`,
    );
  const rows: unknown = isArquero(value) ? value.objects() : value;
  if (!Array.isArray(rows))
    throw new CogentError(`It returned ${kindOf(value)} as "${name}", which is no table. ${ADVICE}`);
  const stray = rows.findIndex((row) => !isMapping(row));
  if (stray >= 0)
    throw new CogentError(
      `It returned ${kindOf(rows[stray])} as row ${stray + 1} of "${name}". A row is an object, with a key for each column.`,
    );
  const columns = new Set(isArquero(value) ? value.columnNames() : []);
  for (const row of rows) for (const key of Object.keys(row)) columns.add(key);
  const names = [...columns];
  return {
    columns: names,
    rows: rows.map((row, index) =>
      names.map((column) =>
        cellOf(valueAt(row, [column]), () => `the column "${column}" of "${name}", row ${index + 1}`),
      ),
    ),
  };
}

export function tablesOf(returned: unknown): Tables {
  if (isArquero(returned) || !isMapping(returned) || Object.keys(returned).length === 0)
    throw new CogentError(
      `It returned ${isArquero(returned) ? "a table without a name" : isMapping(returned) ? "no table" : kindOf(returned)}. ${ADVICE}`,
    );
  const names = Object.keys(returned);
  const twin = names.find(
    (name, index) => names.findIndex((other) => other.toLowerCase() === name.toLowerCase()) < index,
  );
  if (twin)
    throw new CogentError(
      `It returned "${twin}" and a table whose name differs only in case, which would share a file on some systems. Rename one.`,
    );
  return Object.fromEntries(names.map((name) => [name, tableOf(name, returned[name])]));
}
