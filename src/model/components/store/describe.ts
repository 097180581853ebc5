import { range } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { M3_IN } from "../../../basics/units.js";
import { coversAYear } from "../../../days/timeline.js";
import { heatingValueKey } from "../../../scenario/heating-values.js";
import { degradationOf } from "../../describe/ageing.js";
import { describeEquipment } from "../../describe/equipment.js";
import { servesIn } from "../../describe/project-years.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Store, Transfer } from "../../system/components.js";
import type { Asset, Owner } from "../../system/flows.js";
import { volumePerKwh } from "../../system/tanks.js";
import type { StoreSpec } from "./keys.js";
import { chargeWear } from "./wear.js";

/** Rules cannot see to it that a store ends as full as it began, so where the span repeats it starts at its least. */
export const startByRules = ({ start, min, repeats }: Store["level"]): number => (repeats ? min : (start ?? min));

export function describeStore(builder: SystemBuilder, name: string, written: StoreSpec): Store[] {
  const path = ["stores", name];
  const carrier = builder.carrier(written.carrier, [...path, "carrier"]);
  const volume = volumePerKwh(builder.scenario, name);
  const spec = inKwh(builder, path, written, volume);
  const level = levelLimits(builder, name, spec);
  noteIdleKeys(builder, path, spec);
  const transfer = (owner: Owner, side: "charge" | "discharge"): Transfer => ({
    flow: builder.flow(owner, carrier, side === "charge" ? "in" : "out"),
    efficiency: builder.values(spec[side]?.efficiency ?? 1, [...path, side, "efficiency"], { above: 0, max: 1 }),
    max: builder.limit(spec[side]?.max, [...path, side, "max"]),
    rate: spec[side]?.rate,
  });
  return builder.owners(path, spec.sites, [carrier]).map((owner) => {
    const [charge, discharge] = [transfer(owner, "charge"), transfer(owner, "discharge")];
    const asset = describeEquipment(builder, {
      owner,
      path,
      spec,
      size: spec.size,
      unit: "kWh",
      volume,
      inputs: [charge.flow],
      outputs: [discharge.flow],
    });
    const power = describePower(builder, owner, path, spec);
    // A size that is settled is one more limit, which the rules of `simulate` keep too.
    const within = (transfer: Transfer) =>
      power && power.min === power.max
        ? { ...transfer, max: transfer.max.map((kw) => Math.min(kw, power.max * power.most)) }
        : transfer;
    chargeWear(builder, asset, discharge.flow, spec);
    const { shares } = degradationOf(builder, asset, spec);
    const { steps, constant } = builder.timeline;
    return {
      ...{ asset, power, level, charge: within(charge), discharge: within(discharge), loss: spec.loss ?? 0 },
      fade: shares.length > 1 ? Float64Array.from(steps, ({ year }) => shares[year]) : constant(shares[0]),
      minInOutage: spec.level?.min_in_outage ?? level.min,
    };
  });
}

function describePower(
  builder: SystemBuilder,
  owner: Owner,
  path: Path,
  { power, life, age, existing, grant, tax_credit, depreciation }: StoreSpec,
): Asset | undefined {
  if (!power) return undefined;
  const inherited = power.capex ? { life, age, grant, tax_credit, depreciation } : {};
  const spec = {
    ...inherited,
    ...power,
    ...(power.capex && power.existing && { existing: { age: existing?.age, ...power.existing } }),
  };
  return describeEquipment(builder, {
    owner,
    path: [...path, "power"],
    spec,
    size: power.size,
    unit: "kW",
    isPart: true,
    inputs: [],
    outputs: [],
  });
}

