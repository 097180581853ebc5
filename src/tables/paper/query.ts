// Picks and adds up the values that a table or a figure shows.

import { from, op } from "arquero";
import { listOf, type Path, sortedEntries } from "../../basics/tree.js";
import type { Source } from "../../files/yaml.js";
import { faultAt, requireName } from "../../scenario/scenario.js";
import { type Cell, type Row, recordsOf } from "../table.js";
import type { ValueSpec, Where } from "./keys.js";
import type { Naming } from "./labels.js";
import { labelOf } from "./labels.js";
import { isVaried, keysOf, pointKey, rowsOf, type TableSource, valuesOf } from "./sources.js";

/** The stages to read, and the settings that say what to read. */
export interface Query {
  readonly sources: readonly TableSource[];
  readonly where?: Where;
  /** The pipeline file and the stage's path in it, for errors. */
  readonly source: Source;
  readonly path: Path;
}

export interface Observation {
  /** One value for each key asked for. */
  readonly at: readonly Cell[];
  readonly value: Cell;
  /** The status of its point, if it has one. */
  readonly status: Cell;
}

export interface Observations {
  readonly label: string;
  /** Whether that is the name of a metric or a column, for want of a label. */
  readonly isName: boolean;
  readonly unit: string;
  readonly observations: readonly Observation[];
}

const PLACES = ["site", "component", "model"];

/** Each table's value, its unit, and the keys over which it may be added up. */
const SHAPES: Partial<Record<string, { value: string; unit?: string; additive: readonly string[] }>> = {
  sizes: { value: "size", additive: PLACES },
  energy: { value: "kwh", unit: "kWh", additive: [...PLACES, "year", "mode", "carrier"] },
  breakdown: { value: "value", additive: [...PLACES, "year", "part"] },
  dispatch: { value: "kw", unit: "kW", additive: [...PLACES, "mode", "carrier"] },
  levels: { value: "kwh", unit: "kWh", additive: PLACES },
  bills: { value: "value", additive: [...PLACES, "year", "month", "part", "kwh"] },
  points: { value: "gap", additive: [] },
  swings: { value: "swing", additive: [] },
  risk: { value: "mean", additive: [] },
  survival: { value: "share", additive: [] },
  ranges: { value: "best", additive: [] },
  cashflow: { value: "net", additive: [] },
  pathway: { value: "size", additive: [...PLACES, "bought", "retired", "size", "capital"] },
};

/** One value for each combination of the keys. Rows are added up only where a sum means something. */
export function observe(query: Query, spec: ValueSpec, path: Path, keys: readonly string[]): Observations {
  const { source } = query;
  if ((spec.times !== undefined || spec.per) && spec.unit === undefined)
    throw faultAt(source, path, 'needs "unit", since it is scaled. For none, write unit: "".');
  const top = gather(query, spec, path, keys, true);
  const bottom =
    spec.per &&
    gather(
      query,
      spec.per,
      [...path, "per"],
      keys.filter((key) => !spec.per?.over?.includes(key)),
      false,
    );
  const divisors = new Map(bottom?.observations.map(({ at, value }) => [JSON.stringify(at), Number(value)]));
  const observations = top.observations.map(({ at, value, status }) => {
    const divisor = bottom ? divisors.get(JSON.stringify(bottom.keys.map((key) => at[keys.indexOf(key)]))) : 1;
    return {
      at,
      status,
      value: typeof value !== "number" ? value : divisor ? (value * (spec.times ?? 1)) / divisor : null,
    };
  });
  return {
    label: spec.label ?? spec.metric ?? top.column,
    isName: spec.label === undefined,
    unit: spec.unit ?? top.unit,
    observations,
  };
}

