// Each kind of figure, as a Vega-Lite specification.

import { extent } from "../basics/numbers.js";
import { labelOf, QUANTITY, titleOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { colourEncoding, groupsBy, type Mark, nameBy, type Style } from "./marks.js";
import type { Figure, Panel } from "./render.js";

export interface Arrangement {
  readonly colour: readonly string[];
  readonly panels: readonly string[];
  /** The title of the vertical axis, or of a heat map's shade, where several values share it. */
  readonly title?: string;
  readonly fromZero?: boolean;
}

const DOUBTFUL =
  "Some points do not meet the limits, or were stopped by the time limit. Their bars and symbols are pale.";
const OPACITY = { condition: { test: "datum.doubtful", value: 0.35 }, value: 1 };
const MOST_SYMBOLS = 40;
const SHAPES = [
  "circle",
  "square",
  "triangle-up",
  "diamond",
  "cross",
  "triangle-down",
  "triangle-right",
  "triangle-left",
];

export function sheetOf(
  style: Style,
  by: readonly string[],
  marks: readonly Mark[],
  draw: (own: Mark[]) => Panel,
): Figure {
  const groups = groupsBy(style, by, marks);
  const named = by.filter((key) => key !== QUANTITY);
  const size =
    groups.length === 1
      ? { width: 420, height: 280 }
      : groups.length > 6
        ? { width: 190, height: 130 }
        : { width: 270, height: 200 };
  const panels = groups.map(([, own]) => {
    const numbered = named.length === 1 && typeof own[0].keys[named[0]] === "number";
    const title = `${numbered ? `${titleOf(style, named[0])} ` : ""}${nameBy(style, named, own[0])}`;
    return { ...size, ...(title ? { title } : {}), ...draw(own) };
  });
  const columns = groups.length > 6 ? 4 : groups.length === 4 ? 2 : 3;
  const notes = marks.some(({ doubtful }) => doubtful) ? [DOUBTFUL] : [];
  return { panels, columns, notes, sharedY: !by.includes(QUANTITY) };
}

export function valueTitle(marks: readonly Mark[], title: string | undefined): string {
  const values = [...new Set(marks.map(({ of }) => of))];
  const label = values.length === 1 ? values[0].label : (title ?? values.map((of) => of.label).join(", "));
  return withUnitInBrackets({ label, unit: values[0].unit });
}

export const quantitative = (field: string, title: string, zero: boolean) => ({
  field,
  type: "quantitative",
  title,
  scale: { zero },
  axis: { tickCount: 6, labelFlush: true },
});

function categories(style: Style, key: string, field: string, marks: readonly Mark[]) {
  const domain = groupsBy(style, [key], marks).map(([name]) => name);
  const wordy =
    field === "x" &&
    extent(domain.map((name) => name.length)).max * domain.length > 50 &&
    typeof marks[0].keys[key] !== "number";
  const numeric = typeof marks[0].keys[key] === "number";
  return {
    field,
    type: "ordinal",
    title: titleOf(style, key),
    scale: { domain },
    axis: { labelAngle: wordy ? -45 : 0, labelOverlap: numeric, labelSeparation: numeric ? 5 : 0 },
  };
}

/** Lines with symbols whose shapes differ too, so that they read in grey. */
function joined(
  colour: ReturnType<typeof colourEncoding>,
  values: readonly object[],
  x: object,
  y: object,
  symbols: boolean,
): Panel {
  const shape = { ...colour, scale: { domain: colour.scale.domain, range: SHAPES } };
  const line = { mark: { type: "line", strokeWidth: 1.4 }, encoding: { order: { field: "order" }, color: colour } };
  const points = {
    mark: { type: "point", filled: true, size: 36 },
    encoding: { color: colour, shape, opacity: OPACITY },
  };
  return { data: { values }, encoding: { x, y }, layer: symbols ? [line, points] : [line] };
}

/** One value against another, point by point. `along` gives each mark's place across. */
export function front(
  style: Style,
  marks: readonly Mark[],
  along: (mark: Mark) => Mark | undefined,
  { colour, panels, title }: Arrangement,
  connect: boolean,
): Figure {
  const colours = colourEncoding(style, colour, marks);
  return sheetOf(style, panels, marks, (own) => {
    const pairs = own.flatMap((mark) => [along(mark)].flatMap((across) => (across ? [{ mark, across }] : [])));
    const values = pairs.map(({ mark, across }) => ({
      x: across.value,
      y: mark.value,
      order: across.value,
      doubtful: mark.doubtful,
      series: nameBy(style, colour, mark),
    }));
    const axes = [
      quantitative(
        "x",
        valueTitle(
          pairs.map(({ across }) => across),
          undefined,
        ),
        false,
      ),
      quantitative("y", valueTitle(own, title), false),
    ];
    const panel = joined(colours, values, axes[0], axes[1], true);
    return connect ? panel : { ...panel, layer: (panel.layer as object[]).slice(1) };
  });
}

export function lines(
  style: Style,
  marks: readonly Mark[],
  x: string,
  { colour, panels, title, fromZero = true }: Arrangement,
): Figure {
  const colours = colourEncoding(style, colour, marks);
  const numeric = marks.every(({ keys }) => typeof keys[x] === "number");
  const symbols = new Set(marks.map(({ keys }) => keys[x])).size <= MOST_SYMBOLS && x !== "hour";
  return sheetOf(style, panels, marks, (own) => {
    const values = own.map((mark, index) => ({
      x: numeric ? mark.keys[x] : labelOf(style, x, mark.keys[x]),
      y: mark.value,
      order: numeric ? mark.keys[x] : index,
      doubtful: mark.doubtful,
      series: nameBy(style, colour, mark),
    }));
    const across =
      x === "hour"
        ? hourAxis(style)
        : numeric
          ? { ...quantitative("x", titleOf(style, x), false), scale: { zero: false, nice: false } }
          : categories(style, x, "x", own);
    return joined(colours, values, across, quantitative("y", valueTitle(own, title), fromZero), symbols);
  });
}

export function bars(style: Style, marks: readonly Mark[], x: string, { colour, panels, title }: Arrangement): Figure {
  const shown = groupsBy(style, colour, marks).flatMap(([, own]) => (own.some(({ value }) => value !== 0) ? own : []));
  const drawn = shown.length > 0 ? shown : marks;
  const colours = colourEncoding(style, colour, drawn);
  return sheetOf(style, panels, drawn, (own) => {
    const values = own.map((mark) => {
      const series = nameBy(style, colour, mark);
      return {
        x: labelOf(style, x, mark.keys[x]),
        y: mark.value,
        series,
        order: -colours.scale.domain.indexOf(series),
        doubtful: mark.doubtful,
      };
    });
    const encoding = {
      x: categories(style, x, "x", own),
      y: quantitative("y", valueTitle(own, title), true),
      color: colours,
      order: { field: "order" },
      opacity: OPACITY,
    };
    return { data: { values }, mark: { type: "bar", stroke: "white", strokeWidth: 0.4 }, encoding };
  });
}

export function heatMap(
  style: Style,
  marks: readonly Mark[],
  x: string,
  y: string,
  { panels, title }: Arrangement,
): Figure {
  const sheet = sheetOf(style, panels, marks, (own) => {
    const { min, max } = extent(own.map(({ value }) => value));
    const values = own.map(({ keys, value }) => ({
      x: labelOf(style, x, keys[x]),
      y: labelOf(style, y, keys[y]),
      value,
      dark: value < min + 0.6 * (max - min),
    }));
    const [across, down] = [categories(style, x, "x", own), categories(style, y, "y", own)];
    const legend = { title: valueTitle(own, title), titleOrient: "right", gradientLength: 180 };
    const cells = {
      mark: "rect",
      encoding: { color: { field: "value", type: "quantitative", scale: { scheme: "viridis" }, legend } },
    };
    const ink = { condition: { test: "datum.dark", value: "white" }, value: "black" };
    const figures = {
      mark: { type: "text", fontSize: 10 },
      encoding: { text: { field: "value", type: "quantitative", format: ",.3~r" }, color: ink },
    };
    const upwards = { ...down, scale: { ...down.scale, reverse: y !== "hour" && typeof own[0].keys[y] === "number" } };
    const wide = across.scale.domain.length > 24 ? { width: Math.min(760, 15 * across.scale.domain.length) } : {};
    return {
      ...wide,
      data: { values },
      encoding: { x: across, y: upwards },
      layer: own.length <= 64 ? [cells, figures] : [cells],
    };
  });
  return { ...sheet, sharedY: false, sharedColour: !panels.includes(QUANTITY) };
}

const hourAxis = ({ labels }: Style) => ({
  field: "x",
  type: "quantitative",
  title: labels.hour ?? "Time of day (h)",
  scale: { domain: [0, 24], nice: false },
  axis: { values: [0, 6, 12, 18, 24] },
});

/** Supply stacked above the axis and use below it, one panel a day. Each step is as wide as it is long. */
export function dispatch(style: Style, marks: readonly Mark[], panels: readonly string[]): Figure {
  const flowing = marks.filter(({ value }) => Math.abs(value) > 1e-6);
  const drawn = flowing.length > 0 ? flowing : marks;
  const colours = colourEncoding(style, ["component"], drawn);
  return sheetOf(style, panels, drawn, (own) => {
    const heights = new Map<string, number>();
    const values = own.map(({ keys, value }) => {
      const pile = `${keys.time} ${keys.direction}`;
      const y = heights.get(pile) ?? 0;
      heights.set(pile, y + (keys.direction === "out" ? value : -value));
      return {
        x: keys.hour,
        x2: Number(keys.hour) + Number(keys.hours),
        y,
        y2: heights.get(pile),
        series: labelOf(style, "component", keys.component),
      };
    });
    const encoding = {
      x: hourAxis(style),
      x2: { field: "x2" },
      y: quantitative("y", valueTitle(own, undefined), true),
      y2: { field: "y2" },
      color: colours,
    };
    return { data: { values }, mark: "rect", encoding };
  });
}
