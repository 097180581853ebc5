// Where an axis begins and ends, and what it is marked with.

import { nice, ticks } from "d3-array";
import { extent, sum } from "../basics/numbers.js";
import type { Numbers } from "../tables/words/numbers.js";
import type { Axis, Layer, Panel } from "./chart.js";

export const FONT_SIZE = 11;

/** In pixels, as Helvetica and its like set it. */
export const widthOf = (text: string): number =>
  FONT_SIZE *
  sum(
    [...text].map((letter) =>
      /[ijlft.,:;()\s'|/-]/.test(letter) ? 0.31 : /[A-Zmw%]/.test(letter) ? 0.76 : letter > "\u2e7f" ? 1 : 0.56,
    ),
  );

export function wrapped(text: string, width: number): string[] {
  return text.split("\n").flatMap((paragraph) => {
    const lines: string[] = [];
    for (const word of paragraph.split(" ")) {
      if (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= width) lines[lines.length - 1] += ` ${word}`;
      else lines.push(word);
    }
    return lines;
  });
}

function reachOf(layer: Layer, side: 0 | 1): readonly number[] {
  if (layer.kind === "boxes") return layer.boxes.flatMap((box) => box.slice(2 * side, 2 * side + 2));
  if (layer.kind === "band") return side === 0 ? layer.edges : [...layer.from, ...layer.to];
  return layer.kind === "line" || layer.kind === "symbols" ? layer.places.map((place) => place[side]) : [];
}

/** The ends of one side's axis, over some panels that share it. */
export function endsOf(panels: readonly Panel[], side: 0 | 1): readonly [number, number] {
  const { categories, ends, hasZero, isTight } = panels[0][side === 0 ? "x" : "y"];
  if (categories || ends) return ends ?? [0, Number(categories?.length)];
  const values = panels.flatMap(({ layers }) => layers.flatMap((layer) => reachOf(layer, side)));
  const { min, max } = extent(hasZero || values.length === 0 ? [0, ...values] : values);
  if (max - min <= 1e-9 * Math.abs(max))
    return max === 0 ? [0, 1] : nice(min - Math.abs(min) / 10, max + Math.abs(max) / 10, 4);
  // Shares that add up to a hair over 100 must not get an axis up to 120.
  const hair = 1e-6 * (max - min);
  return isTight ? [min, max] : nice(min + hair, max - hair, 5);
}

/** As many as have room in so many pixels. */
export function ticksOf(
  { categories, ticks: own }: Axis,
  [from, to]: readonly [number, number],
  most: number,
  numbers: Numbers,
): readonly (readonly [number, string])[] {
  // One mark alone gives no scale.
  const count = [most, 2 * most].find((each) => ticks(from, to, each).length > 1) ?? 4 * most;
  return (
    own ??
    categories?.map((name, index) => [index + 0.5, name]) ??
    ticks(from, to, count).map((at) => [at, numbers.rounded(at, 9)])
  );
}
