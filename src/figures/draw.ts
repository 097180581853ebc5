// Draws one panel as SVG. Vega takes half of the second that a report may take just to load.
import type { Content } from "../basics/markup.js";
import { Markup, markup } from "../basics/markup.js";
import { clamp, extent, range } from "../basics/numbers.js";
import type { Numbers } from "../tables/words/numbers.js";
import { endsOf, FONT_SIZE, ticksOf, widthOf, wrapped } from "./axes.js";
import type { Figure, Layer, LegendEntry, Panel } from "./chart.js";
import { dashesOf, filled, shadeAt, shadesAsImage, shapeOf } from "./line-styles.js";

export interface Drawn {
  readonly content: Markup;
  readonly width: number;
  readonly height: number;
}

export const TEXT = new Markup(`font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" fill="#222"`);
const LINE = 13;
const MOST_CELLS = 1500;

const px = (value: number): number => Math.round(10 * value) / 10;

type Scale = (value: number) => number;
interface Frame {
  readonly x: Scale;
  readonly y: Scale;
}

export const svgText = (x: number, y: number, words: string, anchor = "middle", more: Content = ""): Markup =>
  markup`<text x="${px(x)}" y="${px(y)}" text-anchor="${anchor}"${more}>${words}</text>`;

function drawLayer(layer: Layer, { x, y }: Frame, { shade }: Panel, id: string): Content {
  const pale = (content: Markup) =>
    "isPale" in layer && layer.isPale ? markup`<g opacity="0.35">${content}</g>` : content;
  switch (layer.kind) {
    case "boxes":
      return pale(
        filled(
          layer.boxes
            .map(
              ([left, right, bottom, top]) =>
                `M${x(left)} ${y(bottom)}h${px(x(right) - x(left))}V${y(top)}H${x(left)}z`,
            )
            .join(""),
          layer.ink,
          id,
        ),
      );
    case "band": {
      const { edges, from, to } = layer;
      const stairs = (heights: readonly number[], order: readonly number[], side: number) =>
        order
          .map((step, at) =>
            y(heights[step]) === y(heights[order[at + 1]]) ? "" : `V${y(heights[step])}H${x(edges[step + side])}`,
          )
          .join("");
      const order = range(to.length);
      return filled(
        `M${x(edges[0])} ${y(from[0])}${stairs(to, order, 1)}${stairs(from, order.toReversed(), 0)}z`,
        layer.ink,
        id,
      );
    }
    case "line":
      return markup`<path d="M${layer.places.map(([across, up]) => `${x(across)} ${y(up)}`).join("L")}" fill="none" stroke="${layer.ink.colour}" stroke-width="1.6" stroke-linejoin="round" stroke-dasharray="${dashesOf(layer.ink) || "none"}"/>`;
    case "symbols":
      return pale(
        markup`<path d="${layer.places.map(([across, up]) => `M${x(across)} ${y(up)}${shapeOf(layer.ink)}`).join("")}" fill="${layer.ink.colour}"/>`,
      );
    case "ribbon": {
      const [[x0, y0], [x1, y1]] = [layer.from, layer.to].map(([across, up]) => [x(across), y(up)]);
      return markup`<path d="M${x0} ${y0}C${px((x0 + x1) / 2)} ${y0} ${px((x0 + x1) / 2)} ${y1} ${x1} ${y1}" fill="none" stroke="${layer.ink.colour}" stroke-opacity=".4" stroke-width="${px(Math.max(1, layer.width))}"/>`;
    }
    case "words":
      return svgText(
        x(layer.at[0]),
        y(layer.at[1]) + (layer.isAbove ? -7 : 4),
        layer.text,
        layer.anchor,
        layer.isLight && markup` fill="white"`,
      );
    default: {
      const { columns, values, cell: [wide, tall] = [1, 1] } = layer;
      const [low, high] = shade?.ends ?? [0, 1];
      const shares = values.map((value) => (value - low) / (high - low || 1));
      if (values.length <= MOST_CELLS)
        return shares.map((share, at) => {
          const [column, row] = [at % columns, Math.floor(at / columns)];
          return (
            !Number.isNaN(share) &&
            markup`<path d="M${x(column * wide)} ${y(row * tall)}H${x((column + 1) * wide)}V${y((row + 1) * tall)}H${x(column * wide)}z" fill="rgb(${shadeAt(share).join()})" shape-rendering="crispEdges"/>`
          );
        });
      const rows = values.length / columns;
      const [first, last] = [y(0), y(rows * tall)];
      const topFirst =
        first < last
          ? shares
          : range(rows).flatMap((row) => shares.slice((rows - 1 - row) * columns, (rows - row) * columns));
      return markup`<image x="${x(0)}" y="${Math.min(first, last)}" width="${px(x(columns * wide) - x(0))}" height="${px(Math.abs(last - first))}" preserveAspectRatio="none" style="image-rendering:pixelated" href="${shadesAsImage(topFirst, columns)}"/>`;
    }
  }
}

