import { extent, showNumber } from "../basics/numbers.js";
import { labelOf } from "../tables/paper/labels.js";
import type { Mark, Style } from "./marks.js";
import { COLOURS } from "./palette.js";
import { quantitative, sheetOf, valueTitle } from "./plots.js";
import type { Figure } from "./render.js";

const ENDS = { low: "Input at its lowest", high: "Input at its highest" } as const;

/** A bar from the unchanged value to that at each end of each input's range. The marks come widest swing first. */
export function tornado(style: Style, marks: readonly Mark[], panels: readonly string[], factor: number): Figure {
  const sheet = sheetOf(style, panels, marks, (own) => {
    const rows = own.map(({ keys, value }) => {
      const ends = (["low", "high"] as const).map((end) => {
        const figure = keys[`at_${end}`];
        const amount = `${keys.by === "times" ? "×" : ""}${showNumber(Number(keys[end]))}`;
        return {
          series: ENDS[end],
          x: figure === null ? null : Number(figure) * factor,
          text: figure === null ? `${amount}: no figure` : amount,
        };
      });
      const y = `${labelOf(style, "input", keys.input)}\n(${ends.map(({ text }) => text).join(" to ")})`;
      // The longer bar is drawn first, in case both lie on one side.
      return ends
        .map(({ series, x }) => ({ series, y, x: x ?? value, x2: value }))
        .sort((a, b) => Math.abs(b.x - value) - Math.abs(a.x - value));
    });
    const y = {
      field: "y",
      type: "ordinal",
      title: null,
      scale: { domain: rows.map(([row]) => row.y) },
      axis: { labelExpr: "split(datum.label, '\\n')", labelBaseline: "bottom" },
    };
    const color = {
      field: "series",
      type: "nominal",
      scale: { domain: Object.values(ENDS), range: COLOURS },
      legend: { title: null, orient: "bottom" },
    };
    const x = quantitative("x", valueTitle(own, undefined), false);
    return {
      width: 280,
      height: 34 * own.length,
      data: { values: rows.flat() },
      layer: [
        { mark: "bar", encoding: { x, x2: { field: "x2" }, y, color } },
        { mark: "rule", encoding: { x: { ...x, field: "x2" } } },
      ],
    };
  });
  return { ...sheet, sharedY: false, columns: 1 };
}

export function histogram(style: Style, marks: readonly Mark[], panels: readonly string[]): Figure {
  const { min, max } = extent(marks.map(({ value }) => value));
  return sheetOf(style, panels, marks, (own) => ({
    height: 160,
    data: { values: own.map(({ value }) => ({ x: value })) },
    mark: { type: "bar", color: COLOURS[0] },
    encoding: {
      x: {
        field: "x",
        type: "quantitative",
        bin: { maxbins: 30, extent: [min, max] },
        title: valueTitle(own, undefined),
        axis: { labelOverlap: true, labelSeparation: 8 },
      },
      y: { aggregate: "count", type: "quantitative", title: "Draws" },
    },
  }));
}