function gather(query: Query, spec: ValueSpec, path: Path, asked: readonly string[], allKeys: boolean) {
  const { source } = query;
  const table = spec.table ?? "metrics";
  requireName(source, [...path, "table"], table, "table", [
    ...new Set(query.sources.flatMap(({ tables }) => Object.keys(tables))),
  ]);
  const sources = query.sources.filter(({ tables }) => Object.hasOwn(tables, table));
  const known = [...new Set(sources.flatMap((each) => keysOf(each, table)))];
  const column = spec.column ?? SHAPES[table]?.value ?? "value";
  requireName(source, [...path, "column"], column, `column of ${table}`, known);
  const keys = asked.filter((key) => allKeys || known.includes(key));
  for (const key of keys) requireName(source, path, key, `key of ${table}`, known);

  const filters = [
    ...sortedEntries(query.where).map(([key, allowed]) => ({ key, allowed, at: [...query.path, "where", key] })),
    ...sortedEntries(spec.where).map(([key, allowed]) => ({ key, allowed, at: [...path, "where", key] })),
    ...(spec.metric === undefined ? [] : [{ key: "metric", allowed: spec.metric, at: [...path, "metric"] }]),
  ];
  for (const { key, allowed, at } of filters) {
    requireName(source, at, key, `key of ${table}`, known);
    const present = [...new Set(sources.flatMap((each) => valuesOf(each, table, key)))];
    for (const value of listOf(allowed)) requireName(source, at, String(value), key, present);
  }
  const where = new Map(filters.map(({ key, allowed }) => [key, listOf(allowed)]));
  const rows = sources.flatMap((each) => {
    const statuses = new Map(recordsOf(each.tables.points).map((row) => [pointKey(row), row.status]));
    return rowsOf(each, table, [...keys, column], where).map(
      (row) => ({ ...row, status: statuses.get(pointKey(row)) ?? null }) as Row,
    );
  });
  const varied = keys.filter((key) => key.includes(".") && isVaried(key));
  if (rows.length === 0 && varied.length > 1)
    throw faultAt(
      source,
      path,
      `has no case that varies ${varied.join(" and ")} together. Lay it out by the keys "varied" and "change", or sweep with combine: grid.`,
    );
  if (rows.length === 0) throw faultAt(source, path, `matches no row of ${table}. Loosen "where".`);

  const units = new Set(
    rows.map((row) =>
      (table === "sizes" && column !== "size") || (table === "pathway" && column === "capital")
        ? ""
        : (row.unit ?? SHAPES[table]?.unit ?? ""),
    ),
  );
  const breakdownUnit =
    table === "breakdown" && recordsOf(sources[0].tables.metrics).find(({ metric }) => metric === rows[0].metric)?.unit;
  if (units.size > 1 && spec.unit === undefined)
    throw faultAt(source, path, `mixes units (${[...units].join(", ")}). Narrow it with "where".`);
  const refuse = (key: string) =>
    faultAt(
      source,
      path,
      `has several values in one place, which differ in "${key}". Pick one with "where", or lay it out by ${key} too.`,
    );
  // One year of each period adds up to nothing.
  const hasPeriods =
    table !== "breakdown" && sources.some(({ tables }) => recordsOf(tables.pathway).some(({ year }) => year !== 1));
  const fixed = ["stage", ...sources[0].tables[table].columns, "request"].filter(
    (key) =>
      key !== column &&
      (!SHAPES[table]?.additive.includes(key) || (key === "year" && hasPeriods)) &&
      !(table === "sizes" && (key === "size" || key === "units")),
  );
  return {
    keys,
    column,
    unit: String(breakdownUnit || [...units][0]),
    observations: combine(rows, keys, column, fixed, refuse),
  };
}

/** Arquero evaluates names as code, so it sees only names made here; users' text stays in the cells. */
function combine(
  rows: readonly Row[],
  keys: readonly string[],
  column: string,
  fixed: readonly string[],
  refuse: (key: string) => Error,
): Observation[] {
  const numbered = rows.map((row, index) => ({
    cell: JSON.stringify(keys.map((key) => row[key])),
    index,
    amount: typeof row[column] === "number" ? row[column] : null,
  }));
  const cells = from(numbered)
    .groupby("cell")
    .rollup({ members: op.array_agg("index"), total: op.sum("amount") });
  return (cells.objects() as { members: number[]; total: number | undefined }[]).map(({ members, total }) => {
    const [first, ...others] = members.map((index) => rows[index]);
    const differing = fixed.find((key) => others.some((row) => row[key] !== first[key]));
    if (differing) throw refuse(differing);
    const texts = [
      ...new Set(
        [first, ...others].flatMap((row) => (typeof row[column] === "string" && row[column] ? [row[column]] : [])),
      ),
    ];
    const value =
      texts.length > 0
        ? texts.join(" + ")
        : [first, ...others].some((row) => typeof row[column] === "number")
          ? (total ?? 0)
          : null;
    return { at: keys.map((key) => first[key]), value, status: first.status };
  });
}

export const valueName = (naming: Naming, { label, isName }: Observations): string =>
  isName && naming.isForReader ? labelOf(naming, "metric", label) : label;
