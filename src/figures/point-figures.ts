// The kinds of figure that show one point, or one stage's own table. The report is made of the same.

import { listOf, sortedEntries, valueAt } from "../basics/tree.js";
import { faultAt, requireName } from "../scenario/scenario.js";
import type { Query } from "../tables/paper/query.js";
import { solvedPointsOf } from "../tables/point-view.js";
import { basicMetricsIn } from "../tables/summary.js";
import { type Row, recordsOf } from "../tables/table.js";
import { Numbers } from "../tables/words/numbers.js";
import type { Figure } from "./chart.js";
import { abatement, ranges, survival } from "./decision-plots.js";
import { flows } from "./flows.js";
import type { FigureSpec } from "./keys.js";
import type { Style } from "./marks.js";
import { bills, cashFlow, comparison } from "./money-plots.js";
import { demandedCarriers, durationCurves, months, yearMap } from "./operation-plots.js";
import { byYear, timeline } from "./pathway-plots.js";
import { weeks } from "./week-plots.js";

export const POINT_KINDS = {
  months: ["carrier"],
  duration: ["carrier"],
  year_map: ["carrier"],
  weeks: ["carrier"],
  flows: [],
  comparison: ["x"],
  bills: [],
  cashflow: [],
  abatement: ["x", "y"],
  survival: [],
  ranges: [],
  timeline: [],
  yearly: ["y"],
} as const;

export function pointFigure(query: Query, spec: FigureSpec, kind: keyof typeof POINT_KINDS, style: Style): Figure {
  const { source, path, sources, where = {} } = query;
  const refuse = (problem: string) => faultAt(source, path, problem);
  for (const key of Object.keys(where))
    requireName(source, [...path, "where", key], key, `key of a figure of kind ${kind}`, ["stage", "variant", "point"]);
  if (spec.panels)
    throw faultAt(source, [...path, "panels"], `is not used by a figure of kind ${kind}. Pick one point with "where".`);
  const passes = (row: Row) =>
    sortedEntries(where).every(
      ([key, allowed]) => !(key in row) || listOf(allowed).map(String).includes(String(row[key])),
    );

  if (kind === "survival" || kind === "ranges") {
    const rows = sources.flatMap(({ name, tables }) =>
      recordsOf(tables[kind]).filter((row) => passes({ ...row, stage: name })),
    );
    if (rows.length === 0)
      throw refuse(
        `has no rows of ${kind}. Take them from a stage that does ${kind === "survival" ? "outage" : "alternatives"}, or loosen "where".`,
      );
    return { survival, ranges }[kind](style, rows);
  }
  const views = sources
    .flatMap(solvedPointsOf)
    .filter((view) => passes({ stage: view.source.name, variant: view.variant, point: view.point }));
  const [view] = views;
  if (!view) throw refuse('matches no point that has a solution. Loosen "where".');
  const metricOf = (key: "x" | "y", otherwise: string | undefined) => {
    const name = String(valueAt(spec[key], ["metric"]) ?? spec[key] ?? otherwise);
    requireName(source, [...path, key], name, "metric", basicMetricsIn(view.source.tables));
    return name;
  };
  const other = views.find(
    (each) => each.source !== view.source || each.variant !== view.variant || (kind !== "abatement" && each !== view),
  );
  if (other)
    throw refuse(
      `shows one ${kind === "abatement" ? "front" : "point"}, but has several. Pick it with where: {${other.source !== view.source ? `stage: ${view.source.name}` : other.variant !== view.variant ? `variant: ${view.variant}` : `point: ${view.point}`}}.`,
    );
  if (kind === "abatement")
    return abatement(style, views, metricOf("y", "cost"), metricOf("x", basicMetricsIn(view.source.tables)[1]));
  if (kind === "timeline" || kind === "yearly") {
    if (view.rows("yearly").length === 0 || (kind === "timeline" && view.rows("pathway").length === 0))
      throw refuse("has no pathway to draw, which takes finance.periods.");
    const metric = metricOf("y", "cost");
    return kind === "timeline" ? timeline(style, view, new Numbers()) : byYear(style, view, metric);
  }
  if (kind === "comparison") return comparison(style, view, metricOf("x", "cost"));
  if (kind === "bills" || kind === "cashflow" || kind === "flows") {
    const figure =
      kind === "flows"
        ? flows(style, view)
        : view.rows(kind).length > 0 && (kind === "bills" ? bills(style, view) : cashFlow(view));
    if (!figure)
      throw refuse(
        kind === "cashflow"
          ? 'has no cash flow to draw, which takes a "baseline" and a year of data.'
          : `has no ${kind} to draw. Choose another point.`,
      );
    return figure;
  }

  const { running } = view;
  if (!running) throw refuse(`needs each step of this point. Give the stage ${view.source.name} "dispatch: true".`);
  if (!running.isCalendar && (kind === "months" || kind === "year_map"))
    throw refuse("needs the real calendar. Take it from a verify stage.");
  const known =
    kind === "weeks" ? [...new Set(running.flows.map(({ carrier }) => carrier))] : demandedCarriers(style, running);
  if (spec.carrier !== undefined) requireName(source, [...path, "carrier"], spec.carrier, "carrier", known);
  const carriers = spec.carrier === undefined ? demandedCarriers(style, running) : [spec.carrier];
  if (carriers.length === 0) throw refuse("has no demand to draw. Choose another kind.");
  if (kind !== "weeks") return { months, duration: durationCurves, year_map: yearMap }[kind](style, running, carriers);
  const all = weeks(style, running, carriers);
  const legend = new Map(all.flatMap(({ figure }) => figure.legend ?? []).map((entry) => [entry.name, entry]));
  return {
    panels: all.flatMap(({ title, figure: { panels } }) => panels.with(0, { ...panels[0], title })),
    columns: 1,
    legend: [...legend.values()],
  };
}
