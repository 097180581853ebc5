import * as vega from "vega";
import { compile, type TopLevelSpec } from "vega-lite";
import { hashOf } from "../basics/hash.js";
import { sum } from "../basics/numbers.js";

/** One plot, in Vega-Lite's terms. Its fields have names made here, and users' text is only ever data or a title. */
export type Panel = Readonly<Record<string, unknown>>;

const text = { labelFontSize: 11, titleFontSize: 12, titleFontWeight: "normal" };

const CONFIG = {
  aria: false,
  font: "Helvetica, Arial, sans-serif",
  background: "white",
  view: { stroke: null },
  axis: { ...text, gridColor: "#e8e8e8", domainColor: "#444", tickColor: "#444", labelLimit: 0 },
  legend: { ...text, labelLimit: 0, titleLimit: 0, symbolOpacity: 1 },
  title: { fontSize: 12, fontWeight: "bold", anchor: "start", frame: "group" },
  concat: { spacing: 24 },
};

export interface Figure {
  readonly panels: readonly Panel[];
  readonly columns: number;
  /** Whether the panels share one vertical scale, and one colour scale. */
  readonly sharedY?: boolean;
  readonly sharedColour?: boolean;
  /** Small print below the figure. */
  readonly notes?: readonly string[];
}

// Without a canvas, Vega takes every letter to be 0.8 em wide, which leaves wide margins. These suit Helvetica.
(vega as unknown as { textMetrics: { width: unknown } }).textMetrics.width = (
  item: { fontSize?: number },
  label: unknown,
) => {
  const ems = [...String(label ?? "")].map((letter) =>
    /[ijlft.,:;()\s'|/-]/.test(letter) ? 0.33 : /[A-Zmw%]/.test(letter) ? 0.8 : 0.59,
  );
  return (item.fontSize ?? 11) * sum(ems);
};

const wrapped = (note: string) => note.match(/\S.{0,78}(?=\s|$)|\S+/g) ?? [];

export async function toSvg({
  panels,
  columns,
  sharedY = false,
  sharedColour = true,
  notes = [],
}: Figure): Promise<string> {
  const colour = sharedColour ? "shared" : "independent";
  const footer = {
    text: notes.flatMap(wrapped),
    orient: "bottom",
    fontSize: 9,
    fontWeight: "normal",
    color: "#555",
    offset: 10,
    frame: "bounds",
  };
  const spec = {
    ...(notes.length > 0 ? { title: footer } : {}),
    concat: panels,
    columns,
    resolve: { scale: { y: sharedY ? "shared" : "independent", color: colour, shape: colour } },
    config: CONFIG,
  };
  const view = new vega.View(vega.parse(compile(spec as unknown as TopLevelSpec).spec), { renderer: "none" });
  const svg = await view.toSVG();
  view.finalize();
  // Vega numbers its ids through the whole process. These must depend on the figure alone, and be unique on a page.
  const ids = [...new Set([...svg.matchAll(/<(?:clipPath|linearGradient) id="(\w+)"/g)].map(([, id]) => id))];
  const prefix = hashOf(spec).slice(0, 8);
  return ids.reduce(
    (text, id, index) =>
      text
        .replaceAll(` id="${id}"`, ` id="f${prefix}-${index}"`)
        .replaceAll(`="url(#${id})"`, `="url(#f${prefix}-${index})"`),
    svg,
  );
}
