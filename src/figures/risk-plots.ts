// The tornado and the histogram.

import { nice, tickStep } from "d3-array";
import { groupBy } from "../basics/memo.js";
import { clamp, extent } from "../basics/numbers.js";
import { labelOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { showAmount } from "../tables/words/inputs.js";
import { inSentence } from "../tables/words/names.js";
import { Numbers } from "../tables/words/numbers.js";
import type { Box, Figure, Ink, Layer } from "./chart.js";
import type { Mark, Style } from "./marks.js";
import { inkAt } from "./marks.js";
import { sheetOf, valueTitle } from "./plots.js";

const ENDS = { low: "Input at its lowest", high: "Input at its highest" } as const;
export const RULE: Ink = { colour: "#222222", texture: 0 };

/** A bar from the unchanged value to that at each end of each input's range. The marks come widest swing first. */
export function tornado(
  style: Style,
  marks: readonly Mark[],
  panels: readonly string[],
  factor: number,
  asChange = false,
): Figure {
  const numbers = new Numbers(style.locale);
  const sheet = sheetOf(style, panels, marks, (own) => {
    const origin = asChange ? own[0].value : 0;
    const categories = own.map(({ keys }) => {
      const input = style.inputs?.[String(keys.input)];
      const ends = (["low", "high"] as const).map((end) => {
        const amount = input
          ? showAmount(input, keys.by, Number(keys[end]), numbers)
          : numbers.rounded(Number(keys[end]));
        return keys[`at_${end}`] === null ? `${amount} (no figure)` : amount;
      });
      const first =
        input && ends[0].endsWith(input.unit) ? ends[0].slice(0, ends[0].length - input.unit.length).trim() : ends[0];
      return `${labelOf(style, "input", keys.input)}\n${first} to ${ends[1]}`;
    });
    const layers = (["low", "high"] as const).map((end, side): Layer => {
      const boxes = own.map(({ keys, value }, row): Box => {
        const figure = keys[`at_${end}`];
        return [
          value - origin,
          (figure === null ? value : Number(figure) * factor) - origin,
          row + 0.15 + 0.35 * side,
          row + 0.5 + 0.35 * side,
        ];
      });
      return { kind: "boxes", ink: inkAt(side), boxes };
    });
    const rule: Layer = {
      kind: "line",
      ink: RULE,
      places: [
        [own[0].value - origin, 0],
        [own[0].value - origin, own.length],
      ],
    };
    const title = valueTitle(own, undefined);
    return {
      width: 560,
      height: 42 * own.length,
      x: {
        title: asChange
          ? withUnitInBrackets({ ...own[0].of, label: `Change in ${inSentence(own[0].of.label)}` })
          : title,
      },
      y: { title: "", categories, isReversed: true },
      layers: [...layers, rule],
    };
  });
  return {
    ...sheet,
    sharedY: false,
    columns: 1,
    legend: Object.values(ENDS).map((name, side) => ({ name, ink: inkAt(side), as: "fill" })),
  };
}

export function histogram(style: Style, marks: readonly Mark[], panels: readonly string[]): Figure {
  const { min, max } = extent(marks.map(({ value }) => value));
  const count = clamp(Math.sqrt(marks.length) + 2, 5, 25);
  const [from, to] = max > min ? nice(min, max, count) : [min - 1, min + 1];
  const step = tickStep(from, to, count);
  const bins = Math.ceil((to - from) / step - 1e-9);
  return sheetOf(style, panels, marks, (own) => {
    const counts = groupBy(own, ({ value }) => Math.min(bins - 1, Math.floor((value - from) / step)));
    const boxes = [...counts].map(
      ([bin, some]): Box => [
        from + (bin + 0.03) * step,
        from + (bin + 0.97) * step,
        0,
        (100 * some.length) / own.length,
      ],
    );
    return {
      height: 150,
      x: { title: valueTitle(own, undefined), ends: [from, from + bins * step] as const },
      y: { title: "Share of draws (%)", hasZero: true },
      layers: [{ kind: "boxes", ink: inkAt(0), boxes }],
    };
  });
}
