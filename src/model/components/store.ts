import type { StoreSpec } from "../../scenario/schema/components.js";
import { scaled } from "../../solver/problem.js";
import type { Equations, Variables } from "../equations.js";
import { describeEquipment } from "../equipment.js";
import type { Parts } from "../parts.js";
import { levelsThroughCalendar, levelsWithinPeriods } from "../rules/levels.js";
import { withinSize } from "../rules/sizing.js";
import type { Asset, Flow, Owner } from "../system.js";

export interface Transfer {
  readonly flow: Flow;
  readonly efficiency: Float64Array;
  readonly max: Float64Array;
  /** kW per kWh of size. */
  readonly rate: number | undefined;
}

export interface Store {
  readonly asset: Asset;
  readonly charge: Transfer;
  readonly discharge: Transfer;
  readonly loss: number;
  /** Shares of size. `start` and `end` apply only in calendar order, and are left out otherwise. */
  readonly level: {
    readonly min: number;
    readonly max: number;
    readonly start?: number;
    readonly carried?: boolean;
    readonly end?: { min: number; max: number };
  };
}

export function describeStore(parts: Parts, name: string, spec: StoreSpec): Store[] {
  const path = ["stores", name];
  const carrier = parts.carrier(spec.carrier, [...path, "carrier"]);
  const level = levelLimits(parts, name, spec);
  const transfer = (owner: Owner, side: "charge" | "discharge"): Transfer => ({
    flow: parts.flow(owner, carrier, side === "charge" ? "in" : "out"),
    efficiency: parts.values(spec[side]?.efficiency ?? 1, [...path, side, "efficiency"], { above: 0, max: 1 }),
    max: parts.limit(spec[side]?.max, [...path, side, "max"]),
    rate: spec[side]?.rate,
  });
  return parts.owners(path, spec.sites, [carrier]).map((owner) => {
    const [charge, discharge] = [transfer(owner, "charge"), transfer(owner, "discharge")];
    const volume = volumePerKwh(parts, name, spec);
    const asset = describeEquipment(parts, {
      owner,
      path,
      spec,
      size: spec.size,
      unit: "kWh",
      volume,
      inputs: [charge.flow],
      outputs: [discharge.flow],
    });
    return { asset, charge, discharge, loss: spec.loss ?? 0, level };
  });
}

function levelLimits(parts: Parts, name: string, spec: StoreSpec): Store["level"] {
  const path = ["stores", name, "level"];
  const { min = 0, max = 1, start } = spec.level ?? {};
  const end = spec.level?.end && { min: spec.level.end.min ?? min, max: spec.level.end.max ?? max };
  if (min > max) throw parts.fault(path, `has a min of ${min}, above its max of ${max}. Swap or correct them.`);
  if (start !== undefined && (start < min || start > max))
    throw parts.fault([...path, "start"], `must lie between level.min (${min}) and level.max (${max}).`);
  if (end && Math.max(min, end.min) > Math.min(max, end.max))
    throw parts.fault([...path, "end"], "leaves no level to end at. Widen it.");
  if (spec.size === "unlimited" && (min > 0 || max < 1 || start || end))
    throw parts.fault(path, "holds shares of a size, but the size is unlimited. Give it a size.");
  return parts.timeline.typical ? { min, max, carried: spec.carry_over } : { min, max, start, end };
}

function volumePerKwh(parts: Parts, name: string, { water }: StoreSpec): number | undefined {
  if (!water) return undefined;
  const { min_temperature: cold, max_temperature: hot, specific_heat = 4.186, density = 1000 } = water;
  if (hot <= cold) throw parts.fault(["stores", name, "water"], "needs a max_temperature above its min_temperature.");
  return 3600 / (specific_heat * density * (hot - cold));
}

export function storeEquations(equations: Equations, store: Store): void {
  const { problem, steps } = equations;
  const { asset, charge, discharge, loss } = store;
  const [charged, discharged] = [charge, discharge].map(({ flow, max }) => equations.freeFlow(flow, max));
  const { before, after } = store.level.carried
    ? levelsThroughCalendar(equations, store)
    : levelsWithinPeriods(equations, store);
  neverBoth(equations, store, charged, discharged);

  for (const step of steps) {
    // What a store holds next is what it kept, plus what came in, less what went out.
    problem.equal(after(step), [
      ...scaled(before(step), (1 - loss) ** step.hours),
      ...scaled(charged(step), charge.efficiency[step.index] * step.hours),
      ...scaled(discharged(step), -step.hours / discharge.efficiency[step.index]),
    ]);
    // Since only one of the two is ever in use, they can share a row, which makes the relaxation tighter.
    const rates = [
      ...(charge.rate ? scaled(charged(step), 1 / charge.rate) : []),
      ...(discharge.rate ? scaled(discharged(step), 1 / discharge.rate) : []),
    ];
    if (rates.length > 0) withinSize(equations, asset, rates);
  }
}

/**
 * It never charges and discharges in one step. Where doing both would lose and earn nothing, the two are simply netted
 * afterwards, and only a converter that feeds the store must be kept from passing straight through it.
 */
function neverBoth(
  equations: Equations,
  { charge, discharge }: Store,
  charged: Variables,
  discharged: Variables,
): void {
  const { problem, steps, system } = equations;
  const lossless = [charge, discharge].every(({ efficiency }) => efficiency.every((share) => share === 1));
  const priced = system.running.some(
    ({ per }) => "flow" in per && (per.flow === charge.flow || per.flow === discharge.flow),
  );
  const harmless = lossless && !priced && !system.routes.some(({ greater }) => greater.includes(discharge.flow));
  if (harmless) equations.netted.push([charge.flow, discharge.flow]);
  const feeders = system.routes.flatMap(({ lesser, greater }) => (greater.includes(charge.flow) ? lesser : []));
  for (const step of steps) {
    const filling = harmless ? equations.power(feeders, step) : charged(step);
    for (const [column] of filling) problem.exclusive([column, discharged.column(step)]);
    if (harmless && feeders.length > 0) problem.canSpare(discharged.column(step), charged.column(step));
  }
}
