// The kinds of figure that lay out any values by any keys.

import { groupBy } from "../basics/memo.js";
import { extent } from "../basics/numbers.js";
import { QUANTITY, titleOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { Numbers } from "../tables/words/numbers.js";
import type { Axis, Box, Figure, Ink, Layer, Panel } from "./chart.js";
import { FULL_WIDTH } from "./chart.js";
import type { Mark, Style } from "./marks.js";
import { groupsBy, inkAt, inksOf, legendOf, nameBy } from "./marks.js";

export interface Arrangement {
  readonly colour: readonly string[];
  readonly panels: readonly string[];
  /** The title of the vertical axis, or of a heat map's shade, where several values share it. */
  readonly title?: string;
  readonly fromZero?: boolean;
}

const DOUBTFUL =
  "Some points do not meet the limits, or were stopped by the time limit. Their bars and symbols are pale.";
const MOST_SYMBOLS = 40;

export function sheetOf(
  style: Style,
  by: readonly string[],
  marks: readonly Mark[],
  draw: (own: Mark[]) => Omit<Panel, "width" | "height"> & Partial<Panel>,
): Figure {
  const groups = groupsBy(style, by, marks);
  const named = by.filter((key) => key !== QUANTITY);
  const size =
    groups.length === 1
      ? { width: 500, height: 260 }
      : groups.length > 6
        ? { width: 216, height: 130 }
        : { width: 322, height: 190 };
  const panels = groups.map(([, own]) => {
    const numbered = named.length === 1 && typeof own[0].keys[named[0]] === "number";
    return {
      ...size,
      title: `${numbered ? `${titleOf(style, named[0])} ` : ""}${nameBy(style, named, own[0])}`,
      ...draw(own),
    };
  });
  const columns = groups.length > 6 ? 4 : groups.length === 4 ? 2 : 3;
  return {
    panels,
    columns,
    notes: marks.some(({ doubtful }) => doubtful) ? [DOUBTFUL] : [],
    sharedY: !by.includes(QUANTITY),
  };
}

export function valueTitle(marks: readonly Mark[], title: string | undefined): string {
  const values = [...new Set(marks.map(({ of }) => of))];
  const label = values.length === 1 ? values[0].label : (title ?? values.map((of) => of.label).join(", "));
  return withUnitInBrackets({ label, unit: values[0].unit });
}

/** An axis with a place for each value of a key, and the place of a mark on it. */
function categories(style: Style, key: string, marks: readonly Mark[]): [Axis, (mark: Mark) => number] {
  const groups = groupsBy(style, [key], marks);
  const places = new Map(groups.flatMap(([, own], index) => own.map((mark) => [mark, index])));
  return [{ title: titleOf(style, key), categories: groups.map(([name]) => name) }, (mark) => places.get(mark) ?? 0];
}

const hourAxis = ({ labels }: Style): Axis => ({
  title: labels.hour ?? "Time of day (h)",
  ends: [0, 24],
  ticks: [0, 6, 12, 18, 24].map((hour) => [hour, String(hour)]),
});

/** The layers of each ink's marks, those that are in doubt apart from the others. */
function inked(
  style: Style,
  by: readonly string[],
  inks: ReadonlyMap<string, Ink>,
  marks: readonly Mark[],
  draw: (ink: Ink, own: Mark[]) => Layer[],
): Layer[] {
  return groupsBy(style, by, marks).flatMap(([name, own]) => draw(inks.get(name) ?? inkAt(0), own));
}

function joined(
  ink: Ink,
  marks: readonly Mark[],
  along: (mark: Mark) => number,
  line: boolean,
  symbols: boolean,
): Layer[] {
  const placesOf = (some: readonly Mark[]) =>
    some.map((mark) => [along(mark), mark.value] as const).sort((a, b) => a[0] - b[0]);
  const shapes = [...groupBy(symbols ? marks : [], ({ doubtful }) => doubtful)].map(
    ([isPale, own]): Layer => ({ kind: "symbols", ink, isPale, places: placesOf(own) }),
  );
  return line ? [{ kind: "line", ink, places: placesOf(marks) }, ...shapes] : shapes;
}

/** One value against another, point by point. `along` gives each mark's place across. */
export function front(
  style: Style,
  marks: readonly Mark[],
  along: (mark: Mark) => Mark | undefined,
  { colour, panels, title }: Arrangement,
  connect: boolean,
): Figure {
  const inks = inksOf(style, colour, marks);
  const sheet = sheetOf(style, panels, marks.filter(along), (own) => ({
    x: {
      title: valueTitle(
        own.flatMap((mark) => along(mark) ?? []),
        undefined,
      ),
    },
    y: { title: valueTitle(own, title) },
    layers: inked(style, colour, inks, own, (ink, some) =>
      joined(ink, some, (mark) => Number(along(mark)?.value), connect, true),
    ),
  }));
  return { ...sheet, legend: legendOf(inks, colour, connect ? "both" : "symbol") };
}

export function lines(
  style: Style,
  marks: readonly Mark[],
  x: string,
  { colour, panels, title, fromZero = true }: Arrangement,
): Figure {
  const inks = inksOf(style, colour, marks);
  const numeric = marks.every(({ keys }) => typeof keys[x] === "number");
  const symbols = new Set(marks.map(({ keys }) => keys[x])).size <= MOST_SYMBOLS && x !== "hour";
  const sheet = sheetOf(style, panels, marks, (own) => {
    const [named, placeOf] = numeric ? [] : categories(style, x, own);
    const along = (mark: Mark) => (placeOf ? placeOf(mark) + 0.5 : Number(mark.keys[x]));
    return {
      x: named ?? (x === "hour" ? hourAxis(style) : { title: titleOf(style, x), isTight: true }),
      y: { title: valueTitle(own, title), hasZero: fromZero },
      layers: inked(style, colour, inks, own, (ink, some) => joined(ink, some, along, true, symbols)),
    };
  });
  return { ...sheet, legend: legendOf(inks, colour, symbols ? "both" : "line") };
}

/** Boxes piled above and below zero, with a pile for each place across. */
function stacked(
  style: Style,
  by: readonly string[],
  inks: ReadonlyMap<string, Ink>,
  marks: readonly Mark[],
  spanOf: (mark: Mark) => readonly [number, number],
  signOf: (mark: Mark) => number,
): Layer[] {
  const heights = new Map<string, number>();
  const boxOf = (mark: Mark): Box => {
    const value = signOf(mark) * mark.value;
    const pile = `${spanOf(mark)[0]} ${value < 0}`;
    const from = heights.get(pile) ?? 0;
    heights.set(pile, from + value);
    return [...spanOf(mark), from, from + value];
  };
  return inked(style, by, inks, marks, (ink, own) =>
    [...groupBy(own, ({ doubtful }) => doubtful)].map(([isPale, some]) => ({
      kind: "boxes",
      ink,
      isPale,
      boxes: some.map(boxOf),
    })),
  );
}

export function bars(style: Style, marks: readonly Mark[], x: string, { colour, panels, title }: Arrangement): Figure {
  const shown = groupsBy(style, colour, marks).flatMap(([, own]) => (own.some(({ value }) => value !== 0) ? own : []));
  const drawn = shown.length > 0 ? shown : marks;
  const inks = inksOf(style, colour, drawn);
  const sheet = sheetOf(style, panels, drawn, (own) => {
    const [axis, placeOf] = categories(style, x, own);
    return {
      x: axis,
      y: { title: valueTitle(own, title), hasZero: true },
      layers: stacked(
        style,
        colour,
        inks,
        own,
        (mark) => [placeOf(mark) + 0.1, placeOf(mark) + 0.9],
        () => 1,
      ),
    };
  });
  return { ...sheet, legend: legendOf(inks, colour, "fill") };
}

export function heatMap(
  style: Style,
  marks: readonly Mark[],
  x: string,
  y: string,
  { panels, title }: Arrangement,
): Figure {
  const sheet = sheetOf(style, panels, marks, (own) => {
    const { min, max } = extent((panels.includes(QUANTITY) ? own : marks).map(({ value }) => value));
    const [[across, columnOf], [down, rowOf]] = [categories(style, x, own), categories(style, y, own)];
    const [columns = 1, rows = 1] = [across, down].map((axis) => axis.categories?.length);
    const values = new Array<number>(columns * rows).fill(Number.NaN);
    for (const mark of own) values[rowOf(mark) * columns + columnOf(mark)] = mark.value;
    const words = (own.length <= 64 ? own : []).map(
      (mark): Layer => ({
        kind: "words",
        at: [columnOf(mark) + 0.5, rowOf(mark) + 0.5],
        text: new Numbers(style.locale).rounded(mark.value),
        isLight: mark.value > min + 0.6 * (max - min),
      }),
    );
    return {
      ...(columns > 24 ? { width: FULL_WIDTH } : {}),
      x: across,
      y: { ...down, isReversed: y === "hour" || typeof own[0].keys[y] !== "number" },
      shade: { title: valueTitle(own, title), ends: [min, max] as const },
      layers: [{ kind: "shades", columns, values }, ...words],
    };
  });
  return { ...sheet, sharedY: false };
}

/** Supply stacked above the axis and use below it, one panel a day. Each step is as wide as it is long. */
export function dispatch(style: Style, marks: readonly Mark[], panels: readonly string[]): Figure {
  const flowing = marks.filter(({ value }) => Math.abs(value) > 1e-6);
  const drawn = flowing.length > 0 ? flowing : marks;
  const inks = inksOf(style, ["component"], drawn);
  const sheet = sheetOf(style, panels, drawn, (own) => ({
    x: hourAxis(style),
    y: { title: valueTitle(own, undefined), hasZero: true },
    layers: stacked(
      style,
      ["component"],
      inks,
      own,
      ({ keys }) => [Number(keys.hour), Number(keys.hour) + Number(keys.hours)],
      ({ keys }) => (keys.direction === "out" ? 1 : -1),
    ),
  }));
  return { ...sheet, legend: legendOf(inks, ["component"], "fill") };
}
