import { groupBy } from "../basics/memo.js";
import { extent, sum } from "../basics/numbers.js";
import type { Style } from "../figures/marks.js";
import { labelOf } from "../tables/paper/labels.js";
import type { DayView } from "../tables/sample-days.js";
import { axisOver, chart, colourOf, legend } from "./chart.js";
import { type Content, html } from "./html.js";

/** Each flow as a band between two staircases: supply piled above zero, and use below it. */
function bandsOf({ flows, hours }: DayView) {
  const piles = [hours.map(() => 0), hours.map(() => 0)];
  return flows.map(({ component, kw }) => {
    const side = Number(sum(kw) < 0);
    const from = piles[side];
    piles[side] = from.map((height, step) => height + kw[step]);
    return { component, from, to: piles[side] };
  });
}

export function dispatchFigures(views: readonly DayView[], style: Style): Content {
  return [...groupBy(views, ({ carrier }) => carrier)].map(([carrier, days]) => {
    const bands = days.map(bandsOf);
    const { min, max } = extent([0, ...bands.flat().flatMap(({ to }) => to)]);
    const up = axisOver(`${labelOf(style, "carrier", carrier)} (kW)`, [min, max]);
    const panels = days.map(({ day, hours }, index) => {
      if (index > 0 && bands[index].length === 0) return false;
      const edges = [0];
      for (const length of hours) edges.push(edges[edges.length - 1] + length);
      const across = { title: `${day} (h)`, min: 0, max: Math.max(24, sum(hours)), marks: [0, 6, 12, 18, 24] };
      return chart([330, 190], across, up, (x, y) =>
        bands[index].map(({ component, from, to }) => {
          const out = to.map((kw, step) => `V${y(kw)}H${x(edges[step + 1])}`);
          const back = from.map((kw, step) => `V${y(kw)}H${x(edges[step])}`).reverse();
          return html`<path fill="${colourOf(style, component)}" d="M${x(0)} ${y(from[0])}${out.join("")}${back.join("")}Z"/>`;
        }),
      );
    });
    const components = [...new Set(bands.flat().map(({ component }) => component))];
    return html`<figure class="dispatch"><div class="panels">${panels}</div>${legend(components.map((name) => [labelOf(style, "component", name), colourOf(style, name)]))}<figcaption>Dispatch of ${labelOf(style, "carrier", carrier)}${panels.filter(Boolean).length > 2 && " on its busiest day, a middling one and its quietest"}. Supply is above zero, and use below.</figcaption></figure>`;
  });
}
