// What it costs to own equipment: its price, spread over the project by finance/purchases.ts, its upkeep, and its making.

import { type Path, sortedEntries, valueAt } from "../../basics/tree.js";
import { M3_IN } from "../../basics/units.js";
import { levelCost, type Purchase } from "../../finance/purchases.js";
import { yearlyKeyOf } from "../../scenario/by-year.js";
import type { EquipmentKeys } from "../../scenario/schema/equipment.js";
import type { Money } from "../../scenario/schema/quantity.js";
import type { Knots } from "../../series/curve.js";
import { scaledBy } from "../system/amounts.js";
import type { ChargeBasis, StandingCharge } from "../system/charges.js";
import type { Asset, Measure, Owner } from "../system/flows.js";
import type { VintagePart } from "../system/vintages.js";
import { curveTerms } from "./cost-curves.js";
import { type Holding, holdingsOf, madeShareOf } from "./holdings.js";
import { joinCaps } from "./incentive-caps.js";
import { serviceOf } from "./project-years.js";
import { chargePurchase, type PriceTerm, projectOf, type Stages, taxStages } from "./purchase-charges.js";
import { sharersOf } from "./shared-costs.js";
import type { SystemBuilder } from "./system-builder.js";

type Amounts<T> = Readonly<
  Partial<Record<"per_kw" | "per_kwh" | "per_m2" | "per_m3" | "per_litre" | "per_gallon" | "per_unit" | "fixed", T>>
>;

export type EquipmentSpec = EquipmentKeys & {
  readonly size?: unknown;
  readonly capex?: Amounts<Money> & { readonly curve?: Knots };
  readonly upkeep?: Amounts<Money>;
  readonly replacement?: Amounts<Money> & { readonly curve?: Knots };
};

export interface OwnedAsset {
  readonly path: Path;
  readonly spec: EquipmentSpec;
  /** Of a tank: m³ per kWh of size. */
  readonly volume?: number;
  /** Of an add-on: the kW that come with each unit. */
  readonly kwAUnit?: number;
}

/** What an amount under this key is proportional to, and by what factor. */
function measureOfKey(
  builder: SystemBuilder,
  asset: Asset,
  { volume, kwAUnit }: OwnedAsset,
  at: Path,
): [Measure, number] {
  const key = at[at.length - 1];
  if (key === "fixed") return ["built", 1];
  if (key === "per_unit" || kwAUnit !== undefined)
    return [asset.counted ? "units" : "built", key === "per_unit" ? 1 : Number(kwAUnit)];
  if (asset.unlimited)
    throw builder.fault(at, "has no size to apply to, since the size is unlimited. Let it be chosen: size: {min: 0}.");
  const m3 = valueAt(M3_IN, [String(key).slice("per_".length)]) as number | undefined;
  const factor = key === `per_${asset.unit.toLowerCase()}` ? 1 : m3 && volume && volume / m3;
  if (factor !== undefined) return ["size", factor];
  throw builder.fault(
    at,
    m3
      ? 'needs "water" on the store, or a heating value by volume on its carrier, to give its volume.'
      : `does not fit a size in ${asset.unit}.`,
  );
}

function lifeOf(builder: SystemBuilder, { path, spec }: OwnedAsset, neededBy: string): number {
  if (spec.life === undefined)
    throw builder.fault(path, `needs "life", the years over which its ${neededBy} is spread.`);
  return spec.life;
}

