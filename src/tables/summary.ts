// A stage's answer in a few lines.

import { groupBy } from "../basics/memo.js";
import { counted, extent, showNumber } from "../basics/numbers.js";
import { showOwner } from "../model/system/flows.js";
import type { NpvRange } from "../study/compare/npv-range.js";
import { isTooClose, TOO_CLOSE } from "../study/compare/npv-range.js";
import { type Row, recordsOf, type Tables } from "./table.js";

const MOST_SIZES = 8;

export const withUnit = (value: number, unit: unknown): string => `${showNumber(value)} ${unit ?? ""}`.trim();

/** A store's power has a row of its own, which is no store if that has no size. */
export const isPowerOfNothing = (row: Row, sizes: readonly Row[]): boolean =>
  row.unit === "kW" &&
  sizes.some(
    ({ site, component, unit, size }) =>
      site === row.site && component === row.component && unit === "kWh" && size !== null && Number(size) <= 1e-6,
  );

/** From one point's rows of `metrics`. An end that is empty has no bound. */
export function npvRangeIn(metrics: readonly Row[]): NpvRange | undefined {
  const [least, most] = ["npv_least", "npv_most"].map((name) => metrics.find(({ metric }) => metric === name));
  return least && most && { least: Number(least.value ?? -Infinity), most: Number(most.value ?? Infinity) };
}

function describeSizes(sizes: readonly Row[], isWhole = true): string[] {
  const built = sizes
    .filter((row) => Number(row.size) > 0 && !(isWhole && isPowerOfNothing(row, sizes)))
    .map((row) => (row.unit ? `${showOwner(row)} ${withUnit(Number(row.size), row.unit)}` : showOwner(row)));
  if (built.length === 0) return [];
  return [
    built.length > MOST_SIZES
      ? `${built.slice(0, MOST_SIZES).join(", ")} and ${built.length - MOST_SIZES} more`
      : built.join(", "),
  ];
}

/** A line for each period in which something is bought or retired, and for the first. */
function describeTimeline(rows: readonly Row[]): string[] {
  return [...groupBy(rows, (row) => row.calendar_year)].flatMap(([year, own], index) => {
    const changes = Object.entries({ bought: "buy", retired: "retire" }).flatMap(([column, verb]) =>
      describeSizes(
        own.map((row) => ({ ...row, size: row[column] ?? 0 })),
        false,
      ).map((text) => `${verb} ${text}`),
    );
    return changes.length > 0 || index === 0 ? `${year}: ${changes.join("; ") || "buy nothing"}` : [];
  });
}

/** A solving stage's answer in a line or two for each variant. */
export function summarise(tables: Tables): string[] {
  const basic = new Set(basicMetricsIn(tables));
  const [points, metrics, sizes, pathways] = [tables.points, tables.metrics, tables.sizes, tables.pathway].map(
    (table) => groupBy(recordsOf(table), (row) => row.variant),
  );
  return [...points].flatMap(([variant, own]) => {
    const byMetric = groupBy(metrics.get(variant) ?? [], (row) => row.metric);
    const isOpen = own.length === 1 && isTooClose(npvRangeIn(metrics.get(variant) ?? []));
    const verdict =
      own.length > 1
        ? []
        : isOpen
          ? ["npv_least", "npv_most"]
          : ["payback", "npv", "value_of_waiting", "value_of_foresight"];
    const shown = [...byMetric].filter(([metric]) => basic.has(String(metric)) || verdict.includes(String(metric)));
    const figures = shown.flatMap(([metric, rows]) => {
      const { min, max } = extent(rows.flatMap(({ value }) => (value === null ? [] : [Number(value)])));
      return min > max
        ? []
        : [
            `${metric} ${showNumber(min) === showNumber(max) ? "" : `${showNumber(min)} to `}${withUnit(max, rows[0].unit)}`,
          ];
    });
    const statuses = [...groupBy(own, (row) => row.status)].filter(([status]) => status !== "optimal");
    const counts =
      own.length > 1
        ? [counted(own.length, "point"), ...statuses.map(([status, rows]) => `${rows.length} ${status}`)]
        : statuses.map(([status]) => status);
    const line = `${points.size > 1 ? `${variant}: ` : ""}${[...counts, ...figures, ...(isOpen ? [TOO_CLOSE] : [])].join(", ")}`;
    const isStaged = own.length === 1 && pathways.has(variant);
    const design = isStaged
      ? describeTimeline(pathways.get(variant) ?? [])
      : own.length === 1 && points.size === 1
        ? describeSizes(sizes.get(variant) ?? [])
        : [];
    return [line, ...design.map((text) => (isOpen ? `the design studied: ${text}` : text))];
  });
}

/** Cost and the impacts, as against the indices and indicators that are made from them. */
export const basicMetricsIn = ({ breakdown }: Tables): string[] => [
  ...new Set(["cost", ...breakdown.rows.map((row) => String(row[breakdown.columns.indexOf("metric")]))]),
];
