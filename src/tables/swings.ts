// The table behind a tornado.

import { groupBy } from "../basics/memo.js";
import { extent } from "../basics/numbers.js";
import type { Change } from "../scenario/vary.js";
import type { LabelledPoints } from "../study/questions/points.js";
import type { SweepResult } from "../study/questions/sweep/sensitivity.js";
import type { PointRows } from "./point-rows.js";
import type { Cell, Table } from "./table.js";

export const SWING_COLUMNS = [
  "metric",
  "input",
  "by",
  "low",
  "high",
  "unchanged",
  "at_low",
  "at_high",
  "swing",
  "unit",
];

/** Rows of metric, value and unit. */
type Metrics = readonly (readonly Cell[])[];

interface Changed {
  readonly path: string;
  readonly by: string;
  readonly amount: number;
  readonly metrics: Metrics;
}

/** What a tornado shows: each metric at the two ends of each input's range, the widest swing first. */
export function swingRows(unchanged: Metrics, cases: readonly Changed[]): Cell[][] {
  const inputs = [...groupBy(cases, ({ path }) => path).values()].map((own) =>
    own.toSorted((a, b) => a.amount - b.amount),
  );
  return unchanged.flatMap(([metric, base, unit]) => {
    const figureIn = ({ metrics }: Changed) => metrics.find(([name]) => name === metric)?.[1] ?? null;
    const swings = inputs.map((own) => {
      const [low, high] = [own[0], own[own.length - 1]];
      const figures = [base, figureIn(low), figureIn(high)];
      const { min, max } = extent(figures.filter((figure) => typeof figure === "number"));
      const swing = figures.includes(null) ? null : max - min;
      // An end with no figure, such as one with no solution, matters most of all.
      return {
        rank: swing ?? Number.MAX_VALUE,
        row: [metric, low.path, low.by, low.amount, high.amount, ...figures, swing, unit],
      };
    });
    return base === null ? [] : swings.sort((a, b) => b.rank - a.rank).map(({ row }) => row);
  });
}

/** The metrics of a case that gave exactly one point. */
const soleMetrics = ({ found: { points } }: LabelledPoints<PointRows>) =>
  (points.length === 1 && points[0].rows.metrics) || [];

export function swingTable(
  sweeps: readonly (readonly [variant: string, SweepResult<PointRows>])[],
  changes: readonly (readonly Change[])[],
): Table {
  const rows = sweeps.flatMap(([variant, { design, cases, unchanged }]) => {
    if (!unchanged) return [];
    const changed = cases.map((own, index) => ({ ...changes[index][0], metrics: soleMetrics(own) }));
    return swingRows(soleMetrics(unchanged), changed).map((row) => [variant, design ?? null, ...row]);
  });
  return { columns: ["variant", "design", ...SWING_COLUMNS], rows };
}
