// How much each converter runs, and how well.

import { range, sum } from "../../basics/numbers.js";
import { stepBefore } from "../../days/timeline.js";
import type { Converter } from "../system/components.js";
import { ownerKey } from "../system/flows.js";
import type { CostedPlan } from "../system/plan.js";
import { yearlyEnergy } from "./accounts.js";
import { magnitudeOf } from "./magnitude.js";

export interface Duty {
  /** Both are added up over its units. */
  readonly runningHours: number;
  readonly starts: number;
  readonly fullLoadHours?: number;
  readonly efficiency?: number;
}

/** Without on/off rules, the units that run are the fewest that can give the output. */
function unitsRunning(
  { system, plan }: CostedPlan,
  { asset, availability }: Converter,
  output: Float64Array,
): Float64Array {
  const { size, units } = plan.sizes[asset.id];
  const noise = 1e-7 * magnitudeOf(system);
  const needed = (power: number, step: number) =>
    power > noise ? Math.max(1, Math.ceil(((power - noise) * units) / (size * availability[step]))) : 0;
  return plan.running.get(asset) ?? output.map(needed);
}

/** By year. */
export function dutyOf(costed: CostedPlan, converter: Converter): Duty[] {
  const { system, plan } = costed;
  const { timeline } = system;
  const { asset, modes, wasRunning } = converter;
  const { size, units } = plan.sizes[asset.id];
  const output = Float64Array.from(timeline.steps, ({ index }) =>
    sum(modes.map(({ rated }) => plan.flows[rated.flow.id][index])),
  );
  const running = unitsRunning(costed, converter, output);
  const startsAnHour = Float64Array.from(timeline.steps, (step) => {
    const before = stepBefore(step, timeline.typical);
    return Math.max(0, running[step.index] - (before ? running[before.index] : wasRunning ? units : 0)) / step.hours;
  });
  const [hours, starts, given] = [running, startsAnHour, output].map((amounts) => yearlyEnergy(timeline, amounts));

  // What an add-on takes never leaves the unit.
  const inputs = modes.map(({ input }) => input);
  const energies = system.flows
    .filter((flow) => ownerKey(flow) === ownerKey(asset))
    .map((flow) => ({ flow, kwh: yearlyEnergy(timeline, plan.flows[flow.id]) }));
  return range(timeline.years).map((year) => {
    const taken = sum(energies.map(({ flow, kwh }) => (inputs.includes(flow) ? kwh[year] : 0)));
    const net = sum(energies.map(({ flow, kwh }) => (flow.direction === "out" ? kwh[year] : -kwh[year]))) + taken;
    return {
      runningHours: hours[year],
      starts: starts[year],
      fullLoadHours: size < Infinity ? given[year] / size : undefined,
      efficiency: hours[year] > 0 && taken > 0 ? net / taken : undefined,
    };
  });
}
