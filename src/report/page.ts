import type { Style } from "../figures/marks.js";
import { titleOf } from "../tables/paper/labels.js";
import type { PaperTable } from "../tables/paper/pivot.js";
import { recordsOf } from "../tables/table.js";
import { answerBlock, type Facts, GIVES_DESIGNS, leadOf } from "./answer.js";
import { SCRIPT, STYLE } from "./assets.js";
import { downloadsBlock, figureBlock, listBlock, paperTableBlock, tableBlock } from "./blocks.js";
import { type Chapter, type PointRef, rowsAt, solvedPointsOf } from "./chapter.js";
import { flowDiagram } from "./flows.js";
import { type Content, Html, html } from "./html.js";
import { pickerBlock } from "./picker.js";
import { type Provenance, provenanceBlock } from "./provenance.js";
import { monteCarloBlock, pointsTable, sweepBlock } from "./sweeps.js";

export interface Page {
  readonly title: string;
  readonly chapters: readonly Chapter[];
  readonly caveats: readonly string[];
  readonly style: Style;
  /** By variant. */
  readonly facts: Readonly<Record<string, Facts>>;
  readonly provenance: Provenance;
}

/** The order of the page, and what each kind of stage is called on it. */
const KINDS: Readonly<Record<string, string>> = {
  pareto: "The front",
  choose: "The compromise",
  search: "The search",
  optimise: "The optimum",
  verify: "Over all the data",
  simulate: "Under fixed rules",
  sensitivity: "Sensitivity",
  break_even: "Break-even",
  monte_carlo: "Risk",
  table: "",
  figure: "",
  cluster: "Typical days",
  load: "The data",
};
const rankOf = ({ does }: Chapter) => [...Object.keys(KINDS), does].indexOf(does === "figure" ? "table" : does);

function headingOf({ name, does }: Chapter, style: Style): Content {
  return Object.hasOwn(style.labels, name) || !KINDS[does]
    ? titleOf(style, name)
    : html`${KINDS[does]} <small>${name}</small>`;
}

function monthlyBills(ref: PointRef): Content {
  const bills = rowsAt(ref, "bills").filter(({ year }) => year === 1);
  const lineOf = ({ component, site, part }: (typeof bills)[number]) =>
    [component, site, part].filter(Boolean).join(" ");
  const [months, lines] = [bills.map(({ month }) => month), bills.map(lineOf)].map((all) => [...new Set(all)]);
  const rows = months.map((month) => [
    month || "Yearly",
    ...lines.map((line) => bills.find((row) => row.month === month && lineOf(row) === line)?.value ?? null),
  ]);
  return (
    rows.length > 0 &&
    html`<details><summary>Monthly bills</summary>${tableBlock(["Month", ...lines.map(String)], rows)}</details>`
  );
}

async function bodyOf(chapter: Chapter, { style }: Page): Promise<Content> {
  const { does, tables, files, value } = chapter;
  if (does === "table") return paperTableBlock(value as PaperTable);
  if (does === "figure")
    return figureBlock(Buffer.from(files["figure.svg"]).toString(), (value as { caption: string }).caption);
  if (does === "sensitivity") return sweepBlock(chapter, style);
  if (does === "monte_carlo") return monteCarloBlock(chapter, style);
  if (GIVES_DESIGNS.includes(does)) {
    const refs = solvedPointsOf(chapter);
    const all =
      recordsOf(tables.points).length > 1 &&
      html`<details><summary>All points</summary>${pointsTable(chapter, style)}</details>`;
    return [refs.length > 0 && pickerBlock(refs, style), refs.length === 1 && monthlyBills(refs[0]), all];
  }
  const overview = tables.errors ?? tables.summary;
  return (
    overview &&
    tableBlock(
      overview.columns,
      overview.rows,
      tables.errors ? "How far the typical days are from the data" : "The series",
    )
  );
}

async function section(chapter: Chapter, page: Page): Promise<Html> {
  const { name, does, summary, warnings, files } = chapter;
  // A design's figures and notes stand in its own panel.
  const told = !GIVES_DESIGNS.includes(does) && [
    summary.map((line) => html`<p>${line}</p>`),
    listBlock(warnings, "warnings"),
  ];
  const troubles =
    GIVES_DESIGNS.includes(does) && recordsOf(chapter.tables.points).length > 1 && listBlock(warnings, "warnings");
  return html`<section id="${name}"><h2>${headingOf(chapter, page.style)}</h2>${told}${troubles}${await bodyOf(chapter, page)}${downloadsBlock(name, files)}</section>\n`;
}

function flowsSection(lead: PointRef, { facts, style }: Page): Content {
  const { markets, energyPeriod } = facts[lead.variant];
  const diagram = flowDiagram(
    rowsAt(lead, "energy").filter(({ year }) => year === 1),
    markets,
    style,
    energyPeriod,
  );
  return diagram && html`<section id="the-flows"><h2>Energy flows of the answer</h2>${diagram}</section>`;
}

/** One file, which needs no network. */
export async function toPage(page: Page): Promise<string> {
  const { title, caveats, style, facts } = page;
  const lead = leadOf(page.chapters, facts);
  const chapters = page.chapters.toSorted((a, b) => rankOf(a) - rankOf(b));
  const sections: Content[] = await Promise.all(chapters.map((chapter) => section(chapter, page)));
  if (lead)
    sections.splice(chapters.filter(({ does }) => GIVES_DESIGNS.includes(does)).length, 0, flowsSection(lead, page));
  const answer = lead
    ? answerBlock(lead, facts[lead.variant], chapters, caveats, style)
    : listBlock(caveats, "warnings");
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><link rel="icon" href="data:,"><style>${new Html(STYLE)}</style></head>
<body><h1>${title}</h1>${answer}
<nav>${chapters.map(({ name }) => html`<a href="#${name}">${name}</a>`)}<a href="#the-inputs">inputs</a></nav>
${sections}${provenanceBlock(page.provenance)}<script>${new Html(SCRIPT)}</script></body></html>
`.text;
}