export function chargeOwning(builder: SystemBuilder, asset: Asset, owned: OwnedAsset, owner: Owner = asset): void {
  const { path, spec } = owned;
  checkPurchase(builder, asset, owned);
  const basisOf = (
    keys: Path,
    part?: VintagePart,
    costOf: (factor: number) => number = () => 0,
  ): [ChargeBasis, number] => {
    const [measure, factor] = measureOfKey(builder, asset, owned, [...path, ...keys]);
    const unless =
      keys.at(-1) === "fixed" ? sharersOf(builder, asset, { path, keys, part }, costOf(factor)) : undefined;
    return [{ asset, measure, part, unless }, factor];
  };
  const charge = (account: Omit<StandingCharge, "yearly" | "owner">, amount: number, shares: readonly number[]) =>
    builder.chargeStanding({ ...account, owner }, (year) => ({ level: amount * shares[year] }));
  const holdings = holdingsOf(builder, asset, spec);

  const { curve, ...plain } = spec.capex ?? {};
  const terms = (Object.keys(plain).sort() as (keyof Amounts<Money>)[]).map((key): PriceTerm => {
    const [listed, again] = (["capex", "replacement"] as const).map((under) => {
      const written = spec[under]?.[key];
      return written === undefined ? undefined : builder.amountOverTime(written, [...path, under, key]);
    });
    return { listed: listed ?? (() => 0), again, basisOf: (part, costOf) => basisOf(["capex", key], part, costOf) };
  });
  for (const term of [...terms, ...(curve ? curveTerms(builder, asset, path, spec) : [])]) {
    const life = lifeOf(builder, owned, "capex");
    for (const holding of holdings) {
      const stagesOf = (factor: number) => purchaseStages(spec, life, term, factor, holding);
      const [per, factor] = term.basisOf(holding.part, (own) =>
        levelCost(stagesOf(own).at(-1)?.[1] as Purchase, projectOf(builder, life)),
      );
      const bought = { owner, per, holding, stages: stagesOf(factor) };
      chargePurchase(builder, bought, term.again !== undefined);
      joinCaps(builder, path, spec, bought);
    }
  }

  for (const [key, amount] of sortedEntries(spec.upkeep)) {
    const at = [...path, "upkeep", key];
    const [per, factor] = basisOf(["upkeep", key]);
    if (amount !== 0)
      builder.chargeStanding({ owner, metric: "cost", part: "upkeep", per }, (year) =>
        scaledBy(builder.amount(amount, at, { year, of: asset.component }), factor),
      );
  }

  for (const [name, { manufacture }] of sortedEntries(spec.impacts)) {
    const metric = builder.impact(name, [...path, "impacts", name]);
    for (const [key, amount] of sortedEntries<number>(manufacture)) {
      const life = lifeOf(builder, owned, "manufacture");
      for (const holding of holdings) {
        const [per, factor] = basisOf(["impacts", name, "manufacture", key], holding.part, () => 1 / life);
        const shares = madeShareOf(builder, holding, life);
        if (amount * factor !== 0) charge({ metric, part: "manufacture", per }, (amount * factor) / life, shares);
      }
    }
  }
}

function checkPurchase(builder: SystemBuilder, asset: Asset, { path, spec }: OwnedAsset): void {
  const { discount_rate: rate, project_life: years, tax_rate: taxRate } = builder.scenario.value.finance ?? {};
  const orphan = Object.keys(spec.replacement ?? {}).find((key) => !(key in (spec.capex ?? {})));
  if (orphan) throw builder.fault([...path, "replacement", orphan], 'needs the same key under "capex".');
  const stated = (["replacement", "grant", "tax_credit", "age", "depreciation"] as const).filter(
    (key) => spec[key] !== undefined,
  );
  const grows = Object.values(spec.capex ?? {}).some((amount) => valueAt(amount, [yearlyKeyOf(amount) ?? ""]));
  const [from, to] = serviceOf(builder, asset.component);
  const isCut = asset.most > 0 && (from > 0 || to < builder.timeline.years);
  const [firstDiffers] = [
    ...stated.filter((key) => key !== "depreciation"),
    ...(grows || isCut ? ["capex"] : []),
    ...(spec.existing?.age === undefined ? [] : ["existing"]),
  ];
  if (firstDiffers && spec.capex && years === undefined)
    throw builder.fault(
      [...path, firstDiffers],
      "needs finance.project_life, to weigh the first purchase against the replacements.",
    );
  if (spec.capex && rate === undefined)
    throw builder.fault([...path, "capex"], "needs finance.discount_rate in the scenario, such as 0.06.");
  if (spec.depreciation && (spec.depreciation.years === undefined) === (spec.depreciation.schedule === undefined))
    throw builder.fault([...path, "depreciation"], 'needs either "years" or "schedule".');
  for (const key of stated.filter((each) => each !== "age" || !("degradation" in spec && spec.degradation))) {
    const isOld = spec.age !== undefined && spec.age < (spec.life ?? 0) && (key === "grant" || key === "tax_credit");
    const why = !spec.capex
      ? 'without "capex"'
      : key === "depreciation" && !taxRate
        ? "without finance.tax_rate"
        : isOld && "on equipment that is there already";
    if (why) builder.note([...path, key], `has no effect ${why}.`);
  }
}

function purchaseStages(
  spec: EquipmentSpec,
  life: number,
  { listed, again }: PriceTerm,
  factor: number,
  { at = 0, until, age, extraYears }: Holding,
): Stages {
  const price = age !== undefined || extraYears ? 0 : listed(at) * factor;
  const plain = { first: price, again: price, life, at, until, extraYears };
  const granted = { ...plain, first: plain.first * (1 - (spec.grant?.share ?? 0)) };
  const renewed = { ...granted, again: factor, trend: again ?? listed, age };
  return [["capital", plain], ["grant", granted], ["replacement", renewed], ...taxStages(spec, renewed)];
}
