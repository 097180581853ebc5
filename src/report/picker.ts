// A front whose points can be picked to see them in full.

import { groupBy } from "../basics/memo.js";
import type { Style } from "../figures/marks.js";
import { COLOURS } from "../figures/palette.js";
import { labelOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { type PointRef, rowsAt } from "./chapter.js";
import { axisOver, chart, legend } from "./chart.js";
import { designBlock } from "./design.js";
import { type Content, html } from "./html.js";
import { metricName, showMetric } from "./words.js";

/** Each panel adds some 20 kB to the page. */
const MOST_PANELS = 250;

const figureAt = (ref: PointRef, name: string) => rowsAt(ref, "metrics").find(({ metric }) => metric === name) ?? {};

function frontChart(
  refs: readonly PointRef[],
  names: readonly string[],
  objectives: readonly string[],
  joined: boolean,
  style: Style,
): Content {
  const places = refs.map((ref, index) => ({
    index,
    variant: ref.variant,
    at: objectives.map((name) => figureAt(ref, name).value),
  }));
  const drawn = places.filter(({ at }) => at.every((value) => typeof value === "number"));
  if (drawn.length === 0) return false;
  const [up, across] = objectives.map((name, k) =>
    axisOver(
      withUnitInBrackets({ label: metricName(style, name), unit: String(figureAt(refs[0], name).unit ?? "") }),
      drawn.map(({ at }) => Number(at[k])),
    ),
  );
  const fronts = [...groupBy(drawn, ({ variant }) => variant)].map(([variant, own], index) => ({
    variant,
    own,
    colour: COLOURS[index % COLOURS.length],
  }));
  const plot = chart([480, 310], across, up, (x, y) =>
    fronts.map(({ own, colour }) => [
      joined &&
        html`<polyline fill="none" stroke="${colour}" points="${own.map(({ at }) => `${x(Number(at[1]))},${y(Number(at[0]))} `)}"/>`,
      own.map(
        ({ index, at }) =>
          html`<circle data-pick="${index}" class="${index === 0 && "picked"}" cx="${x(Number(at[1]))}" cy="${y(Number(at[0]))}" r="5" fill="${colour}"><title>${names[index]}</title></circle>`,
      ),
    ]),
  );
  return html`<figure>${plot}${fronts.length > 1 && legend(fronts.map(({ variant, colour }) => [labelOf(style, "variant", variant), colour]))}</figure>`;
}

/** A stage's points, as a front if it has one, of which the reader picks one to see in full. */
export function pickerBlock(all: readonly PointRef[], style: Style): Content {
  if (all.length === 1) return designBlock(all[0], style);
  const stride = Math.ceil(all.length / MOST_PANELS);
  const refs = all.filter((_, index) => index % stride === 0);
  const [first = "cost", ...others] = all[0].chapter.settings.objectives ?? [];
  const severalVariants = refs.some(({ variant }) => variant !== refs[0].variant);
  const names = refs.map((ref) => {
    const figures = [first, ...others].map((name) => showMetric(figureAt(ref, name)));
    return `${severalVariants ? `${labelOf(style, "variant", ref.variant)}, point` : "Point"} ${ref.point}: ${figures.join(", ")}`;
  });
  return html`<div class="picker"><div class="beside">${others.map((other) => frontChart(refs, names, [first, other], others.length === 1, style))}</div>${stride > 1 && html`<p class="note">One point in ${stride} is shown. The downloads hold all.</p>`}<p class="screen-only"><label>Pick a point${others.length > 0 && " on the front, or here"}: <select>${names.map((name, index) => html`<option value="${index}">${name}</option>`)}</select></label></p>${refs.map((ref, index) => html`<div data-panel="${index}" ${index > 0 && "hidden"}><h3>${names[index]}</h3>${designBlock(ref, style)}</div>`)}</div>`;
}
