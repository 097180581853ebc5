// A whole figure as one SVG file: its panels, its legend and its small print.

import { hashOf } from "../basics/hash.js";
import type { Content } from "../basics/markup.js";
import { markup } from "../basics/markup.js";
import { extent } from "../basics/numbers.js";
import type { Numbers } from "../tables/words/numbers.js";
import { FONT_SIZE, widthOf, wrapped } from "./axes.js";
import type { Figure } from "./chart.js";
import { drawPanels, drawSwatch, svgText, TEXT } from "./draw.js";

const [MARGIN, SPACING] = [8, 16];

export function toSvg(figure: Figure, numbers: Numbers, caption: string): string {
  const { columns, legend = [], notes = [] } = figure;
  const id = `f${hashOf(figure).slice(0, 8)}`;
  const panels = drawPanels(figure, numbers, id);
  const cell = extent(panels.map((panel) => panel.width)).max + SPACING;
  const width = cell * Math.min(columns, panels.length) - SPACING;
  const parts: Content[] = [];
  const place = (x: number, y: number, content: Content) =>
    parts.push(markup`<g transform="translate(${Math.round(MARGIN + x)} ${MARGIN + y})">${content}</g>`);

  let y = 0;
  for (let first = 0; first < panels.length; first += columns) {
    const row = panels.slice(first, first + columns);
    for (const [index, { content }] of row.entries()) place(index * cell, y, content);
    y += extent(row.map(({ height }) => height)).max + SPACING / 2;
  }
  let x = 0;
  for (const [index, entry] of legend.entries()) {
    const length = 36 + widthOf(entry.name);
    if (x > 0 && x + length > width) [x, y] = [0, y + 17];
    place(x, y, [drawSwatch(entry, `${id}-key${index}`), svgText(22, 10, entry.name, "start")]);
    x += length;
  }
  y += legend.length > 0 ? 18 : 0;
  for (const line of notes.flatMap((note) => wrapped(note, (width * FONT_SIZE) / 9.5))) {
    y += 11;
    place(0, y, svgText(0, 0, line, "start", markup` font-size="9" fill="#555"`));
  }
  const [across, down] = [width + 2 * MARGIN, y + 2 * MARGIN];
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${across}" height="${down}" viewBox="0 0 ${across} ${down}" ${TEXT}><title>${caption}</title><rect width="100%" height="100%" fill="white"/>${parts}</svg>
`.text;
}
