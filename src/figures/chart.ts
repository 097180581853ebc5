// A figure as plain data. Every kind is laid out in these terms, and `draw.ts` alone turns them into SVG.
import { sum } from "../basics/numbers.js";

/** A texture gives a fill its hatching, a line its dashes and a point its shape, so that all read in grey. */
export interface Ink {
  readonly colour: string;
  readonly texture: number;
}

export interface Axis {
  readonly title: string;
  /** Each takes one unit of the axis, from 0 on. */
  readonly categories?: readonly string[];
  /** Without them, it covers what is drawn. */
  readonly ends?: readonly [number, number];
  readonly ticks?: readonly (readonly [at: number, label: string])[];
  readonly hasZero?: boolean;
  readonly isReversed?: boolean;
  /** It ends at the data, and not at round numbers. */
  readonly isTight?: boolean;
}

export type Box = readonly [left: number, right: number, bottom: number, top: number];
export type Spot = readonly [x: number, y: number];

export type Layer =
  | { readonly kind: "boxes"; readonly ink: Ink; readonly boxes: readonly Box[]; readonly isPale?: boolean }
  /** The area between two staircases. */
  | {
      readonly kind: "band";
      readonly ink: Ink;
      readonly edges: readonly number[];
      readonly from: readonly number[];
      readonly to: readonly number[];
    }
  | { readonly kind: "line"; readonly ink: Ink; readonly places: readonly Spot[] }
  | { readonly kind: "symbols"; readonly ink: Ink; readonly places: readonly Spot[]; readonly isPale?: boolean }
  | { readonly kind: "ribbon"; readonly ink: Ink; readonly from: Spot; readonly to: Spot; readonly width: number }
  | {
      readonly kind: "words";
      readonly at: Spot;
      readonly text: string;
      readonly anchor?: "start" | "end";
      readonly isLight?: boolean;
      readonly isAbove?: boolean;
    }
  /** A grid of cells from the origin on, row by row. NaN is no cell. */
  | { readonly kind: "shades"; readonly columns: number; readonly values: readonly number[]; readonly cell?: Spot };

export interface Panel {
  readonly title?: string;
  /** Of the whole panel, and of its plot alone. */
  readonly width: number;
  readonly height: number;
  readonly x: Axis;
  readonly y: Axis;
  readonly layers: readonly Layer[];
  readonly shade?: { readonly title: string; readonly ends: readonly [number, number] };
  /** It has no axes, and cannot be made narrower. */
  readonly isDiagram?: boolean;
}

export interface LegendEntry {
  readonly name: string;
  readonly ink: Ink;
  readonly as: "fill" | "line" | "symbol" | "both";
}

export interface Figure {
  readonly panels: readonly Panel[];
  readonly columns: number;
  readonly legend?: readonly LegendEntry[];
  /** Whether the panels share one vertical scale. */
  readonly sharedY?: boolean;
  /** Small print below it. */
  readonly notes?: readonly string[];
}

/** The width of a page of the report. */
export const FULL_WIDTH = 660;

export const onePanel = (panel: Panel, legend: readonly LegendEntry[] = []): Figure => ({
  panels: [panel],
  columns: 1,
  legend,
});

/** Each series' values piled on those before: the positive upwards, and the negative down. */
export function piled(series: readonly ArrayLike<number>[]): { from: number[]; to: number[] }[] {
  const piles = [0, 1].map(() => new Array<number>(series[0]?.length ?? 0).fill(0));
  return series.map((values) => {
    const isBelow = sum(Array.from(values)) < 0;
    const sideAt = (at: number) => Number(values[at] === 0 ? isBelow : values[at] < 0);
    const from = Array.from(values, (_, at) => piles[sideAt(at)][at]);
    const to = from.map((height, at) => height + values[at]);
    for (const [at, height] of to.entries()) piles[sideAt(at)][at] = height;
    return { from, to };
  });
}
