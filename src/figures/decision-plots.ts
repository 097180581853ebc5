// Survival of outages, near-optimal ranges, and what it costs to cut an impact.

import { groupBy } from "../basics/memo.js";
import { extent } from "../basics/numbers.js";
import { showOwner } from "../model/system/flows.js";
import { signOf } from "../study/optimise/case/limits.js";
import { labelOf, withUnitInBrackets } from "../tables/paper/labels.js";
import { pointKey } from "../tables/paper/sources.js";
import type { PointView } from "../tables/point-view.js";
import type { Row } from "../tables/table.js";
import { inSentence } from "../tables/words/names.js";
import { handyUnit } from "../tables/words/numbers.js";
import { type Figure, type Layer, onePanel, type Panel } from "./chart.js";
import { inkAt, inkOf, type Style } from "./marks.js";
import { RULE } from "./risk-plots.js";

/** A line for each design, from rows of `survival`. */
export function survival(style: Style, rows: readonly Row[]): Figure {
  const designs = [...groupBy(rows, pointKey).values()];
  const by = ["variant", "point"].filter((key) => new Set(rows.map((row) => row[key])).size > 1);
  const layers = designs.map(
    (own, index): Layer => ({
      kind: "line",
      ink: inkAt(index),
      places: [[0, 100], ...own.map(({ hours, share }) => [Number(hours), 100 * Number(share)] as const)],
    }),
  );
  const nameOf = (row: Row) =>
    by.map((key) => (key === "point" ? `Design ${row.point}` : labelOf(style, key, row[key]))).join(", ");
  return onePanel(
    {
      width: 560,
      height: 180,
      x: { title: "Length of the outage (h)", isTight: true },
      y: { title: "Chance of lasting (%)", ends: [0, 100] },
      layers,
    },
    designs.length > 1 ? designs.map(([row], index) => ({ name: nameOf(row), ink: inkAt(index), as: "line" })) : [],
  );
}

export const ownerName = (style: Style, { component, model, site }: Row): string =>
  showOwner({ component: labelOf(style, "component", component), model, site: site && labelOf(style, "site", site) });

/** A bar from the least to the greatest of each size, with a panel for each unit, from rows of `ranges`. */
export function ranges(style: Style, rows: readonly Row[]): Figure {
  const several = new Set(rows.map(({ variant }) => variant)).size > 1;
  const panels = [...groupBy(rows, ({ variant, unit }) => `${variant} ${unit}`).values()].map(
    (own): Panel => ({
      title: several ? labelOf(style, "variant", own[0].variant) : undefined,
      width: 560,
      height: 26 * own.length,
      x: { title: `Size (${handyUnit(String(own[0].unit), 0).name})`, hasZero: true },
      y: {
        title: "",
        categories: own.map(
          (row) => `${ownerName(style, row)}${row.least === null || row.greatest === null ? " (open-ended)" : ""}`,
        ),
        isReversed: true,
      },
      layers: [
        ...own.map(
          ({ component, least, best, greatest }, at): Layer => ({
            kind: "boxes",
            ink: inkOf(style, component),
            boxes: [[Number(least ?? best), Number(greatest ?? best), at + 0.2, at + 0.8]],
          }),
        ),
        { kind: "symbols", ink: { ...RULE, texture: 3 }, places: own.map(({ best }, at) => [Number(best), at + 0.5]) },
      ],
    }),
  );
  return { panels, columns: 1, legend: [{ name: "The best design", ink: { ...RULE, texture: 3 }, as: "symbol" }] };
}

/** Each point of a front against its first: how much of one metric it saves, for how much more of another. */
export function abatement(style: Style, views: readonly PointView[], paid: string, saved: string): Figure {
  const [[first], [givenUp, gained]] = [views, sidesOfTrade(style, paid, saved)];
  const changes = [paid, saved].map((metric) =>
    views.map((view) => signOf(metric) * (Number(view.metric(metric)) - Number(first.metric(metric)))),
  );
  const [up, across] = [paid, saved].map((metric, index) =>
    handyUnit(first.unitOf(metric), extent(changes[index].map(Math.abs)).max),
  );
  const places = views.map((_, at) => [-changes[1][at] / across.factor + 0, changes[0][at] / up.factor] as const);
  const numbered = (views.length <= 15 ? places : []).map(
    (at, index): Layer => ({ kind: "words", at, text: String(views[index].point), isAbove: true }),
  );
  return onePanel({
    width: 560,
    height: 190,
    x: { title: withUnitInBrackets({ label: gained, unit: across.name }) },
    y: { title: withUnitInBrackets({ label: givenUp, unit: up.name }) },
    layers: [{ kind: "line", ink: inkAt(0), places }, { kind: "symbols", ink: inkAt(0), places }, ...numbered],
  });
}

/** What a later point of a front gives up, and what it gains. */
export function sidesOfTrade(style: Style, paid: string, saved: string): [string, string] {
  const [one, other] = [paid, saved].map((metric) => inSentence(labelOf(style, "metric", metric)));
  return [signOf(paid) > 0 ? `Extra ${one}` : `Loss of ${one}`, `Further ${other}${signOf(saved) > 0 ? " saved" : ""}`];
}
