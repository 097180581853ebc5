// A point against its baseline: by part, by month and by year.

import { extent } from "../basics/numbers.js";
import { compareText } from "../basics/tree.js";
import { labelOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { type PointView, totalOfRows } from "../tables/point-view.js";
import type { Row } from "../tables/table.js";
import { handyUnit, MONTH_NAMES } from "../tables/words/numbers.js";
import {
  type Axis,
  type Figure,
  FULL_WIDTH,
  type Ink,
  type Layer,
  type LegendEntry,
  onePanel,
  piled,
} from "./chart.js";
import { inkAt, inkOf, type Style } from "./marks.js";
import { RULE } from "./risk-plots.js";

const TODAY: Ink = { colour: "#a9b0ba", texture: 1 };

/** What the two sides of a comparison are called. */
export const sidesOf = (style: Style, view: PointView): [today: string, proposal: string] => [
  labelOf(style, "variant", view.details?.baseline?.variant ?? ""),
  labelOf(style, "variant", view.variant),
];

/** A metric by component, for the baseline and the point. */
export function comparison(style: Style, view: PointView, metric: string): Figure {
  const sides = [view.baselineRows("breakdown"), view.rows("breakdown")].map((rows) =>
    rows.filter((row) => row.metric === metric),
  );
  const [shown, names] = [sides, sidesOf(style, view)].map((pair) => pair.slice(view.details?.baseline ? 0 : 1)) as [
    Row[][],
    string[],
  ];
  const parts = [...new Set(shown.flat().map(({ component }) => component))]
    .map((component) => ({
      component,
      amounts: shown.map((rows) =>
        totalOfRows(
          rows.filter((row) => row.component === component),
          "value",
        ),
      ),
    }))
    .filter(({ amounts }) => amounts.some((amount) => amount !== 0));
  const { factor, name } = handyUnit(view.unitOf(metric), extent(parts.flatMap(({ amounts }) => amounts)).max);
  const layers = piled(parts.map(({ amounts }) => amounts)).map(
    ({ from, to }, index): Layer => ({
      kind: "boxes",
      ink: inkOf(style, parts[index].component),
      boxes: to.map((end, row) => [from[row] / factor, end / factor, row + 0.15, row + 0.85]),
    }),
  );
  const x = { title: withUnitInBrackets({ label: labelOf(style, "metric", metric), unit: name }), hasZero: true };
  const legend = parts.map(
    ({ component }): LegendEntry => ({
      name: labelOf(style, "component", component),
      ink: inkOf(style, component),
      as: "fill",
    }),
  );
  return onePanel(
    { width: FULL_WIDTH, height: 34 * shown.length, x, y: { title: "", categories: names, isReversed: true }, layers },
    legend,
  );
}

/** The first year's bills of the baseline and of the point, by month. What is charged by the year has the month "". */
export function billsByMonth(view: PointView): { month: string; sides: [Row[], Row[]] }[] {
  const sides = [view.baselineRows("bills"), view.rows("bills")].map((rows) => rows.filter(({ year }) => year === 1));
  const months = [...new Set(sides.flat().map(({ month }) => String(month)))].sort((a, b) =>
    compareText(a || "~", b || "~"),
  );
  return months.map((month) => ({
    month,
    sides: sides.map((rows) => rows.filter((row) => row.month === month)) as [Row[], Row[]],
  }));
}

export function bills(style: Style, view: PointView, alone = !view.details?.baseline): Figure {
  const months = billsByMonth(view);
  const inks = [TODAY, inkAt(0)];
  const layers = (alone ? [1] : [0, 1]).map((side): Layer => {
    const [left, right] = alone ? [0.1, 0.9] : [0.1 + 0.4 * side, 0.5 + 0.4 * side];
    return {
      kind: "boxes",
      ink: inks[side],
      boxes: months.map(({ sides }, at) => [at + left, at + right, 0, totalOfRows(sides[side], "value")]),
    };
  });
  const ticks = months.map(
    ({ month }, at) => [at + 0.5, month ? MONTH_NAMES[Number(month.slice(5)) - 1].slice(0, 3) : "Yearly"] as const,
  );
  const y = { title: withUnitInBrackets({ label: "Bills", unit: view.unitOf("cost") }), hasZero: true };
  const legend = alone
    ? []
    : sidesOf(style, view).map((name, side): LegendEntry => ({ name, ink: inks[side], as: "fill" }));
  return onePanel(
    { width: FULL_WIDTH, height: 130, x: { title: "", ends: [0, months.length], ticks }, y, layers },
    legend,
  );
}

export function cashFlow(view: PointView): Figure {
  const rows = view.rows("cashflow");
  const lineOf = (column: string, ink: Ink): Layer => ({
    kind: "line",
    ink,
    places: rows.map((row, year) => [year + 0.5, Number(row[column])]),
  });
  const inks = [inkAt(0), { ...RULE, texture: 1 }, RULE];
  const layers: Layer[] = [
    { kind: "boxes", ink: inks[0], boxes: rows.map(({ net }, year) => [year + 0.12, year + 0.88, 0, Number(net)]) },
    lineOf("cumulative", inks[1]),
    lineOf("cumulative_discounted", inks[2]),
  ];
  const legend = ["In that year", "Running total", "Running total, discounted"].map(
    (name, index): LegendEntry => ({ name, ink: inks[index], as: index === 0 ? "fill" : "line" }),
  );
  const y = { title: withUnitInBrackets({ label: "Cash flow", unit: view.unitOf("cost") }), hasZero: true };
  return onePanel(
    {
      width: FULL_WIDTH,
      height: 190,
      x:
        view.rows("yearly").length > 0
          ? calendarAxis(rows, "At the start of")
          : { title: "Year", categories: rows.map(({ year }) => String(year)) },
      y,
      layers,
    },
    legend,
  );
}

/** One unit for each row's calendar year. */
export function calendarAxis(rows: readonly Row[], title = ""): Axis {
  const each = rows.length > 12 ? 5 : rows.length > 6 ? 2 : 1;
  const ticks = rows.flatMap(({ calendar_year: year }, at) =>
    Number(year) % each === 0 ? [[at + 0.5, String(year)] as const] : [],
  );
  return { title, ends: [0, rows.length], ticks };
}
