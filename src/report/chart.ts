/** Axes for the page's own charts. They are plain SVG, since a page holds hundreds and some must answer a click. */
import { nice, ticks } from "d3-array";
import { extent } from "../basics/numbers.js";
import type { Style } from "../figures/marks.js";
import { type Content, type Html, html } from "./html.js";

export interface Axis {
  readonly title: string;
  readonly min: number;
  readonly max: number;
  readonly marks: readonly number[];
}

export function axisOver(title: string, values: Iterable<number>): Axis {
  const { min: least, max: most } = extent(values);
  const margin = most > least ? 0 : Math.abs(most) / 10 || 1;
  const [min, max] = nice(least - margin, most + margin, 4);
  return { title, min, max, marks: ticks(min, max, 4) };
}

export const pixels = (value: number): number => Math.round(10 * value) / 10;

export const colourOf = ({ colours }: Style, component: unknown): string =>
  Object.hasOwn(colours, String(component))
    ? colours[String(component)]
    : component === "unmet"
      ? "#e00000"
      : "#8a94a3";

const TICK = new Intl.NumberFormat("en-GB", { maximumSignificantDigits: 7 });

type Scale = (value: number) => number;

export function chart(
  [width, height]: readonly [number, number],
  across: Axis,
  up: Axis,
  draw: (x: Scale, y: Scale) => Content,
): Html {
  const labels = up.marks.map((mark) => TICK.format(mark + 0));
  const [left, right, top, bottom] = [
    26 + 7 * extent(labels.map(({ length }) => length)).max,
    width - 26,
    10,
    height - 38,
  ];
  const x: Scale = (value) => pixels(left + ((right - left) * (value - across.min)) / (across.max - across.min));
  const y: Scale = (value) => pixels(bottom - ((bottom - top) * (value - up.min)) / (up.max - up.min));
  return html`<svg class="chart" viewBox="0 0 ${width} ${height}" width="${width}"><path class="grid" d="${up.marks.map((mark) => `M${left} ${y(mark)}H${right}`)}${across.marks.map((mark) => `M${x(mark)} ${top}V${bottom}`)}"/>${up.marks.map((mark, index) => html`<text class="end" x="${left - 5}" y="${y(mark) + 4}">${labels[index]}</text>`)}${across.marks.map((mark) => html`<text x="${x(mark)}" y="${bottom + 15}">${TICK.format(mark + 0)}</text>`)}<text x="${(left + right) / 2}" y="${height - 5}">${across.title}</text><text transform="translate(12 ${(top + bottom) / 2}) rotate(-90)">${up.title}</text>${draw(x, y)}</svg>`;
}

export const legend = (entries: readonly (readonly [name: string, colour: string])[]): Html =>
  html`<p class="legend">${entries.map(([name, colour]) => html`<span><i style="background:${colour}"></i>${name}</span>`)}</p>`;
