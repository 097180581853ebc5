// What all equipment has: a size, and the costs and impacts of owning and using it.

import { type Path, sortedEntries } from "../../basics/tree.js";
import { levelCost } from "../../finance/purchases.js";
import type { EquipmentKeys, SizeSpec } from "../../scenario/schema/equipment.js";
import { type Asset, type Flow, type Measure, type Owner, ownerKey } from "../system/flows.js";
import type { SystemBuilder } from "../system-builder.js";

type Amounts = Readonly<Partial<Record<"per_kw" | "per_kwh" | "per_m2" | "per_m3" | "per_unit" | "fixed", number>>>;

export type EquipmentSpec = EquipmentKeys & {
  readonly capex?: Amounts;
  readonly upkeep?: Amounts;
  readonly replacement?: Amounts;
};

export interface Equipment {
  readonly owner: Owner;
  readonly path: Path;
  readonly spec: EquipmentSpec;
  readonly size: SizeSpec;
  readonly unit: Asset["unit"];
  /** Of a tank: m³ per kWh of size. */
  readonly volume?: number;
  /** The flows that amounts per kWh taken in and per kWh given out apply to. */
  readonly inputs: readonly Flow[];
  readonly outputs: readonly Flow[];
}

export function describeEquipment(builder: SystemBuilder, equipment: Equipment): Asset {
  const { owner, path, unit } = equipment;
  const asset = { ...owner, id: builder.assets.length, path, unit, ...sizing(builder, equipment) };
  builder.assets.push(asset);
  chargeOwning(builder, asset, equipment);
  chargeUse(builder, equipment);
  noteIdleLife(builder, path, equipment.spec);
  return asset;
}

export function noteIdleLife(
  builder: SystemBuilder,
  path: Path,
  spec: EquipmentSpec & { add_on?: { capex?: object } },
): void {
  const made = sortedEntries(spec.impacts).some(([, { manufacture }]) => manufacture);
  if (spec.life !== undefined && !spec.capex && !spec.add_on?.capex && !made && path[2] !== "models")
    builder.note([...path, "life"], 'has no effect without "capex" or an impact of "manufacture".');
}

function sizing(builder: SystemBuilder, { owner, path, spec, size }: Equipment) {
  const counted = spec.units !== undefined || owner.model !== "";
  if (size === "unlimited") {
    if (counted)
      throw builder.fault(
        [...path, "size"],
        "cannot be unlimited for equipment bought in units. Give the size of one unit.",
      );
    return { min: 0, max: Infinity, fewest: 1, most: 1, unlimited: true, counted };
  }
  const { min = 0, max = Infinity, optional = false } = typeof size === "number" ? { min: size, max: size } : size;
  if (min > max)
    throw builder.fault([...path, "size"], `has a min of ${min}, above its max of ${max}. Swap or correct them.`);
  if (optional && spec.units !== undefined)
    throw builder.fault([...path, "size", "optional"], 'cannot stand beside "units". Use units: {min: 0, max: …}.');
  const units = spec.units ?? { min: (optional && min > 0) || owner.model ? 0 : 1, max: 1 };
  const { min: fewest = 0, max: most } = typeof units === "number" ? { min: units, max: units } : units;
  if (fewest > most)
    throw builder.fault([...path, "units"], `has a min of ${fewest}, above its max of ${most}. Swap or correct them.`);

  const kept = builder.design && (builder.design.get(ownerKey(owner)) ?? { size: 0, units: 0 });
  if (!kept) return { min, max, fewest, most, unlimited: false, counted };
  const each = kept.units > 0 ? kept.size / kept.units : 0;
  return { min: each, max: each, fewest: kept.units, most: kept.units, unlimited: false, counted };
}

/** Amounts by what they are proportional to. */
function byMeasure(
  builder: SystemBuilder,
  asset: Asset,
  amounts: Amounts | undefined,
  path: Path,
  volume?: number,
): [Measure, number][] {
  const perSize: Partial<Record<string, number>> = { [`per_${asset.unit.toLowerCase()}`]: 1, per_m3: volume };
  return sortedEntries(amounts).map(([key, amount]) => {
    if (key === "fixed") return ["built", amount];
    if (key === "per_unit") return [asset.counted ? "units" : "built", amount];
    const factor = perSize[key];
    if (asset.unlimited)
      throw builder.fault(
        [...path, key],
        "has no size to apply to, since the size is unlimited. Let it be chosen: size: {min: 0}.",
      );
    if (factor !== undefined) return ["size", amount * factor];
    throw builder.fault(
      [...path, key],
      key === "per_m3" ? 'needs "water" on the store, to give its volume.' : `does not fit a size in ${asset.unit}.`,
    );
  });
}

