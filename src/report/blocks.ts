// The page's figures, tables and lists.

import { deflateRawSync } from "node:zlib";
import { showNumber } from "../basics/numbers.js";
import { headSpans, showCell } from "../tables/paper/formats.js";
import type { PaperTable } from "../tables/paper/pivot.js";
import type { Cell } from "../tables/table.js";
import { type Content, Html, html } from "./html.js";

export const figureBlock = (svg: string, caption: string): Html =>
  html`<figure><div class="scroll" role="img" aria-label="${caption}">${new Html(svg)}</div><figcaption>${caption}</figcaption></figure>`;

const cellBlock = (cell: Cell) =>
  typeof cell === "number" ? html`<td class="number">${showNumber(cell)}</td>` : html`<td>${cell ?? "–"}</td>`;

export function tableBlock(head: readonly string[], rows: readonly (readonly Cell[])[], caption?: string): Html {
  const headings = head.map(
    (text, column) => html`<th class="${rows.some((row) => typeof row[column] === "number") && "number"}">${text}</th>`,
  );
  return html`<div class="scroll"><table>${caption && html`<caption>${caption}</caption>`}<thead><tr>${headings}</tr></thead><tbody>${rows.map((row) => html`<tr>${row.map(cellBlock)}</tr>`)}</tbody></table></div>`;
}

export function paperTableBlock(table: PaperTable): Html {
  const kind = (column: number) => column >= table.stubs && "number";
  const head = table.head.map(
    (_, level) =>
      html`<tr>${headSpans(table, level).map(({ text, from, width }) => html`<th colspan="${width}" class="${width > 1 ? "group" : kind(from)}">${text}</th>`)}</tr>`,
  );
  const body = table.body.map(
    (row) => html`<tr>${row.map((cell, column) => html`<td class="${kind(column)}">${showCell(cell)}</td>`)}</tr>`,
  );
  return html`<p class="caption">${table.caption}</p><div class="scroll"><table><thead>${head}</thead><tbody>${body}</tbody></table></div>${table.notes.map((note) => html`<p class="note">${note}</p>`)}`;
}

export const listBlock = (items: readonly Content[], kind = ""): Content =>
  items.length > 0 && html`<ul class="${kind}">${items.map((item) => html`<li>${item}</li>`)}</ul>`;

/** The files travel inside the page, compressed; its script unpacks one when asked. */
export function downloadsBlock(stage: string, files: Readonly<Record<string, Uint8Array>>): Html {
  const buttons = Object.entries(files).map(
    ([name, bytes]) =>
      html`<button data-name="${stage}-${name}" data-file="${new Html(deflateRawSync(bytes, { level: 3 }).toString("base64"))}">${name}</button>`,
  );
  return html`<p class="downloads">Download ${buttons}</p>`;
}

export const pairsBlock = (caption: string, pairs: readonly (readonly [string, string])[]): Content =>
  pairs.length > 0 &&
  html`<div class="scroll"><table><caption>${caption}</caption>${pairs.map(([name, value]) => html`<tr><td>${name}</td><td class="number">${value}</td></tr>`)}</table></div>`;
