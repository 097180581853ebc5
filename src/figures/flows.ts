// The Sankey diagram.

import { type SankeyLink, type SankeyNode, sankey, sankeyLeft } from "d3-sankey";
import { groupBy, remember } from "../basics/memo.js";
import { clamp, extent, sum } from "../basics/numbers.js";
import { labelOf } from "../tables/paper/labels.js";
import type { PointView } from "../tables/point-view.js";
import type { Row } from "../tables/table.js";
import { inSentence } from "../tables/words/names.js";
import { handyUnit, Numbers } from "../tables/words/numbers.js";
import type { Figure, Layer } from "./chart.js";
import { FULL_WIDTH, onePanel } from "./chart.js";
import type { Style } from "./marks.js";
import { inkOf } from "./marks.js";

interface Place {
  readonly name: string;
  readonly colour: string;
}
interface Tint {
  readonly colour: string;
}
type Node = SankeyNode<Place, Tint>;
type Link = SankeyLink<Place, Tint>;

const CARRIER_COLOUR = "#1c2430";
/** Thinner than this share of the greatest flow, a band could not be seen. */
const THINNEST = 0.002;

/** Bands between components and carriers, over all sites. What a component both takes and gives is netted, but for trade. */
function linksOf(energy: readonly Row[], style: Style): Link[] {
  const places = new Map<string, Place>();
  const place = (kind: string, name: string, colour: string) =>
    remember(places, `${kind} ${name}`, () => ({ name, colour }));
  const sold = ({ component, direction }: Row) => style.sections[String(component)] === "markets" && direction === "in";
  const groups = groupBy(energy, (row) =>
    JSON.stringify([row.component, row.carrier, sold(row), row.mode === "unmet"]),
  );
  const links = [...groups.values()].map((rows): Link => {
    const [{ component, carrier, mode }] = rows;
    const given = sum(rows.map(({ kwh, direction }) => (direction === "out" ? 1 : -1) * Number(kwh)));
    const onlyLoses =
      energy.every((row) => row.component !== component || row.carrier === carrier) &&
      rows.some(({ direction }) => direction === "out") &&
      given < 0;
    const name =
      mode === "unmet"
        ? "Unmet"
        : `${labelOf(style, "component", component)}${sold(rows[0]) ? " (sold)" : onlyLoses ? " (losses)" : ""}`;
    const colour = inkOf(style, mode === "unmet" ? mode : component).colour;
    const ends = [
      place("component", name, colour),
      place("carrier", labelOf(style, "carrier", carrier), CARRIER_COLOUR),
    ];
    return { source: ends[Number(given < 0)], target: ends[Number(given >= 0)], value: Math.abs(given), colour };
  });
  const greatest = extent(links.map(({ value }) => value)).max;
  return withoutLoops(links.filter(({ value }) => value > THINNEST * greatest));
}

/** The diagram cannot go backwards, so a band that would close a loop ends at a second copy of its place. */
function withoutLoops(links: readonly Link[]): Link[] {
  const kept: Link[] = [];
  const leadsTo = (from: unknown, to: unknown): boolean =>
    from === to || kept.some(({ source, target }) => source === from && leadsTo(target, to));
  for (const link of links.toSorted((a, b) => b.value - a.value)) {
    const target = link.target as Place;
    kept.push(
      leadsTo(target, link.source)
        ? { ...link, target: { ...target, name: `Back to ${inSentence(target.name)}` } }
        : link,
    );
  }
  return kept;
}

/** Of a point's first year. Nothing, if nothing flows. */
export function flows(style: Style, view: PointView): Figure | undefined {
  const links = linksOf(
    view.rows("energy").filter(({ year }) => year === 1),
    style,
  );
  if (links.length === 0) return undefined;
  const nodes = [...new Set(links.flatMap(({ source, target }) => [source, target]))] as Node[];
  const [width, height] = [FULL_WIDTH, clamp(26 * nodes.length, 220, 620)];
  sankey<Place, Tint>()
    .nodeAlign(sankeyLeft)
    .nodeWidth(8)
    .nodePadding(30)
    .extent([
      [1, 16],
      [width - 1, height - 16],
    ])({ nodes, links });

  const { factor, name: unit } = handyUnit("kWh", extent(links.map(({ value }) => value)).max);
  const ribbons = links.map(
    ({ source, target, y0 = 0, y1 = 0, width: thick = 0, colour }): Layer => ({
      kind: "ribbon",
      ink: { colour, texture: 0 },
      from: [(source as Node).x1 ?? 0, y0],
      to: [(target as Node).x0 ?? 0, y1],
      width: thick,
    }),
  );
  const bars = nodes.flatMap(({ name, colour, value = 0, x0 = 0, x1 = 0, y0 = 0, y1 = 0 }): Layer[] => {
    const isLast = x1 > width - 20;
    const lines = [name, `${new Numbers(style.locale).rounded(value / factor)} ${unit}`];
    return [
      { kind: "boxes", ink: { colour, texture: 0 }, boxes: [[x0, x1, y0, Math.max(y1, y0 + 1)]] },
      ...lines.map(
        (text, line): Layer => ({
          kind: "words",
          text,
          anchor: isLast ? "end" : "start",
          at: [isLast ? x0 - 4 : x1 + 4, (y0 + y1) / 2 + 12 * line - 6],
        }),
      ),
    ];
  });
  const panel = {
    width,
    height,
    isDiagram: true,
    x: { title: "", ends: [0, width] as const },
    y: { title: "", ends: [0, height] as const, isReversed: true },
    layers: [...ribbons, ...bars],
  };
  return onePanel(panel);
}
