import { listOf, type Path } from "../basics/tree.js";
import { faultAt } from "../scenario/scenario.js";
import type { ValueSpec } from "../tables/paper/keys.js";
import { labelOf, QUANTITY } from "../tables/paper/labels.js";
import type { Query } from "../tables/paper/query.js";
import type { Figure } from "./chart.js";
import type { FigureSpec } from "./keys.js";
import { type Mark, marksOf, type Style } from "./marks.js";
import { bars, dispatch, front, heatMap, lines } from "./plots.js";
import { POINT_KINDS, pointFigure } from "./point-figures.js";
import { histogram, tornado } from "./risk-plots.js";

const MOST_PANELS = 48;

const TAKES: Record<FigureSpec["kind"], readonly string[]> = {
  front: ["x", "y", "colour", "connect", "axis_title"],
  lines: ["x", "y", "colour", "from_zero", "axis_title"],
  bars: ["x", "y", "colour", "axis_title"],
  heatmap: ["x", "y", "shade"],
  dispatch: ["carrier"],
  tornado: ["x"],
  histogram: ["x"],
  ...POINT_KINDS,
};

/** A tornado `asChange` shows each end against the unchanged case. */
export function layOutFigure(query: Query, spec: FigureSpec & { asChange?: boolean }, style: Style): Figure {
  const { source, path } = query;
  const stray = Object.values(TAKES)
    .flat()
    .find((key) => key in spec && !TAKES[spec.kind].includes(key));
  if (stray) throw faultAt(source, [...path, stray], `is not used by a figure of kind ${spec.kind}. Remove it.`);
  const sheet = layOut(query, spec, style);
  if (sheet.panels.length <= MOST_PANELS) return sheet;
  throw faultAt(
    source,
    path,
    `would have ${sheet.panels.length} panels, and the limit is ${MOST_PANELS}. Narrow it with "where", by date for example.`,
  );
}

function layOut(query: Query, spec: FigureSpec & { asChange?: boolean }, style: Style): Figure {
  if (spec.kind in POINT_KINDS) return pointFigure(query, spec, spec.kind as keyof typeof POINT_KINDS, style);
  const { source, path } = query;
  const key = (name: "x" | "y" | "carrier") => {
    const stated = spec[name];
    if (typeof stated === "string") return stated;
    throw faultAt(
      source,
      [...path, name],
      `must be ${name === "carrier" ? "the name of a carrier" : "a key, such as variant or point"}, in a figure of kind ${spec.kind}.`,
    );
  };
  const values = (name: "x" | "y" | "shade") => {
    const stated = spec[name];
    if (typeof stated !== "object")
      throw faultAt(
        source,
        [...path, name],
        `must be a value, such as {metric: cost}, in a figure of kind ${spec.kind}.`,
      );
    return listOf(stated).map((value, index): [ValueSpec, Path] => [
      value,
      Array.isArray(stated) ? [...path, name, index] : [...path, name],
    ]);
  };
  const marks = (own: [ValueSpec, Path][], keys: readonly string[]) => {
    const found = marksOf(style, query, own, keys);
    if (found.length === 0) throw faultAt(source, own[0][1], "has no numbers to draw. Choose another value.");
    return found;
  };
  const stated = {
    colour: listOf(spec.colour),
    panels: listOf(spec.panels),
    title: spec.axis_title,
    fromZero: spec.from_zero,
  };

  if (spec.kind === "dispatch") {
    const carrier = key("carrier");
    const power = { label: labelOf(style, "carrier", carrier), table: "dispatch", where: { carrier } };
    const panels = [...new Set([...stated.panels, "date"])];
    return dispatch(
      style,
      marks([[power, path]], [...panels, "time", "hour", "hours", "component", "direction"]),
      panels,
    );
  }
  if (spec.kind === "tornado") {
    const [[value, at]] = values("x");
    const keys = [...stated.panels, "input", "by", "low", "high", "at_low", "at_high"];
    return tornado(
      style,
      marks([[{ ...value, table: "swings", column: "unchanged" }, at]], keys),
      stated.panels,
      value.times ?? 1,
      spec.asChange,
    );
  }
  if (spec.kind === "histogram") {
    const [[value, at]] = values("x");
    return histogram(style, marks([[{ table: "draws", ...value }, at]], [...stated.panels, "draw"]), stated.panels);
  }
  if (spec.kind === "heatmap") {
    const shades = values("shade");
    const panels = shades.length > 1 ? [...new Set([...stated.panels, QUANTITY])] : stated.panels;
    return heatMap(style, marks(shades, [key("x"), key("y"), ...panels]), key("x"), key("y"), { ...stated, panels });
  }

  const pointKeys = ["stage", "variant", "point"];
  const ups = values("y");
  const found = marks(ups, [...(spec.kind === "front" ? pointKeys : [key("x")]), ...stated.colour, ...stated.panels]);
  const several = (name: string) =>
    new Set(found.map(({ keys }) => keys[name])).size > 1 &&
    ![...stated.colour, ...stated.panels, spec.x].includes(name);
  // Values in different units never share an axis.
  const apart = several(QUANTITY) && (stated.colour.length > 0 || new Set(found.map(({ of }) => of.unit)).size > 1);
  const implied = [...(spec.kind === "front" ? ["stage", "variant"] : []), ...(apart ? [] : [QUANTITY])].filter(
    several,
  );
  const arrangement = {
    ...stated,
    colour: [...stated.colour, ...implied],
    panels: apart ? [...stated.panels, QUANTITY] : stated.panels,
  };
  if (!arrangement.panels.includes(QUANTITY) && new Set(found.map(({ of }) => of.unit)).size > 1) {
    throw faultAt(source, [...path, "y"], "mixes units on one axis. Add panels: quantity.");
  }
  if (spec.kind !== "front") return (spec.kind === "lines" ? lines : bars)(style, found, key("x"), arrangement);

  const pointOf = ({ keys }: Mark) => JSON.stringify(pointKeys.map((name) => keys[name]));
  const across = new Map(marks(values("x"), pointKeys).map((mark) => [pointOf(mark), mark]));
  return front(style, found, (mark) => across.get(pointOf(mark)), arrangement, spec.connect ?? true);
}
