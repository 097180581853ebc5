// How large a system's numbers are, so that no tolerance need be a fixed number.
import { extent, sum } from "../../basics/numbers.js";
import type { System } from "./system.js";

/** A typical power in kW: the highest load or, with no load, the least of the limits that are stated. */
export function magnitudeOf({ demands, assets, markets, pathway }: System): number {
  if (pathway) return Math.max(...pathway.map(({ system }) => magnitudeOf(system)));
  const peaks = demands.flatMap(({ load }) => Object.values(extent(load)).map(Math.abs));
  const trades = markets.flatMap(({ buy, sell }) => [buy, sell].map((trade) => (trade ? extent(trade.max).max : 0)));
  const limits = [...assets.map(({ max }) => max), ...trades].filter((limit) => limit > 0 && limit < Infinity);
  return extent([0, ...peaks]).max || (limits.length > 0 ? extent(limits).min : 1);
}

const known = new WeakMap<System, Readonly<Record<string, number>>>();

/** For each metric, the difference that counts as none: a billionth of its least charge on a typical power. */
export function roundingOf(system: System): Readonly<Record<string, number>> {
  const rounding =
    known.get(system) ??
    Object.fromEntries([...system.metrics, ...system.sideTotals].map((name) => [name, leastOf(system, name)]));
  known.set(system, rounding);
  return rounding;
}

function leastOf(system: System, name: string): number {
  if (system.pathway) return sum(system.pathway.map((own) => (own.weights[name] ?? 1) * leastOf(own.system, name)));
  const { steps, yearShare } = system.timeline;
  const magnitude = magnitudeOf(system);
  const totals = [
    ...system.running.flatMap(({ metric, rate }) =>
      metric === name
        ? magnitude * steps.reduce((all, step) => all + Math.abs(rate[step.index]) * step.weight * step.hours, 0)
        : [],
    ),
    ...(name === "cost" && system.outages.length > 0 ? system.demands : []).map(({ lostLoad }) =>
      lostLoad ? 100 * magnitude * extent(lostLoad.rate).max : 0,
    ),
    ...system.standing.flatMap(({ metric, per, yearly }) =>
      metric === name ? Math.abs(yearly[0]) * yearShare * (per?.measure === "size" ? magnitude : 1) : [],
    ),
  ].filter((total) => total > 0);
  return totals.length > 0 ? 1e-9 * extent(totals).min : 0;
}

/** Few sites need more than this many times their highest load, or this many units. */
export const LIKELY_MAX_FACTOR = 16;
