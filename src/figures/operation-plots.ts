import { groupBy } from "../basics/memo.js";
import { clamp, extent, sum } from "../basics/numbers.js";
import { labelOf } from "../tables/paper/labels.js";
import type { PointDispatch } from "../tables/point-view.js";
import { dayAndMonth, handyUnit, MONTH_NAMES } from "../tables/words/numbers.js";
import type { Figure, Layer, LegendEntry, Panel, Spot } from "./chart.js";
import { FULL_WIDTH, piled } from "./chart.js";
import type { Style } from "./marks.js";
import { inkOf } from "./marks.js";
import { RULE } from "./risk-plots.js";

export const sumOf = ({ steps }: PointDispatch, flows: PointDispatch["flows"]): number[] =>
  steps.map((_, step) => flows.reduce((total, { kw }) => total + kw[step], 0));

export const demandsOf = (style: Style, { flows }: PointDispatch, carrier?: string) =>
  flows.filter(
    (flow) =>
      style.sections[flow.component] === "demands" &&
      flow.direction === "in" &&
      flow.carrier === (carrier ?? flow.carrier),
  );

export const demandedCarriers = (style: Style, running: PointDispatch): string[] => [
  ...new Set(
    demandsOf(style, running)
      .filter(({ kw }) => kw.some((power) => power > 0))
      .map(({ carrier }) => carrier),
  ),
];

/** What each component gives of a carrier, or takes, over all its sites and models. */
export function byComponent(style: Style, running: PointDispatch, carrier: string, direction: "in" | "out") {
  const flows = running.flows.filter((flow) => flow.carrier === carrier && flow.direction === direction);
  const all = [...groupBy(flows, ({ component, mode }) => (mode === "unmet" ? mode : component))].map(
    ([name, own]) => ({ name, kw: sumOf(running, own) }),
  );
  // The site's own plant and its demands lie next to the axis.
  const rank = (name: string) => ["demands", "renewables", "converters", "stores"].indexOf(style.sections[name]) >>> 0;
  return all.filter(({ kw }) => kw.some((power) => Math.abs(power) > 1e-6)).sort((a, b) => rank(a.name) - rank(b.name));
}

export const legendFor = (style: Style, names: readonly string[]): LegendEntry[] =>
  [...new Set(names)].map((name) => ({ name: labelOf(style, "component", name), ink: inkOf(style, name), as: "fill" }));
export const halfOrFull = (count: number) => (count > 1 ? (FULL_WIDTH - 16) / 2 : FULL_WIDTH);

export function months(style: Style, running: PointDispatch, carriers: readonly string[]): Figure {
  const byMonth = [...groupBy(running.steps.keys(), (step) => running.steps[step].time.slice(0, 7))];
  const panels = carriers.map((carrier): Panel => {
    const demands = [...groupBy(demandsOf(style, running, carrier), ({ component }) => component)];
    const totals = demands
      .map(([, own]) => sumOf(running, own))
      .map((kw) => byMonth.map(([, steps]) => sum(steps.map((step) => kw[step] * running.steps[step].hours))));
    const { factor, name } = handyUnit("kWh", 10 * extent(totals.flat()).max);
    const layers = piled(totals).map(
      ({ from, to }, index): Layer => ({
        kind: "boxes",
        ink: inkOf(style, demands[index][0]),
        boxes: to.map((top, at) => [at + 0.1, at + 0.9, from[at] / factor, top / factor]),
      }),
    );
    const ticks = byMonth.map(
      ([month], at) =>
        [at + 0.5, MONTH_NAMES[Number(month.slice(5)) - 1].slice(0, carriers.length > 1 ? 1 : 3)] as const,
    );
    return {
      title: labelOf(style, "carrier", carrier),
      width: halfOrFull(carriers.length),
      height: 130,
      x: { title: "", ends: [0, byMonth.length], ticks },
      y: { title: `${name} a month`, hasZero: true },
      layers,
    };
  });
  return {
    panels,
    columns: 2,
    legend: legendFor(
      style,
      carriers.flatMap((carrier) => demandsOf(style, running, carrier).map(({ component }) => component)),
    ),
  };
}

