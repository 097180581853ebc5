import { groupBy } from "../basics/memo.js";
import { extent, showNumber } from "../basics/numbers.js";
import type { Style } from "../figures/marks.js";
import { labelOf, titleOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { isVaried, pointKey, requestsOf } from "../tables/paper/sources.js";
import { basicMetricsIn } from "../tables/summary.js";
import { type Row, recordsOf } from "../tables/table.js";
import { tableBlock } from "./blocks.js";
import { type Chapter, distinct, drawn } from "./chapter.js";
import { type Content, html } from "./html.js";
import { metricName, showMetric } from "./words.js";

const MOST_DRAWN = 4;
const MOST_ROWS = 60;
const MOST_SHADED = 15;

const variedIn = ({ tables }: Chapter) => distinct(recordsOf(tables.settings), "setting").filter(isVaried);
const headingOf = (style: Style, { metric, unit }: Row) =>
  withUnitInBrackets({ label: metricName(style, metric), unit: String(unit ?? "") });

/** The metric that the reader will care for most: NPV if there is one. */
const leadMetric = (rows: readonly Row[]) => rows.find(({ metric }) => metric === "npv") ?? rows[0];

/** One row a point: what was asked, its metrics, its sizes and its status. */
export function pointsTable(
  chapter: Chapter,
  style: Style,
  wanted = [...basicMetricsIn(chapter.tables), "npv", "payback"],
  withSizes = true,
): Content {
  const { tables } = chapter;
  const points = recordsOf(tables.points);
  const [metrics, requests, sizes] = [
    recordsOf(tables.metrics),
    requestsOf(tables.settings),
    recordsOf(tables.sizes),
  ].map((rows) => groupBy(rows, pointKey));
  const figures = [...metrics.values()].flat();
  const shown = wanted.filter((name) => figures.some(({ metric, value }) => metric === name && value !== null));
  const built = [
    ...new Map(
      [...sizes.values()]
        .flat()
        .filter(({ size }) => withSizes && Number(size) > 0)
        .map((row) => [row.component, row.unit]),
    ),
  ];
  const settings = variedIn(chapter);
  const several = distinct(points, "variant").length > 1;
  const rows = points.slice(0, MOST_ROWS).map((row) => {
    const sizeOf = (name: unknown) =>
      sizes
        .get(pointKey(row))
        ?.reduce((total, { component, size }) => total + (component === name ? Number(size) : 0), 0);
    return [
      ...(several ? [labelOf(style, "variant", row.variant)] : []),
      row.point,
      ...settings.map((setting) => requests.get(pointKey(row))?.[0][setting] ?? null),
      ...shown.map((name) => showMetric(metrics.get(pointKey(row))?.find(({ metric }) => metric === name) ?? {})),
      ...built.map(([component]) => sizeOf(component) ?? null),
      row.status,
    ];
  });
  const head = [
    ...(several ? ["Variant"] : []),
    "Point",
    ...settings.map((setting) => titleOf(style, setting)),
    ...shown.map((name) => metricName(style, name)),
    ...built.map(([component, unit]) => `${labelOf(style, "component", component)} (${unit})`),
    "Status",
  ];
  return [
    tableBlock(head, rows),
    points.length > MOST_ROWS &&
      html`<p class="note">The first ${MOST_ROWS} of ${points.length} points. The downloads hold all.</p>`,
  ];
}

/** A grid over two inputs, as a shaded table for each metric. */
function gridTables(chapter: Chapter, style: Style, variant: string, [down, across]: readonly string[]): Content {
  const requests = requestsOf(chapter.tables.settings).filter((row) => row.variant === variant);
  const [lines, columns] = [down, across].map((path) => distinct(requests, path));
  if (requests.length !== lines.length * columns.length || Math.max(lines.length, columns.length) > MOST_SHADED)
    return false;
  const metrics = recordsOf(chapter.tables.metrics).filter((row) => row.variant === variant && row.value !== null);
  const tables = [...basicMetricsIn(chapter.tables), "npv"].map((name) => {
    const own = metrics.filter(({ metric }) => metric === name);
    const { min, max } = extent(own.map(({ value }) => Number(value)));
    const cell = (line: string, column: string) => {
      const request = requests.find((row) => String(row[down]) === line && String(row[across]) === column);
      const value = own.find(({ point }) => point === request?.point)?.value;
      if (typeof value !== "number") return html`<td class="number">–</td>`;
      return html`<td class="number" style="background:rgb(86 180 233/${Math.round((70 * (value - min)) / (max - min || 1))}%)">${showNumber(value)}</td>`;
    };
    return (
      own.length > 0 &&
      html`<div class="scroll"><table><caption>${headingOf(style, own[0])}</caption><thead><tr><th></th>${columns.map((column) => html`<th class="number">${column}</th>`)}</tr></thead>${lines.map((line) => html`<tr><th>${line}</th>${columns.map((column) => cell(line, column))}</tr>`)}</table></div>`
    );
  });
  return html`<p>Down: ${titleOf(style, down)}. Across: ${titleOf(style, across)}.</p><div class="beside">${tables}</div>`;
}

async function tornadoes(chapter: Chapter, style: Style, variant: string): Promise<Content> {
  const swings = recordsOf(chapter.tables.swings).filter((row) => row.variant === variant);
  if (swings.length === 0) return false;
  const { metric, design } = leadMetric(swings);
  const x = { metric: String(metric), label: metricName(style, metric) };
  const of = distinct(swings, "design").length > 1 ? ` of point ${design}` : "";
  return drawn(
    chapter,
    style,
    { kind: "tornado", x },
    { variant, design: String(design) },
    `How far each input moves the ${x.label}${of}, with the others unchanged.`,
  );
}

function byVariant(chapter: Chapter, style: Style, draw: (variant: string) => Promise<Content>): Promise<Content> {
  const variants = distinct(recordsOf(chapter.tables.metrics), "variant");
  return Promise.all(
    variants
      .slice(0, MOST_DRAWN)
      .map(async (variant) => [
        variants.length > 1 && html`<h3>${labelOf(style, "variant", variant)}</h3>`,
        await draw(variant),
      ]),
  );
}

export async function sweepBlock(chapter: Chapter, style: Style): Promise<Content> {
  const paths = variedIn(chapter);
  const isGrid =
    paths.length === 2 &&
    requestsOf(chapter.tables.settings).every((request) => paths.every((path) => path in request));
  const figures = await byVariant(chapter, style, async (variant) =>
    isGrid ? gridTables(chapter, style, variant, paths) : tornadoes(chapter, style, variant),
  );
  return [figures, html`<details><summary>All points</summary>${pointsTable(chapter, style)}</details>`];
}

const RISKS = [
  "npv",
  "npv_p5",
  "npv_p50",
  "npv_p95",
  "chance_of_loss",
  "chance_of_being_best",
  "mean_regret",
  "max_regret",
];
const MOST_HISTOGRAMS = 12;

export async function monteCarloBlock(chapter: Chapter, style: Style): Promise<Content> {
  const figures = await byVariant(chapter, style, async (variant) => {
    const spreads = recordsOf(chapter.tables.risk).filter((row) => row.variant === variant);
    if (spreads.length === 0) return false;
    const { metric } = leadMetric(spreads);
    const points = distinct(spreads, "point").slice(0, MOST_HISTOGRAMS);
    const x = { metric: String(metric), label: metricName(style, metric) };
    return drawn(
      chapter,
      style,
      { kind: "histogram", x, panels: points.length > 1 ? "point" : undefined },
      { variant, point: points },
      `The ${x.label} over all draws.`,
    );
  });
  return [figures, pointsTable(chapter, style, RISKS, false)];
}