export function chargeOwning(
  builder: SystemBuilder,
  asset: Asset,
  { path, spec, volume }: Pick<Equipment, "path" | "spec" | "volume">,
  owner: Owner = asset,
): void {
  const measured = (amounts: Amounts | undefined, ...keys: string[]) =>
    byMeasure(builder, asset, amounts, [...path, ...keys], volume);
  const charge = (metric: string, part: string, measure: Measure, yearly: number) => {
    if (yearly !== 0) builder.chargeStanding({ owner, metric, part, per: { asset, measure } }, yearly);
  };
  const life = (neededBy: string) => {
    if (spec.life === undefined)
      throw builder.fault(path, `needs "life", the years over which its ${neededBy} is spread.`);
    return spec.life;
  };

  const { discount_rate: rate, project_life: project, residual = "annuity" } = builder.scenario.value.finance ?? {};
  const replacements = new Map(
    sortedEntries(spec.replacement).map(([key, amount]) => [key, measured({ [key]: amount }, "replacement")[0][1]]),
  );
  const orphan = [...replacements.keys()].find((key) => !(key in (spec.capex ?? {})));
  if (orphan) throw builder.fault([...path, "replacement", orphan], 'needs the same key under "capex".');
  const firstDiffers = spec.replacement ? "replacement" : spec.grant && "grant";
  if (firstDiffers && project === undefined)
    throw builder.fault(
      [...path, firstDiffers],
      "needs finance.project_life, to weigh the first purchase against the replacements.",
    );
  for (const [key, amount] of sortedEntries(spec.capex)) {
    const [[measure, listed]] = measured({ [key]: amount }, "capex");
    if (rate === undefined)
      throw builder.fault([...path, "capex"], "needs finance.discount_rate in the scenario, such as 0.06.");
    const [years, first, again] = [
      life("capex"),
      listed * (1 - (spec.grant?.share ?? 0)),
      replacements.get(key) ?? listed,
    ];
    // Valued by its annuities, equipment costs the same each year however long the project is.
    const terms = { rate, years: project ?? Math.ceil(years), residual };
    const [plain, granted, whole] = [
      [listed, listed],
      [first, listed],
      [first, again],
    ].map(([first, again]) => levelCost({ first, again, life: years }, terms));
    charge("cost", "capital", measure, plain);
    charge("cost", "grant", measure, granted - plain);
    charge("cost", "replacement", measure, whole - granted);
    builder.outlays.push({ asset, measure, first, again, life: years });
  }

  if (!spec.capex && spec.grant) builder.note([...path, "grant"], 'has no effect without "capex".');
  for (const [measure, amount] of measured(spec.upkeep, "upkeep")) charge("cost", "upkeep", measure, amount);
  for (const [name, { manufacture }] of sortedEntries(spec.impacts)) {
    const impact = builder.impact(name, [...path, "impacts", name]);
    for (const [measure, amount] of measured(manufacture, "impacts", name, "manufacture")) {
      charge(impact, "manufacture", measure, amount / life("manufacture"));
    }
  }
}

function chargeUse(builder: SystemBuilder, { owner, path, spec, inputs, outputs }: Equipment): void {
  const charge = (metric: string, part: string, rates: EquipmentSpec["opex"], at: Path, sign = 1) => {
    if (rates?.per_kwh_in !== undefined && inputs.length === 0)
      throw builder.fault([...at, "per_kwh_in"], 'has no input to apply to. Use "per_kwh".');
    if (rates?.per_kwh !== undefined && outputs.length === 0)
      builder.note([...at, "per_kwh"], 'has no effect, since nothing is given out. Use "per_kwh_in".');
    for (const flow of inputs)
      builder.chargePerKwh(flow, metric, part, rates?.per_kwh_in, [...at, "per_kwh_in"], sign, owner);
    for (const flow of outputs)
      builder.chargePerKwh(flow, metric, part, rates?.per_kwh, [...at, "per_kwh"], sign, owner);
  };
  charge("cost", "operation", spec.opex, [...path, "opex"]);
  charge("cost", "credit", spec.credit, [...path, "credit"], -1);
  for (const [name, rates] of sortedEntries(spec.impacts)) charge(name, "use", rates, [...path, "impacts", name]);
}
