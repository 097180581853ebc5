// What one more kW of each demand adds to the objective, from the duals of every row that it stands in.

import type { Equations } from "../formulate/equations.js";
import { calendarOf, stepsFrom } from "../system/outage-calendar.js";
import type { Outage } from "../system/rules.js";

/** A solution's duals, and what a column would cost if it were not in this row. */
export interface Duals {
  readonly rows: Float64Array;
  costBeside(column: number, row: number, coefficient: number): number;
}

/** For each demand and step, by its balance, its right to go unmet and any constraint. */
export function loadPrices({ system, steps, balances, flows, loads }: Equations, duals: Duals): Float64Array[] {
  return system.demands.map(({ flow, unmet }) => {
    const first = [...balances].find(([{ use }]) => use.includes(flow))?.[1] ?? 0;
    const [unserved, taken] = [unmet && flows.get(unmet), loads.get(flow)];
    return Float64Array.from(steps, (step) => {
      const row = first + step.index;
      const toShed = unserved ? duals.costBeside(unserved(step)[0][0], row, 1) : Infinity;
      return Math.min(duals.rows[row], toShed) + (taken ? duals.costBeside(taken.column(step), row, -1) : 0);
    });
  });
}

/** Adds what the load costs by having to be carried through the outages. */
export function addOutagePrices(equations: Equations, duals: Duals, prices: readonly Float64Array[]): void {
  const { system, events, cuts } = equations;
  if (events.length === 0) return;
  const { demands, timeline } = calendarOf(system);
  const modelled = Int32Array.from(system.timeline.moments(), ({ step }) => step.index);
  const add = ({ hours, isWaived }: Outage, start: number, byLoad: readonly Float64Array[], factor: number) => {
    const { indices } = stepsFrom(timeline, start, hours);
    for (const [index, { critical, load, lostLoad }] of demands.entries())
      for (const [offset, step] of isWaived && !lostLoad ? [] : indices.entries())
        if (critical[step] > 0 && load[step] >= 0)
          prices[index][modelled[step]] += factor * critical[step] * byLoad[index][offset];
  };
  for (const { outage, start, equations: own } of events) add(outage, start, loadPrices(own, duals), 1);
  for (const { outage, cut, row } of cuts)
    if (duals.rows[row] !== 0) add(outage, cut.start, cut.byLoad, -duals.rows[row]);
}
