import { groupBy } from "../../config/memo.js";
import { range } from "../../config/numbers.js";
import type { Style } from "../figures/marks.js";
import { labelOf } from "../labels.js";
import { isVaried, requestsOf } from "../sources.js";
import { nameOfSize } from "../summary.js";
import { type Cell, type Row, recordsOf } from "../table.js";
import { tableBlock } from "./blocks.js";
import { type Chapter, drawn } from "./chapter.js";
import { type Content, html } from "./html.js";

const MOST_DAYS = 4;
const MOST_DRAWN = 4;

const distinct = (rows: readonly Row[], key: string) => [...new Set(rows.map((row) => row[key]))];

/** A few days spread over the data, and the one with the greatest flow. */
function daysToShow(flows: readonly Row[]): string[] {
  const dateOf = ({ day, time }: Row) => String(day || String(time).slice(0, 10));
  const dates = [...new Set(flows.map(dateOf))];
  const peak = dateOf(flows.reduce((most, row) => (Number(row.kw) > Number(most.kw) ? row : most)));
  const spread = range(MOST_DAYS - 1).map((index) => dates[Math.floor((index * dates.length) / MOST_DAYS)]);
  return [...new Set([...spread, peak])];
}

async function dispatchFigures(chapter: Chapter, style: Style, variant: string, point: number): Promise<Content> {
  const rows = recordsOf(chapter.tables.dispatch).filter(
    (row) => row.variant === variant && row.point === point && row.year === 1 && Number(row.kw) > 0,
  );
  const carriers = [...groupBy(rows, (row) => String(row.carrier))];
  // A fuel that comes from one place says nothing that the other plots do not.
  const mixed = carriers.filter(
    ([, flows]) =>
      distinct(
        flows.filter((row) => row.direction === "out"),
        "component",
      ).length > 1,
  );
  const figures = (mixed.length > 0 ? mixed : carriers).map(([carrier, flows]) => {
    const where = { variant, point, year: 1, date: daysToShow(flows) };
    return drawn(
      chapter,
      style,
      { kind: "dispatch", carrier },
      where,
      `Dispatch of ${carrier}: supply above the axis and use below it, on the day of its peak and some others.`,
    );
  });
  return Promise.all(figures);
}

async function singlePoint(
  chapter: Chapter,
  style: Style,
  variant: string,
  point: number,
  withDispatch: boolean,
): Promise<Content> {
  const own = (table: string) =>
    recordsOf(chapter.tables[table]).filter((row) => row.variant === variant && row.point === point);
  const sizes = own("sizes")
    .filter(({ size }) => size !== null)
    .map((row) => [nameOfSize(row), row.size, row.unit]);
  const metrics = own("metrics").map(({ metric, value, unit }) => [metric, value, unit]);
  return [
    html`<div class="beside">${sizes.length > 0 && tableBlock(["Equipment", "Size", "Unit"], sizes, "Sizes")}${tableBlock(["Metric", "Value", "Unit"], metrics, "Results")}</div>`,
    withDispatch && (await dispatchFigures(chapter, style, variant, point)),
  ];
}

async function frontFigures(chapter: Chapter, style: Style, variants: readonly string[]): Promise<Content> {
  const [first, ...others] = distinct(recordsOf(chapter.tables.payoff), "minimised").map(String);
  const front = {
    kind: "front" as const,
    x: { metric: first },
    y: others.map((metric) => ({ metric })),
    panels: "quantity",
    connect: others.length === 1,
  };
  const sized = recordsOf(chapter.tables.sizes).filter(({ size }) => Number(size) > 0);
  const y = distinct(sized, "unit").map((unit) => ({ label: "Size", table: "sizes", where: { unit: String(unit) } }));
  const sizes = (variant: string) => {
    const present = y
      .filter(({ where }) => sized.some((row) => row.variant === variant && row.unit === where.unit))
      .map((value) => ({ ...value, label: `Size in ${value.where.unit}`, unit: "" }));
    const caption = `Sizes along the front${variants.length > 1 ? ` of ${labelOf(style, "variant", variant)}` : ""}, from least ${first} onwards.`;
    return (
      present.length > 0 &&
      drawn(
        chapter,
        style,
        { kind: "bars", x: "point", y: present, colour: "component", panels: "quantity" },
        { variant },
        caption,
      )
    );
  };
  return Promise.all([
    drawn(chapter, style, front, {}, `The front of ${first} against ${others.join(" and ")}.`),
    ...variants.slice(0, MOST_DRAWN).map(sizes),
  ]);
}