function shadeKey(
  { title, ends: [low, high] }: NonNullable<Panel["shade"]>,
  left: number,
  right: number,
  top: number,
  numbers: Numbers,
): Content {
  const [from, length] = [(left + right) / 2 - 60, 120];
  return [
    range(24).map(
      (part) =>
        markup`<rect x="${px(from + 5 * part)}" y="${top}" width="5.3" height="9" fill="rgb(${shadeAt(part / 23).join()})"/>`,
    ),
    svgText(from - 5, top + 8, numbers.rounded(low), "end"),
    svgText(from + length + 5, top + 8, numbers.rounded(high), "start"),
    svgText((left + right) / 2, top + 23, title),
  ];
}

/** Labels across that do not fit side by side are thinned out if they are numbers, and else wrapped or slanted. */
function labelsAcross(marks: ReturnType<typeof ticksOf>, room: number, isNamed: boolean) {
  const each = room / Math.max(1, marks.length);
  const widest = extent([0, ...marks.map(([, label]) => widthOf(label))]).max;
  const areWords = isNamed && marks.length <= 40 && marks.some(([, label]) => /\p{L}/u.test(label));
  if (!areWords) {
    const every = Math.ceil((widest + 5) / each);
    return {
      shown: marks.filter((_, index) => index % every === 0).map(([at, label]) => ({ at, lines: [label] })),
      depth: LINE,
      isSlanted: false,
    };
  }
  const shown = marks.map(([at, label]) => ({ at, lines: wrapped(label, each - 3) }));
  const isSlanted = shown.some(({ lines }) => lines.length > 3 || lines.some((line) => widthOf(line) > each - 1));
  if (isSlanted)
    return { shown: marks.map(([at, label]) => ({ at, lines: [label] })), depth: widest * 0.87 + 6, isSlanted };
  return { shown, depth: LINE * extent(shown.map(({ lines }) => lines.length)).max, isSlanted };
}