function levelLimits(builder: SystemBuilder, name: string, spec: StoreSpec): Store["level"] {
  const path = ["stores", name, "level"];
  const { min = 0, max = 1, start } = spec.level ?? {};
  const end = spec.level?.end && { min: spec.level.end.min ?? min, max: spec.level.end.max ?? max };
  if (min > max) throw builder.fault(path, `has a min of ${min}, above its max of ${max}. Swap or correct them.`);
  if (Number(spec.level?.min_in_outage) > min)
    throw builder.fault(
      [...path, "min_in_outage"],
      `lies above level.min (${min}). To keep a reserve for outages, raise level.min.`,
    );
  if (spec.size === "unlimited" && spec.degradation)
    throw builder.fault(["stores", name, "degradation"], "needs a size that is not unlimited. Give it a size.");
  if (start !== undefined && (start < min || start > max))
    throw builder.fault([...path, "start"], `must lie between level.min (${min}) and level.max (${max}).`);
  if (end && Math.max(min, end.min) > Math.min(max, end.max))
    throw builder.fault([...path, "end"], "leaves no level to end at. Widen it.");
  if (spec.size === "unlimited" && (min > 0 || max < 1 || start || end))
    throw builder.fault(path, "holds shares of a size, but the size is unlimited. Give it a size.");

  const serving = range(builder.timeline.years).filter((year) => servesIn(builder, name, year)).length;
  if (serving % builder.timeline.years > 0 && (((min > 0 || start) && spec.loss) || end))
    throw builder.fault(
      path,
      'cannot be kept in the modelled years outside its "years". Remove it, or use finance.periods.',
    );
  const carried = builder.timeline.typical && spec.carry_over;
  if (builder.timeline.typical && !carried) {
    for (const key of (["start", "end"] as const).filter((each) => spec.level?.[each] !== undefined))
      builder.note(
        [...path, key],
        "has no effect on typical days, which wrap around. Add carry_over: true to keep it.",
        true,
      );
    return { min, max };
  }
  if (start === undefined || !spanRepeats(builder)) return { min, max, carried, start, end };
  // What it ends with is what it has next time, so a store that ended lower would be filled for free, or higher, emptied.
  const level = Math.min(start, end?.max ?? max);
  const last = Math.max(level, end?.min ?? min);
  if (level > (end?.min ?? min) || level < start)
    builder.note(
      [...path, "start"],
      `is no free filling, since the span repeats: the store ${level < start ? `starts and ends at ${level}` : "ends as it starts"}, and under rules it starts at its least level.`,
    );
  if (last > level)
    builder.note([...path, "end"], "lies above level.start, so the difference is lost each time the span repeats.");
  return { min, max, carried, start: level, end: { min: last, max: last }, repeats: true };
}

/** It is scaled up to a year, modelled for several years, or stands for each year of a project. */
function spanRepeats({ scenario, timeline }: SystemBuilder): boolean {
  const { time, finance } = scenario.value;
  const eachYear = coversAYear(timeline) && (finance?.discount_rate ?? finance?.project_life) !== undefined;
  return time?.stands_for !== undefined || timeline.years > 1 || eachYear;
}

function noteIdleKeys(builder: SystemBuilder, path: Path, spec: StoreSpec): void {
  if (spec.carry_over && !builder.timeline.typical)
    builder.note(
      [...path, "carry_over"],
      "is not needed on all steps, where every store keeps its level from day to day.",
      true,
    );
  if (spec.water && !/"(size_in|per_m3|per_litre|per_gallon)":/.test(JSON.stringify(spec)))
    builder.note([...path, "water"], 'has no effect without an amount "per_m3", or "size_in". The size is in kWh.');
  for (const side of ["charge", "discharge"] as const)
    if (spec[side]?.rate && spec.size === "unlimited")
      builder.note([...path, side, "rate"], 'has no effect with an unlimited size. Use "max".');
}

function inKwh(builder: SystemBuilder, path: Path, spec: StoreSpec, volume: number | undefined): StoreSpec {
  const { size_in: unit, size, existing, capex, replacement } = spec;
  if (!unit) return spec;
  if (volume === undefined)
    throw builder.fault(
      [...path, "size_in"],
      `needs "water" on the store, or "${heatingValueKey(unit)}" on carriers.${spec.carrier}.`,
    );
  const kwh = (amount: number) => (amount * M3_IN[unit]) / volume;
  const priced = (own: StoreSpec["capex"]) =>
    own?.curve ? { ...own, curve: own.curve.map(([amount, price]) => [kwh(amount), price]) } : own;
  return {
    ...spec,
    size:
      typeof size === "number"
        ? kwh(size)
        : size === "unlimited"
          ? size
          : { ...size, min: size.min && kwh(size.min), max: size.max && kwh(size.max) },
    existing: existing && { ...existing, size: kwh(existing.size) },
    capex: priced(capex),
    replacement: priced(replacement),
  };
}
