// What all equipment has: a size, and the costs and impacts of owning and using it.

import { range } from "../../basics/numbers.js";
import { type Path, sortedEntries } from "../../basics/tree.js";
import type { SizeSpec } from "../../scenario/schema/equipment.js";
import { NO_SIZE } from "../system/design.js";
import { type Asset, assetKey, type Flow, type Owner } from "../system/flows.js";
import { endOfCurves } from "./cost-curves.js";
import { chargeCredit } from "./credits.js";
import { chargeOwning, type EquipmentSpec } from "./ownership-costs.js";
import { servesIn } from "./project-years.js";
import { describeStock, keeping, type Offer, withExisting } from "./stock.js";
import type { SystemBuilder } from "./system-builder.js";

export interface Equipment {
  readonly owner: Owner;
  readonly path: Path;
  readonly spec: EquipmentSpec;
  readonly size: SizeSpec;
  readonly unit: Asset["unit"];
  readonly isPart?: boolean;
  /** Of a tank: m³ per kWh of size. */
  readonly volume?: number;
  /** The flows that amounts per kWh taken in and per kWh given out apply to. */
  readonly inputs: readonly Flow[];
  readonly outputs: readonly Flow[];
}

export function describeEquipment(builder: SystemBuilder, equipment: Equipment): Asset {
  const { owner, path, unit, isPart, spec, size } = equipment;
  if (
    spec.age !== undefined &&
    (typeof size !== "number" || typeof spec.units === "object" || (owner.model && spec.units === undefined))
  )
    throw builder.fault(
      [...path, "age"],
      'is for equipment that is there already. Give it one "size", and one number of "units" if it has several. Or state it under "existing".',
    );
  const isChosen =
    typeof size === "object" || typeof spec.units === "object" || (owner.model !== "" && spec.units === undefined);
  const isNew = isChosen || (spec.capex !== undefined && !(Number(spec.age) < (spec.life ?? 0)));
  const asset = { ...owner, id: builder.assets.length, path, unit, isPart, isNew, ...inService(builder, equipment) };
  builder.assets.push(asset);
  chargeOwning(builder, asset, equipment);
  chargeUse(builder, asset, equipment);
  noteIdleLife(builder, path, equipment.spec);
  return asset;
}

export function noteIdleLife(
  builder: SystemBuilder,
  path: Path,
  spec: EquipmentSpec & { add_on?: { capex?: object } },
): void {
  const made = sortedEntries(spec.impacts).some(([, { manufacture }]) => manufacture);
  const retires = builder.scenario.period !== undefined && spec.existing?.age !== undefined;
  if (spec.life !== undefined && !spec.capex && !spec.add_on?.capex && !made && !retires && path[2] !== "models")
    builder.note([...path, "life"], 'has no effect without "capex" or an impact of "manufacture".');
}

/** Its range in the modelled time: as it is offered, as a design has it, or nothing outside its years. */
function inService(builder: SystemBuilder, equipment: Equipment): Offer["range"] & Pick<Asset, "stock"> {
  const { owner, path, spec, unit } = equipment;
  const offered = offeredRange(builder, equipment);
  const stock = describeStock(builder, { path, spec, component: owner.component, range: offered });
  const serves = range(builder.timeline.years).some((year) => servesIn(builder, owner.component, year));
  const kept = builder.design && (builder.design.get(assetKey({ ...owner, unit })) ?? NO_SIZE);
  if (serves && (!kept || offered.unlimited)) return { ...withExisting(offered, stock), stock };
  const { size, units } = (serves && kept) || NO_SIZE;
  const each = units > 0 ? size / units : 0;
  return {
    ...{ min: each, max: each, fewest: units, most: units, unlimited: false, counted: offered.counted },
    stock: stock?.isStaged && kept ? keeping(stock, kept) : stock,
  };
}

function offeredRange(builder: SystemBuilder, { owner, path, spec, size }: Equipment): Offer["range"] {
  const counted = spec.units !== undefined || owner.model !== "";
  const priced = endOfCurves(spec) + (counted ? 0 : (spec.existing?.size ?? 0));
  if (
    priced <
    (size === "unlimited" ? Infinity : typeof size === "number" ? size : Math.max(size.min ?? 0, size.max ?? 0))
  )
    throw builder.fault(
      [...path, "capex", "curve"],
      `ends at a size of ${endOfCurves(spec)}, but a greater one is on offer. Add a point, or lower the size to ${priced}.`,
    );
  if (size === "unlimited") {
    if (counted)
      throw builder.fault(
        [...path, "size"],
        "cannot be unlimited for equipment bought in units. Give the size of one unit.",
      );
    return { min: 0, max: Infinity, fewest: 1, most: 1, unlimited: true, counted };
  }
  const { min = 0, max = priced, optional = false } = typeof size === "number" ? { min: size, max: size } : size;
  if (min > max)
    throw builder.fault([...path, "size"], `has a min of ${min}, above its max of ${max}. Swap or correct them.`);
  if (optional && spec.units !== undefined)
    throw builder.fault([...path, "size", "optional"], 'cannot stand beside "units". Use units: {min: 0, max: …}.');
  const units = spec.units ?? { min: (optional && min > 0) || owner.model ? 0 : 1, max: 1 };
  const { min: fewest = 0, max: most } = typeof units === "number" ? { min: units, max: units } : units;
  if (fewest > most)
    throw builder.fault([...path, "units"], `has a min of ${fewest}, above its max of ${most}. Swap or correct them.`);

  if (priced < Infinity && most > 1 && typeof size !== "number")
    throw builder.fault(
      [...path, "size"],
      'must be one number beside "capex.curve" and several units. Or allow a single unit.',
    );
  return { min, max, fewest, most, unlimited: false, counted };
}

function chargeUse(builder: SystemBuilder, asset: Asset, { owner, path, spec, inputs, outputs }: Equipment): void {
  const charge = (metric: string, part: string, rates: EquipmentSpec["opex"], at: Path) => {
    if (rates?.per_kwh_in !== undefined && inputs.length === 0)
      throw builder.fault([...at, "per_kwh_in"], 'has no input to apply to. Use "per_kwh".');
    if (rates?.per_kwh !== undefined && outputs.length === 0)
      builder.note([...at, "per_kwh"], 'has no effect, since nothing is given out. Use "per_kwh_in".');
    for (const flow of inputs)
      builder.chargePerKwh(flow, metric, part, rates?.per_kwh_in, [...at, "per_kwh_in"], 1, owner);
    for (const flow of outputs) builder.chargePerKwh(flow, metric, part, rates?.per_kwh, [...at, "per_kwh"], 1, owner);
  };
  charge("cost", "operation", spec.opex, [...path, "opex"]);
  if (spec.credit) chargeCredit(builder, asset, outputs, spec.credit);
  for (const [name, rates] of sortedEntries(spec.impacts)) charge(name, "use", rates, [...path, "impacts", name]);
}
