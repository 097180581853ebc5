// How much each converter runs, and how well; and how often each store is cycled.

import { range, sum } from "../../basics/numbers.js";
import type { Converter, Store } from "../system/components.js";
import { ownerKey } from "../system/flows.js";
import { magnitudeOf } from "../system/magnitude.js";
import type { CostedPlan } from "../system/plan.js";
import { yearlyEnergy } from "../system/weighting.js";
import { fewestUnits, startsOf } from "./accounts.js";

export interface OperatingStatistics {
  /** Both are added up over its units. */
  readonly runningHours: number;
  readonly starts: number;
  readonly fullLoadHours?: number;
  readonly efficiency?: number;
}

/** By year. */
export function statisticsOf(costed: CostedPlan, converter: Converter): OperatingStatistics[] {
  const { system, plan } = costed;
  const { timeline } = system;
  const { asset, modes, availability } = converter;
  const { size } = plan.sizes[asset.id];
  const output = modes
    .map(({ rated }) => plan.flows[rated.flow.id])
    .reduce((total, own) => total.map((power, step) => power + own[step]));
  const noise = 1e-7 * magnitudeOf(system);
  const running =
    plan.running.get(asset) ??
    output.map((power, step) => fewestUnits(power, noise, plan.sizes[asset.id], availability[step]));
  const startsAnHour = startsOf(system, plan, asset, running).map((count, step) => count / timeline.steps[step].hours);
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

/** By year. With a `cycle_life`, it has the years that it would last if it were always used so. */
export function cyclesOf(
  { system, plan }: CostedPlan,
  { asset, discharge }: Store,
): { cycles: number; life?: number }[] {
  const { timeline, scenario } = system;
  const { cycle_life: most, life = Infinity } = scenario.value.stores?.[asset.component] ?? {};
  return yearlyEnergy(timeline, plan.flows[discharge.flow.id]).map((kwh) => {
    const cycles = kwh > 1e-9 * magnitudeOf(system) ? kwh / plan.sizes[asset.id].size : 0;
    return { cycles, life: most && Math.min(life, (most * timeline.yearShare) / cycles) };
  });
}