async function sweepFigures(chapter: Chapter, style: Style, variant: string): Promise<Content> {
  const requests = requestsOf(chapter.tables.settings).filter((row) => row.variant === variant);
  const paths = distinct(recordsOf(chapter.tables.settings), "setting").filter(isVaried).map(String);
  const cases = new Set(requests.map((request) => JSON.stringify(paths.map((path) => request[path]))));
  const grid = requests.every((request) => paths.every((path) => path in request));
  if (cases.size < requests.length || (grid && paths.length > 2)) return false;
  const metrics = distinct(recordsOf(chapter.tables.breakdown), "metric").map((metric) => ({ metric: String(metric) }));
  const values = metrics.length > 0 ? metrics : [{ metric: "cost" }];
  if (grid && paths.length === 2)
    return drawn(
      chapter,
      style,
      { kind: "heatmap", x: paths[0], y: paths[1], shade: values },
      { variant },
      `Results as ${paths.join(" and ")} change.`,
    );
  const solved = new Set(
    recordsOf(chapter.tables.metrics)
      .filter((row) => row.variant === variant)
      .map((row) => row.point),
  );
  const drawable = paths.filter((path) => requests.some((request) => path in request && solved.has(request.point)));
  return Promise.all(
    drawable.map((path) =>
      drawn(
        chapter,
        style,
        { kind: "lines", x: path, y: values, panels: "quantity" },
        { variant },
        `Results as ${path} changes.`,
      ),
    ),
  );
}

const MOST_ROWS = 60;

/** One row a point: what was asked, its status, and its metrics. */
function pointsTable(chapter: Chapter, style: Style): Content {
  const { tables } = chapter;
  const key = ({ variant, point }: Row) => JSON.stringify([variant, point]);
  const [metrics, requests] = [groupBy(recordsOf(tables.metrics), key), groupBy(requestsOf(tables.settings), key)];
  const basic = new Set<Cell>(["cost", "payback", "npv", ...distinct(recordsOf(tables.breakdown), "metric")]);
  const shown = [
    ...new Map(
      recordsOf(tables.metrics)
        .filter(({ metric }) => basic.has(metric))
        .map(({ metric, unit }) => [metric, unit]),
    ),
  ];
  const settings = distinct(recordsOf(tables.settings), "setting").filter(isVaried).map(String);
  const points = recordsOf(tables.points);
  const several = distinct(points, "variant").length > 1;
  const rows = points
    .slice(0, MOST_ROWS)
    .map((row) => [
      ...(several ? [labelOf(style, "variant", row.variant)] : []),
      row.point,
      ...settings.map((setting) => requests.get(key(row))?.[0][setting] ?? null),
      ...shown.map(([metric]) => metrics.get(key(row))?.find((other) => other.metric === metric)?.value ?? null),
      row.status,
    ]);
  const head = [
    ...(several ? ["Variant"] : []),
    "Point",
    ...settings,
    ...shown.map(([metric, unit]) => `${metric}${unit ? ` (${unit})` : ""}`),
    "Status",
  ];
  return [
    tableBlock(head, rows),
    points.length > MOST_ROWS &&
      html`<p class="note">The first ${MOST_ROWS} of ${points.length} points. The downloads hold all.</p>`,
  ];
}

/** What a solving stage found, shown by the shape of its results. */
export async function solutionsSection(chapter: Chapter, style: Style): Promise<Content> {
  const solved = groupBy(recordsOf(chapter.tables.metrics), (row) => String(row.variant));
  const variants = [...solved.keys()];
  if (chapter.does === "pareto")
    return [
      await frontFigures(chapter, style, variants),
      html`<details><summary>All points</summary>${pointsTable(chapter, style)}</details>`,
    ];
  if (chapter.does === "sensitivity") {
    const figures = await Promise.all(
      variants.slice(0, MOST_DRAWN).map((variant) => sweepFigures(chapter, style, variant)),
    );
    return [
      figures,
      html`<details ${!figures.some(Boolean) && "open"}><summary>All points</summary>${pointsTable(chapter, style)}</details>`,
    ];
  }
  const points = recordsOf(chapter.tables.points);
  const [first] = solved.get(variants[0]) ?? [];
  const heading = points.length > 1 && html`<h3>${labelOf(style, "variant", variants[0])}, point ${first.point}</h3>`;
  return [
    points.length > 1 && pointsTable(chapter, style),
    heading,
    await singlePoint(chapter, style, variants[0], Number(first.point), "dispatch" in chapter.tables),
  ];
}
