// A pathway: what is in service when, and each year's emissions and spending.

import { groupBy } from "../basics/memo.js";
import { extent } from "../basics/numbers.js";
import { CAPITAL } from "../model/system/charges.js";
import { labelOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { EXTRA_YEARS, RUNNING_COST } from "../tables/pathway-tables.js";
import { type PointView, totalOfRows } from "../tables/point-view.js";
import type { Row } from "../tables/table.js";
import { handyUnit, type Numbers } from "../tables/words/numbers.js";
import { type Figure, FULL_WIDTH, type Ink, type Layer, type LegendEntry, onePanel, piled } from "./chart.js";
import { ownerName } from "./decision-plots.js";
import { inkAt, inkOf, type Style } from "./marks.js";
import { calendarAxis, sidesOf } from "./money-plots.js";
import { RULE } from "./risk-plots.js";

const TODAY_LINE: Ink = { colour: "#6b7280", texture: 1 };

const yearsOf = (rows: readonly Row[], metric: string) => rows.filter((row) => row.metric === metric);

/** A bar for each asset that is ever in service, with its size in each period. Where it is paler, nothing was added. */
export function timeline(style: Style, view: PointView, numbers: Numbers): Figure {
  const years = yearsOf(view.rows("yearly"), CAPITAL);
  const assets = [
    ...groupBy(view.rows("pathway"), ({ site, component, model, unit }) =>
      JSON.stringify([site, component, model, unit]),
    ).values(),
  ].filter((rows) => rows.some(({ size }) => size !== 0));
  const layers = assets.flatMap((rows, at) =>
    rows.flatMap(({ year, size, bought, unit, component }, period): Layer[] => {
      if (size === 0) return [];
      const [from, to] = [Number(year) - 1, Number(rows[period + 1]?.year ?? years.length + 1) - 1];
      const isAsBefore = period > 0 && bought === 0 && rows[period - 1].size === size;
      const text = size === null ? "No limit" : numbers.size(Number(size), String(unit));
      return [
        {
          kind: "boxes",
          ink: { ...inkOf(style, component), texture: 0 },
          boxes: [[from + 0.04, to - 0.04, at + 0.55, at + 0.88]],
          isPale: !bought,
        },
        ...(isAsBefore || (to - from) / years.length < 0.07
          ? []
          : [{ kind: "words", at: [from + 0.04, at + 0.3], text, anchor: "start" } as const]),
      ];
    }),
  );
  const starts = [...new Set(view.rows("pathway").map(({ year }) => Number(year) - 1))];
  const ticks =
    starts.length > 8 ? calendarAxis(years).ticks : starts.map((at) => [at, String(years[at].calendar_year)] as const);
  return onePanel({
    width: FULL_WIDTH,
    height: 38 * Math.max(1, assets.length),
    x: { title: "", ends: [0, years.length], ticks },
    y: { title: "", categories: assets.map(([row]) => ownerName(style, row)), isReversed: true },
    layers,
  });
}

/** Level through each year, and broken where there is no figure. */
function staircase(rows: readonly Row[], column: string, factor: number, ink: Ink): Layer[] {
  const places = rows.flatMap((row, at) =>
    row[column] === null ? [] : [at, at + 1].map((x) => [x, Number(row[column]) / factor] as const),
  );
  return places.length > 0 ? [{ kind: "line", ink, places }] : [];
}

const SPENDING = { [CAPITAL]: "Equipment", [RUNNING_COST]: "Running costs", [EXTRA_YEARS]: "Plant beyond its life" };

/** An impact, or for cost what is spent, with its limit and the baseline's. */
export function byYear(style: Style, view: PointView, shown: string): Figure {
  const title = shown === "cost" ? "Spending" : labelOf(style, "metric", shown);
  const parts: Record<string, string> = shown === "cost" ? SPENDING : { [shown]: sidesOf(style, view)[1] };
  const metrics = Object.keys(parts).filter((metric) => yearsOf(view.rows("yearly"), metric).length > 0);
  const own = metrics.map((metric) => yearsOf(view.rows("yearly"), metric));
  const before = own[0].flatMap(({ year }) => {
    const rows = view
      .baselineRows("yearly")
      .filter((row) => row.year === year && Object.hasOwn(parts, String(row.metric)));
    return rows.length > 0 ? { value: totalOfRows(rows, "value") } : [];
  });
  const { factor, name } = handyUnit(
    String(own[0][0].unit),
    extent([...own.flat(), ...before].map(({ value }) => Number(value))).max,
  );
  const bars = piled(own.map((rows) => rows.map(({ value }) => Number(value) / factor))).map(
    ({ from, to }, index): Layer => ({
      kind: "boxes",
      ink: inkAt(index),
      boxes: to.map((top, at) => [at + 0.12, at + 0.88, from[at], top]),
    }),
  );
  const lines = [
    { name: sidesOf(style, view)[0], layers: staircase(before, "value", factor, TODAY_LINE), ink: TODAY_LINE },
    { name: metrics.length > 1 ? "Budget" : "Target", layers: staircase(own[0], "limit", factor, RULE), ink: RULE },
  ].filter(({ layers }) => layers.length > 0);
  const legend: LegendEntry[] = [
    ...metrics.map((metric, index) => ({ name: parts[metric], ink: inkAt(index), as: "fill" as const })),
    ...lines.map(({ name: label, ink }) => ({ name: label, ink, as: "line" as const })),
  ];
  const y = { title: withUnitInBrackets({ label: title, unit: name }), hasZero: true };
  return onePanel(
    {
      width: FULL_WIDTH,
      height: 150,
      x: calendarAxis(own[0]),
      y,
      layers: [...bars, ...lines.flatMap(({ layers }) => layers)],
    },
    legend,
  );
}
