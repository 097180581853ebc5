import type { Path } from "../../../basics/tree.js";
import { coversAYear } from "../../../days/timeline.js";
import type { StoreSpec } from "../../../scenario/schema/components.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { Equations, Variables } from "../../rules/equations.js";
import { withinSize } from "../../rules/sizing.js";
import { describeEquipment } from "../../system/equipment.js";
import type { Asset, Flow, Owner } from "../../system/system.js";
import type { Parts } from "../../system/system-builder.js";
import { levelsThroughCalendar, levelsWithinPeriods } from "./levels.js";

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
  /** Shares of size. On typical days that it is not carried through, there is no `start` or `end`. */
  readonly level: {
    readonly min: number;
    readonly max: number;
    readonly start?: number;
    readonly carried?: boolean;
    /** Whether the span counts more than once, so that what the store holds at the start cannot be free. */
    readonly repeats?: boolean;
    readonly end?: { min: number; max: number };
  };
}

/** Rules cannot see to it that a store ends as full as it began, so where the span repeats it starts at its least. */
export const startByRules = ({ start, min, repeats }: Store["level"]): number => (repeats ? min : (start ?? min));

export function describeStore(parts: Parts, name: string, spec: StoreSpec): Store[] {
  const path = ["stores", name];
  const carrier = parts.carrier(spec.carrier, [...path, "carrier"]);
  const level = levelLimits(parts, name, spec);
  remarkOnIdleKeys(parts, path, spec);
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

  const carried = parts.timeline.typical && spec.carry_over;
  if (parts.timeline.typical && !carried) {
    for (const key of (["start", "end"] as const).filter((each) => spec.level?.[each] !== undefined))
      parts.remark(
        [...path, key],
        "has no effect on typical days, which wrap around. Add carry_over: true to keep it.",
        true,
      );
    return { min, max };
  }
  if (start === undefined || start <= min || !spanRepeats(parts)) return { min, max, carried, start, end };
  const level = Math.min(start, end?.max ?? max);
  if (level > (end?.min ?? min) || level < start)
    parts.remark(
      [...path, "start"],
      `is no free filling, since the span repeats: the store ${level < start ? `starts and ends at ${level}` : "ends no lower than it starts"}, and under rules it starts at its least level.`,
    );
  return {
    min,
    max,
    carried,
    start: level,
    end: { min: Math.max(level, end?.min ?? min), max: end?.max ?? max },
    repeats: true,
  };
}

/** It is scaled up to a year, modelled for several years, or stands for each year of a project. */
function spanRepeats({ scenario, timeline }: Parts): boolean {
  const { time, finance } = scenario.value;
  const eachYear = coversAYear(timeline) && (finance?.discount_rate ?? finance?.project_life) !== undefined;
  return time?.stands_for !== undefined || timeline.years > 1 || eachYear;
}

function remarkOnIdleKeys(parts: Parts, path: Path, spec: StoreSpec): void {
  if (spec.carry_over && !parts.timeline.typical)
    parts.remark(
      [...path, "carry_over"],
      "is not needed on all steps, where every store keeps its level from day to day.",
      true,
    );
  if (spec.water && !JSON.stringify(spec).includes('"per_m3"'))
    parts.remark([...path, "water"], 'has no effect without an amount "per_m3". The size is in kWh.');
  for (const side of ["charge", "discharge"] as const)
    if (spec[side]?.rate && spec.size === "unlimited")
      parts.remark([...path, side, "rate"], 'has no effect with an unlimited size. Use "max".');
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
  const feeders = system.routes.flatMap(({ lesser, greater }) => (greater.includes(charge.flow) ? lesser : []));
  const entangled =
    system.routes.some(
      ({ lesser, greater }) =>
        greater.includes(discharge.flow) ||
        [lesser, greater].some((side) => side.includes(charge.flow) && side.length > 1),
    ) || system.converters.some(({ curve }) => curve?.flows.some((flow) => feeders.includes(flow)));
  const harmless = lossless && !priced && !entangled;
  if (harmless) equations.netted.push([charge.flow, discharge.flow]);
  for (const step of steps) {
    const filling = harmless ? equations.power(feeders, step) : charged(step);
    for (const [column] of filling) problem.exclusive([column, discharged.column(step)]);
    if (harmless && feeders.length > 0) problem.canSpare(discharged.column(step), charged.column(step));
  }
}