const BINS = 110;

/** The load from its highest down, and what serves it. Where more is supplied than the load, each source has its share. */
export function durationCurves(style: Style, running: PointDispatch, carriers: readonly string[]): Figure {
  const named: string[] = [];
  const panels = carriers.map((carrier): Panel => {
    const load = sumOf(running, demandsOf(style, running, carrier));
    const sources = byComponent(style, running, carrier, "out");
    const order = [...load.keys()].sort((a, b) => load[b] - load[a]);
    const hoursOf = (step: number) => running.steps[step].hours * running.steps[step].weight;
    const all = sum(order.map(hoursOf));
    const [edges, places, energies] = [[0], [] as Spot[], sources.map(() => [0])];
    let elapsed = 0;
    for (const [rank, step] of order.entries()) {
      if (elapsed === edges.at(-1)) places.push([elapsed, load[step]]);
      const supplied = sum(sources.map(({ kw }) => kw[step])) || 1;
      for (const [index, { kw }] of sources.entries())
        energies[index][edges.length - 1] += (hoursOf(step) * Math.max(0, load[step]) * kw[step]) / supplied;
      elapsed += hoursOf(step);
      if (elapsed - edges[edges.length - 1] < all / BINS && rank < order.length - 1) continue;
      edges.push(elapsed);
      for (const own of energies) own.push(0);
    }
    places.push([all, load[order[order.length - 1]]]);
    const means = energies.map((own) => own.slice(0, -1).map((kwh, bin) => kwh / (edges[bin + 1] - edges[bin])));
    named.push(...sources.map(({ name }) => name));
    const bands = piled(means).map(
      (band, index): Layer => ({ kind: "band", ink: inkOf(style, sources[index].name), edges, ...band }),
    );
    return {
      title: labelOf(style, "carrier", carrier),
      width: halfOrFull(carriers.length),
      height: 160,
      x: { title: "Hours with at least this load", isTight: true },
      y: { title: "kW", hasZero: true },
      layers: [...bands, { kind: "line", ink: RULE, places }],
    };
  });
  return { panels, columns: 2, legend: [{ name: "Load", ink: RULE, as: "line" }, ...legendFor(style, named)] };
}

export function yearMap(style: Style, running: PointDispatch, carriers: readonly string[]): Figure {
  const { steps } = running;
  const dates = [...new Set(steps.map(({ time }) => time.slice(0, 10)))];
  const columnOf = new Map(dates.map((date, index) => [date, index]));
  const rows = Math.round(clamp(24 / steps[0].hours, 1, 24));
  const ticks = dates.flatMap((date, at) =>
    dates.length < 70
      ? at % 7 === 0
        ? [[at + 0.5, dayAndMonth(date)] as const]
        : []
      : date.endsWith("-15")
        ? [[at, MONTH_NAMES[Number(date.slice(5, 7)) - 1].slice(0, 3)] as const]
        : [],
  );
  const panels = carriers.map((carrier): Panel => {
    const [values, counts] = [0, 0].map(() => new Array<number>(rows * dates.length).fill(0));
    for (const [step, kw] of sumOf(running, demandsOf(style, running, carrier)).entries()) {
      const { time } = steps[step];
      const cell =
        Math.floor((Number(time.slice(11, 13)) * rows) / 24) * dates.length + (columnOf.get(time.slice(0, 10)) ?? 0);
      values[cell] += (kw - values[cell]) / ++counts[cell];
    }
    const { min, max } = extent(values);
    return {
      width: FULL_WIDTH,
      height: 110,
      x: { title: "", ends: [0, dates.length], ticks },
      y: { title: "Hour of the day", ends: [0, 24], ticks: [0, 6, 12, 18, 24].map((hour) => [hour, String(hour)]) },
      shade: { title: `${labelOf(style, "carrier", carrier)} (kW)`, ends: [min, max] },
      layers: [
        {
          kind: "shades",
          columns: dates.length,
          cell: [1, 24 / rows],
          values: values.map((kw, cell) => (counts[cell] > 0 ? kw : Number.NaN)),
        },
      ],
    };
  });
  return { panels, columns: 1 };
}