/** `yEnds` are those of the vertical axis, and `id` must be that of no other drawing on the page. */
export function drawPanel(panel: Panel, yEnds: readonly [number, number], numbers: Numbers, id: string): Drawn {
  const { title, width, height, isDiagram, layers, shade } = panel;
  const xEnds = endsOf([panel], 0);
  const titles = title ? wrapped(title, 0.9 * width) : [];
  const top =
    titles.length * LINE + (isDiagram ? 0 : layers.some((layer) => layer.kind === "words" && layer.isAbove) ? 18 : 10);
  const bottom = top + height;

  const upMarks = isDiagram ? [] : ticksOf(panel.y, yEnds, Math.max(2, height / 42), numbers);
  const thinned = upMarks.filter((_, index) => index % Math.ceil((LINE * upMarks.length) / height) === 0);
  const upLabels = thinned.map(([at, label]) => ({ at, lines: wrapped(label, 0.42 * width) }));
  const upTitle = panel.y.title ? wrapped(panel.y.title, height + 30) : [];
  const labelsWide = extent([panel.y.categories ? 0 : 30, ...upLabels.flatMap(({ lines }) => lines.map(widthOf))]).max;
  const left = isDiagram ? 0 : Math.ceil(upTitle.length * LINE + labelsWide + 12);
  const longest = extent(xEnds.map((end) => widthOf(numbers.rounded(end)))).max;
  const right = width - (isDiagram ? 0 : panel.x.categories || panel.x.ticks ? 10 : Math.ceil(longest / 2 + 4));

  const scale =
    ([from, to]: readonly [number, number], start: number, end: number): Scale =>
    (value) =>
      px(start + ((end - start) * (value - from)) / (to - from));
  const frame = {
    x: scale(xEnds, left, right),
    y: panel.y.isReversed ? scale(yEnds, top, bottom) : scale(yEnds, bottom, top),
  };
  const { x, y } = frame;
  const marks = layers.map((layer, index) => drawLayer(layer, frame, panel, `${id}-${index}`));
  if (isDiagram) return { content: markup`${marks}`, width, height: bottom };

  const acrossMarks = ticksOf(panel.x, xEnds, clamp((right - left) / (longest + 36), 2, 8), numbers);
  const { shown, depth, isSlanted } = labelsAcross(acrossMarks, right - left, panel.x.categories !== undefined);
  const acrossTitle = panel.x.title ? wrapped(panel.x.title, right - left + 30) : [];
  const end = Math.ceil(bottom + 6 + depth + acrossTitle.length * (LINE + 2));
  const grid = [
    ...(panel.y.categories ? [] : upMarks.map(([at]) => `M${left} ${y(at)}H${right}`)),
    ...(panel.x.categories || panel.x.ticks ? [] : acrossMarks.map(([at]) => `M${x(at)} ${top}V${bottom}`)),
  ];
  const zero = !panel.y.categories && yEnds[0] < 0 && yEnds[1] > 0 ? `M${left} ${y(0)}H${right}` : "";
  const content = markup`${[
    titles.map((line, index) =>
      svgText(
        Math.min(left, width - 1.1 * widthOf(line)),
        (index + 1) * LINE - 2,
        line,
        "start",
        markup` font-weight="bold"`,
      ),
    ),
    grid.length > 0 && markup`<path d="${grid.join("")}" stroke="#e4e4e4" fill="none"/>`,
    marks,
    markup`<path d="M${left} ${top}V${bottom}H${right}${zero}" stroke="#444" fill="none"/>`,
    upLabels.map(({ at, lines }) =>
      lines.map((line, index) => svgText(left - 5, y(at) + 4 + LINE * (index - (lines.length - 1) / 2), line, "end")),
    ),
    upTitle.map((line, index) =>
      svgText(
        0,
        0,
        line,
        "middle",
        markup` transform="translate(${10 + index * LINE} ${px(Math.max((top + bottom) / 2, widthOf(line) / 2))}) rotate(-90)"`,
      ),
    ),
    shown.map(({ at, lines }) =>
      lines.map((line, index) =>
        isSlanted
          ? svgText(0, 0, line, "end", markup` transform="translate(${x(at) + 3} ${bottom + 8}) rotate(-60)"`)
          : svgText(x(at), bottom + 14 + index * LINE, line),
      ),
    ),
    acrossTitle.map((line, index) =>
      svgText(Math.min((left + right) / 2, width - widthOf(line) / 2), bottom + depth + 17 + index * LINE, line),
    ),
    shade && shadeKey(shade, left, right, end + 4, numbers),
  ]}`;
  return { content, width, height: end + (shade ? 32 : 0) };
}

/** Each panel of a figure, at most so wide. */
export function drawPanels({ panels, sharedY }: Figure, numbers: Numbers, id: string, widest = Infinity): Drawn[] {
  const shared = sharedY && !panels[0].y.categories ? endsOf(panels, 1) : undefined;
  return panels.map((panel, index) => {
    const own = panel.isDiagram ? panel : { ...panel, width: Math.min(widest, panel.width) };
    return drawPanel(own, shared ?? endsOf([panel], 1), numbers, `${id}-${index}`);
  });
}

/** 18 by 12 pixels. */
export function drawSwatch({ ink, as }: LegendEntry, id: string): Markup {
  if (as === "fill") return filled("M2 0H16V12H2z", ink, id);
  const line = markup`<path d="M0 6h18" stroke="${ink.colour}" stroke-width="1.6" stroke-dasharray="${dashesOf(ink) || "none"}"/>`;
  const symbol = markup`<path d="M9 6${shapeOf(ink)}" fill="${ink.colour}"/>`;
  return markup`${as !== "symbol" && line}${as !== "line" && symbol}`;
}
