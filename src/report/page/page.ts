import type { Style } from "../figures/marks.js";
import type { PaperTable } from "../paper-table.js";
import { SCRIPT, STYLE } from "./assets.js";
import { downloadsBlock, figureBlock, listBlock, paperTableBlock, tableBlock } from "./blocks.js";
import type { Chapter } from "./chapter.js";
import { type Content, Html, html } from "./html.js";
import { solutionsSection } from "./solutions.js";

export interface Page {
  readonly title: string;
  readonly chapters: readonly Chapter[];
  readonly caveats: readonly string[];
  readonly style: Style;
}

async function bodyOf(chapter: Chapter, style: Style): Promise<Content> {
  const { does, tables, files, value } = chapter;
  if (does === "table") return paperTableBlock(value as PaperTable);
  if (does === "figure")
    return figureBlock(Buffer.from(files["figure.svg"]).toString(), (value as { caption: string }).caption);
  if (tables.points) return solutionsSection(chapter, style);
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

async function section(chapter: Chapter, style: Style): Promise<Html> {
  const { name, summary, warnings, files } = chapter;
  return html`<section id="${name}"><h2>${name}</h2>${summary.map((line) => html`<p>${line}</p>`)}${listBlock(warnings, "warnings")}${await bodyOf(chapter, style)}${downloadsBlock(name, files)}</section>\n`;
}

/** One file, which needs no network. */
export async function toPage({ title, chapters, caveats, style }: Page): Promise<string> {
  const sections = await Promise.all(chapters.map((chapter) => section(chapter, style)));
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title><link rel="icon" href="data:,"><style>${new Html(STYLE)}</style></head>
<body><h1>${title}</h1><nav>${chapters.map(({ name }) => html`<a href="#${name}">${name}</a>`)}</nav>
${listBlock(caveats, "warnings")}${sections}<script>${new Html(SCRIPT)}</script></body></html>
`.text;
}
