// The page: one file, which needs no network and no script.

import { type Content, Markup, markup } from "../basics/markup.js";
import type { Figure } from "../figures/chart.js";
import type { Style } from "../figures/marks.js";
import { labelOf, titleOf } from "../tables/paper/labels.js";
import type { PaperTable } from "../tables/paper/pivot.js";
import type { PointView } from "../tables/point-view.js";
import { type Cell, type Row, recordsOf, type Table } from "../tables/table.js";
import type { Numbers } from "../tables/words/numbers.js";
import { figureBlock, figured, NumberCell, paperTableBlock, paragraph, tableBlock } from "./blocks.js";
import { changesAnything, isPathway, periodOf, type ReportInputs } from "./inputs.js";
import { seriesName } from "./notes.js";
import { today } from "./sections/baseline.js";
import { assumptions, method, type Provenance } from "./sections/method.js";
import { money } from "./sections/money.js";
import { demand, operation } from "./sections/operation.js";
import { options } from "./sections/options.js";
import { pathway } from "./sections/pathway.js";
import { risk } from "./sections/risk.js";
import { summary } from "./sections/summary.js";
import { STYLE_SHEET } from "./style-sheet.js";

export interface TitleBlock {
  readonly title: string;
  /** Who it is for, by whom, and when. */
  readonly byline: string;
  /** As a data URL. */
  readonly logo?: string;
  /** The consultant's own, by section. */
  readonly paragraphs: Readonly<Partial<Record<string, readonly string[]>>>;
}

const MOST_ROWS = 40;

function plainTable(heading: string, { columns, rows }: Table, style: Style, numbers: Numbers): Content {
  const entryOf = (cell: Cell, column: number) =>
    typeof cell === "number"
      ? new NumberCell(Number.isInteger(cell) && cell < 10_000 ? String(cell) : numbers.rounded(cell))
      : labelOf(style, columns[column], cell) || "–";
  const note =
    rows.length > MOST_ROWS ? `The first ${MOST_ROWS} of ${numbers.rounded(rows.length, 9)} rows.` : undefined;
  return tableBlock(
    heading,
    columns.map((column) => titleOf(style, column)),
    rows.slice(0, MOST_ROWS).map((row) => row.map(entryOf)),
    { note },
  );
}

/** The study's own tables and figures, and how near its typical days are to the data. */
function further({ allResults, numbers, ...reportInputs }: ReportInputs): Content {
  return allResults.map(({ does, value, tables }) => {
    if (does === "table") return paperTableBlock(value as PaperTable, numbers);
    if (does === "figure")
      return figureBlock((value as { caption: string }).caption, (value as { figure: Figure }).figure, numbers);
    if (does === "script")
      return Object.entries(tables).map(([name, table]) =>
        plainTable(labelOf(reportInputs.style, "table", name), table, reportInputs.style, numbers),
      );
    const rows = recordsOf(does === "cluster" ? tables.errors : undefined).filter(
      ({ variant }) => variant === reportInputs.scenario.variant,
    );
    const cells = (row: Row) =>
      [row.rmse, row.peak, row.typical_peak].map((figure) => figured(figure, (own) => numbers.rounded(own)));
    return tableBlock(
      "How near the typical days are to the data",
      ["Series", "Typical error", "Real peak", "Peak on typical days"],
      rows.map((row) => [seriesName(String(row.series), reportInputs), ...cells(row)]),
    );
  });
}

function sectionsOf(
  reportInputs: ReportInputs,
  provenance: Provenance,
): [id: string, heading: string, content: Content][] {
  const { lead } = reportInputs;
  const ofLead = (section: (lead: PointView, reportInputs: ReportInputs) => Content) =>
    lead && section(lead, reportInputs);
  const ofFirstPeriod = (content: Content) =>
    content && [
      isPathway(reportInputs) && paragraph(`This is the first period: a year as ${periodOf(reportInputs, true)}.`),
      content,
    ];
  return [
    ["summary", "Summary", summary(reportInputs)],
    ["introduction", "Introduction", false],
    ["pathway", isPathway(reportInputs) ? "What to do, and when" : "Year by year", ofLead(pathway)],
    ["today", lead && changesAnything(lead) ? "Today against the proposal" : "Energy and cost", ofLead(today)],
    ["demand", "The site's demand", ofFirstPeriod(ofLead(demand))],
    ["operation", "How it runs", ofFirstPeriod(ofLead(operation))],
    ["money", "Money", ofLead(money)],
    ["options", "The options", ofLead(options)],
    ["risk", reportInputs.allResults.some(({ does }) => does === "outage") ? "Risk and outages" : "Risk", ofLead(risk)],
    ["further", "Further results", further(reportInputs)],
    ["conclusion", "Conclusion", false],
    ["assumptions", "Assumptions", assumptions(reportInputs)],
    ["method", "Method", method(reportInputs, provenance)],
  ];
}

export function toPage(
  reportInputs: ReportInputs,
  provenance: Provenance,
  { title, byline, logo, paragraphs }: TitleBlock,
): string {
  const sections = sectionsOf(reportInputs, provenance).flatMap(([id, heading, content]) => {
    const own = paragraphs[id]?.map(paragraph);
    const body = markup`${id === "summary" ? [content, own] : [own, content]}`;
    return body.text
      ? [{ id, heading, section: markup`<section id="${id}"><h2>${heading}</h2>${body}</section>\n` }]
      : [];
  });
  const [first, ...rest] = sections;
  const contents = markup`<nav aria-label="Contents"><h2>Contents</h2><ol>${rest.map(({ id, heading }) => markup`<li><a href="#${id}">${heading}</a></li>`)}</ol></nav>`;
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><link rel="icon" href="data:,"><style>${new Markup(STYLE_SHEET)}</style></head>
<body><header><div><h1>${title}</h1>${paragraph(byline)}</div>${logo && markup`<img src="${logo}" alt="Logo">`}</header>
<main>${first.section}${contents}${rest.map(({ section }) => section)}</main></body></html>
`.text;
}
