// The Sankey diagram.

import { type SankeyLink, type SankeyNode, sankey, sankeyLeft, sankeyLinkHorizontal } from "d3-sankey";
import { groupBy, remember } from "../basics/memo.js";
import { extent, showNumber, sum } from "../basics/numbers.js";
import type { Style } from "../figures/marks.js";
import { labelOf } from "../tables/paper/labels.js";
import type { Row } from "../tables/table.js";
import { colourOf, pixels } from "./chart.js";
import { type Content, html } from "./html.js";

interface Place {
  readonly name: string;
  readonly colour: string;
}
interface Tint {
  readonly colour: string;
}
type Link = SankeyLink<Place, Tint>;

const CARRIER_COLOUR = "#1c2430";
/** Thinner than this share of the greatest flow, a band could not be seen. */
const THINNEST = 0.002;

/** Bands between components and carriers, over all sites. What a component both takes and gives is netted, but for trade. */
function linksOf(energy: readonly Row[], markets: readonly string[], style: Style): Link[] {
  const places = new Map<string, Place>();
  const place = (kind: string, name: string, colour: string) =>
    remember(places, `${kind} ${name}`, () => ({ name, colour }));
  const sold = ({ component, direction }: Row) => markets.includes(String(component)) && direction === "in";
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
        ? "unmet"
        : `${labelOf(style, "component", component)}${sold(rows[0]) ? " (sold)" : onlyLoses ? " (losses)" : ""}`;
    const colour = colourOf(style, mode === "unmet" ? mode : component);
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
    kept.push(leadsTo(target, link.source) ? { ...link, target: { ...target, name: `back to ${target.name}` } } : link);
  }
  return kept;
}

/** A Sankey diagram of one point's rows of `energy`. */
export function flowDiagram(energy: readonly Row[], markets: readonly string[], style: Style, period: string): Content {
  const links = linksOf(energy, markets, style);
  if (links.length === 0) return false;
  const nodes = [...new Set(links.flatMap(({ source, target }) => [source, target]))] as SankeyNode<Place, Tint>[];
  const [width, height] = [920, Math.max(300, 30 * nodes.length)];
  sankey<Place, Tint>()
    .nodeAlign(sankeyLeft)
    .nodeWidth(10)
    .nodePadding(30)
    .extent([
      [1, 16],
      [width - 1, height - 16],
    ])({ nodes, links });
  const [divisor, unit] = extent(links.map(({ value }) => value)).max >= 1e5 ? [1000, "MWh"] : [1, "kWh"];
  const bands = links.map(
    (link) =>
      html`<path d="${sankeyLinkHorizontal()(link)?.replace(/(\.\d)\d+/g, "$1")}" stroke="${link.colour}" stroke-width="${pixels(Math.max(1, link.width ?? 0))}"/>`,
  );
  const bars = nodes.map(({ name, colour, value = 0, x0 = 0, x1 = 0, y0 = 0, y1 = 0 }) => {
    const last = x1 > width - 20;
    const [x, y] = [pixels(last ? x0 - 5 : x1 + 5), pixels((y0 + y1) / 2)];
    return html`<rect x="${pixels(x0)}" y="${pixels(y0)}" width="10" height="${pixels(Math.max(1, y1 - y0))}" fill="${colour}"/><text class="${last ? "end" : "start"}" x="${x}" y="${y - 2}">${name}<tspan x="${x}" dy="13">${showNumber(value / divisor)}</tspan></text>`;
  });
  return html`<figure><div class="scroll"><svg class="chart flows" viewBox="0 0 ${width} ${height}"><g fill="none" stroke-opacity=".4">${bands}</g>${bars}</svg></div><figcaption>Energy flows in ${unit} ${period}. A converter shows the greater of what it takes and what it gives.</figcaption></figure>`;
}
