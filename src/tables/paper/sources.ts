// The tidy tables that a table or a figure draws on.

import { groupBy } from "../../basics/memo.js";
import type { PackedTables } from "../packed.js";
import type { DetailsByVariant } from "../point-details.js";
import { type Cell, type Row, recordsOf, type Table, type Tables } from "../table.js";

/** One stage's tidy tables. */
export interface TableSource {
  readonly name: string;
  readonly tables: Tables;
  /** By variant: more of its first point than the tables hold. */
  readonly detailsByVariant?: DetailsByVariant;
  /** The tables with their long ones still packed. */
  readonly packed?: PackedTables;
}

/** Settings that say how a point was found, as against what was changed in the scenario. */
export const isVaried = (setting: Cell): boolean =>
  !/^(objective$|case$|end$|of$|score$|design$|follow$|rank$|population$|seed$|limits\.|weights\.|importance\.)/.test(
    String(setting),
  );

function timeKeys({ day, time }: Row): Row {
  const [, date, hours, minutes] = /^(?:(.{10})T)?(\d\d):(\d\d)/.exec(String(time)) ?? [];
  return { date: date ?? day, hour: Number(hours) + Number(minutes) / 60 };
}

const timeKeysOf = ({ columns }: Table, row: readonly Cell[]) =>
  timeKeys({ day: row[columns.indexOf("day")], time: row[columns.indexOf("time")] });

/** The distinct values of a key. A table can have millions of rows, so they are made into records only if need be. */
export function valuesOf(source: TableSource, name: string, key: string): string[] {
  const table = source.tables[name];
  const index = table.columns.indexOf(key);
  const all =
    index >= 0
      ? table.rows.map((row) => row[index])
      : ["date", "hour"].includes(key) && table.columns.includes("time")
        ? table.rows.map((row) => timeKeysOf(table, row)[key])
        : rowsOf(source, name, [key], new Map()).map((row) => row[key]);
  return [...new Set(all)].map(String);
}

/** Each request as one row, with its settings as keys. `varied` and `change` repeat its first change to the scenario. */
export function requestsOf(settings: Table | undefined): Row[] {
  return [...groupBy(recordsOf(settings), (row) => JSON.stringify([row.variant, row.request])).values()].map((rows) => {
    const { variant, request, point } = rows[0];
    const varied = rows.find(({ setting }) => isVaried(setting));
    const own = Object.fromEntries(rows.map(({ setting, value }) => [setting, value]));
    return { ...own, ...(varied ? { varied: varied.setting, change: varied.value } : {}), variant, request, point };
  });
}

const ownKeys = ({ columns }: Table) => ["stage", ...columns, ...(columns.includes("time") ? ["date", "hour"] : [])];

/** Everything by which a table's rows can be picked or grouped. */
export function keysOf({ tables }: TableSource, name: string): string[] {
  const requested = tables[name].columns.includes("point") ? requestsOf(tables.settings).flatMap(Object.keys) : [];
  return [...new Set([...ownKeys(tables[name]), ...requested])];
}

export const pointKey = ({ variant, point }: Row): string => JSON.stringify([variant, point]);

/** The rows that pass the filter. If a wanted key is a setting, each row comes once for each request that led to its point. */
export function rowsOf(
  { name: stage, tables }: TableSource,
  name: string,
  wanted: readonly string[],
  where: ReadonlyMap<string, readonly Cell[]>,
): Row[] {
  const table = tables[name];
  const passes = (cell: Cell | undefined, allowed: readonly Cell[]) =>
    allowed.some((value) => String(value) === String(cell));
  const direct = [...where]
    .map(([key, allowed]) => [table.columns.indexOf(key), allowed] as const)
    .filter(([index]) => index >= 0);
  const dates = table.columns.includes("time") && where.get("date");
  const kept = {
    ...table,
    rows: table.rows.filter(
      (row) =>
        direct.every(([index, allowed]) => passes(row[index], allowed)) &&
        (!dates || passes(timeKeysOf(table, row).date, dates)),
    ),
  };
  const rows = recordsOf(kept).map((row): Row => ({ ...("time" in row ? timeKeys(row) : {}), ...row, stage }));

  const needsSettings =
    table.columns.includes("point") && [...wanted, ...where.keys()].some((key) => !ownKeys(table).includes(key));
  const requests = groupBy(needsSettings ? requestsOf(tables.settings) : [], pointKey);
  const joined = needsSettings
    ? rows.flatMap((row) => requests.get(pointKey(row))?.map((request) => ({ ...request, ...row })) ?? [])
    : rows;
  return joined.filter(
    (row) => wanted.every((key) => key in row) && [...where].every(([key, allowed]) => passes(row[key], allowed)),
  );
}
