// The page's figures, tables and lists.

import { hashOf } from "../basics/hash.js";
import type { Content } from "../basics/markup.js";
import { type Markup, markup } from "../basics/markup.js";
import { groupBy } from "../basics/memo.js";
import { sum } from "../basics/numbers.js";
import type { Figure } from "../figures/chart.js";
import { FULL_WIDTH } from "../figures/chart.js";
import type { Drawn } from "../figures/draw.js";
import { drawPanels, drawSwatch, TEXT } from "../figures/draw.js";
import { layOutFigure } from "../figures/figure.js";
import type { Style } from "../figures/marks.js";
import { headSpans } from "../tables/paper/formats.js";
import type { Where } from "../tables/paper/keys.js";
import type { PaperCell, PaperTable } from "../tables/paper/pivot.js";
import type { TableSource } from "../tables/paper/sources.js";
import type { Numbers } from "../tables/words/numbers.js";

/** As wide as a phone's page. */
const NARROW = 336;

/** A region that scrolls must be reachable by keyboard. */
const scrolling = (label: string, content: Content) =>
  markup`<div class="scroll" tabindex="0" role="group" aria-label="${label}">${content}</div>`;

/** Under its heading, from which it is never parted. A wide panel is drawn again for a phone. */
export function figureBlock(heading: string, figure: Figure, numbers: Numbers, caption = ""): Markup {
  const id = `f${hashOf([heading, caption, figure.legend, figure.panels.map(({ title, x, y }) => [title, x, y])]).slice(0, 8)}`;
  const [wide, narrow] = [drawPanels(figure, numbers, id), drawPanels(figure, numbers, `${id}n`, NARROW)];
  const svg = ({ content, width, height }: Drawn, index: number, kind: string) => {
    const { title, x, y, shade } = figure.panels[index];
    const label = [heading, title, shade?.title ?? y.title, x.title].filter(Boolean).join(". ");
    return markup`<svg class="${kind}" role="img" aria-label="${label}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${TEXT}>${content}</svg>`;
  };
  const panels = wide.map((drawn, index) =>
    figure.panels[index].isDiagram
      ? scrolling(heading, svg(drawn, index, "diagram"))
      : drawn.width > NARROW
        ? [svg(drawn, index, "wide"), svg(narrow[index], index, "narrow")]
        : svg(drawn, index, ""),
  );
  const legend = (figure.legend ?? []).map(
    (entry, index) =>
      markup`<li><svg width="18" height="12" aria-hidden="true">${drawSwatch(entry, `${id}k${index}`)}</svg>${entry.name}</li>`,
  );
  const notes = [caption, ...(figure.notes ?? [])].filter(Boolean).join(" ");
  const isLong = sum(wide.map(({ height, width }) => (height * width) / FULL_WIDTH)) > 700;
  return markup`<figure class="${isLong && "long"}"><h3>${heading}</h3><div class="panels">${panels}</div>${legend.length > 0 && markup`<ul class="legend">${legend}</ul>`}${notes && markup`<figcaption>${notes}</figcaption>`}</figure>`;
}

/** A cell that is set to the right. */
export class NumberCell {
  constructor(readonly text: string) {}
}

export type Entry = string | NumberCell | undefined;

export const figured = (value: unknown, show: (value: number) => string): NumberCell =>
  new NumberCell(typeof value === "number" ? show(value) : "–");

interface Extras {
  /** The last row is a total. */
  readonly hasTotal?: boolean;
  readonly note?: string;
}

const SHORT = 22;

export function tableBlock(
  heading: string,
  head: readonly string[],
  rows: readonly (readonly Entry[])[],
  { hasTotal, note }: Extras = {},
): Content {
  const kindOf = (column: number) => rows.some((row) => row[column] instanceof NumberCell) && "number";
  const textOf = (entry: Entry) => (entry instanceof NumberCell ? entry.text : entry);
  const cell = (entry: Entry, column: number) =>
    column === 0 && entry
      ? markup`<th scope="row" class="${kindOf(0)}">${textOf(entry)}</th>`
      : markup`<td class="${kindOf(column)}">${textOf(entry)}</td>`;
  // A row without a name of its own belongs to the one above.
  const isGrouped = rows.some(([name]) => name === undefined);
  const bodies = [
    ...groupBy(rows.keys(), (at) =>
      isGrouped ? rows.findLastIndex(([name], other) => other <= at && name !== undefined) : 0,
    ).values(),
  ];
  const table = markup`<table class="${isGrouped && "grouped"} ${hasTotal && "total"} ${head.length > 7 && "many"}"><thead><tr>${head.map((text, column) => markup`<th scope="col" class="${kindOf(column)}">${text}</th>`)}</tr></thead>${bodies.map((own) => markup`<tbody>${own.map((at) => markup`<tr>${rows[at].map(cell)}</tr>`)}</tbody>`)}</table>`;
  return (
    rows.length > 0 &&
    markup`<div class="${rows.length <= SHORT ? "block" : "block long"}">${heading && markup`<h3>${heading}</h3>`}${scrolling(heading || head.join(", "), table)}${note && markup`<p class="note">${note}</p>`}</div>`
  );
}

/** A table stage's, with its numbers in the report's locale. */
export function paperTableBlock(table: PaperTable, numbers: Numbers): Markup {
  const kind = (column: number) => column >= table.stubs && "number";
  const head = table.head.map(
    (_, level) =>
      markup`<tr>${headSpans(table, level).map(({ text, from, width }) => (text ? markup`<th scope="col" colspan="${width}" class="${width > 1 ? "group" : kind(from)}">${text}</th>` : markup`<td colspan="${width}"></td>`))}</tr>`,
  );
  const shown = ({ value, digits, mark }: PaperCell) =>
    `${typeof value === "number" ? numbers.fixed(value, digits) : (value ?? "–")}${mark}`;
  const body = table.body.map(
    (row) => markup`<tr>${row.map((cell, column) => markup`<td class="${kind(column)}">${shown(cell)}</td>`)}</tr>`,
  );
  const size = table.head[0].length > 11 ? "many most" : table.head[0].length > 7 && "many";
  return markup`<div class="${table.body.length <= SHORT ? "block" : "block long"}"><h3>${table.caption}</h3>${scrolling(table.caption, markup`<table class="${size}"><thead>${head}</thead><tbody>${body}</tbody></table>`)}${table.notes.map((note) => markup`<p class="note">${note}</p>`)}</div>`;
}

export const listBlock = (items: readonly Content[]): Content =>
  items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`;

export const paragraph = (text: Content): Content => text && markup`<p>${text}</p>`;

/** A figure as a `figure` stage would lay it out. The page's own come from no file, so a fault has no place to point to. */
export const laidOut = (
  source: TableSource,
  style: Style,
  spec: Parameters<typeof layOutFigure>[1],
  where: Where,
): Figure =>
  layOutFigure(
    { sources: [source], where, source: { value: undefined, at: () => ({ file: "report" }) }, path: [] },
    spec,
    style,
  );
