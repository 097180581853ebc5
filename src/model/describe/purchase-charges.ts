// A purchase as a level yearly cost, part by part, and as an outlay for the cash flow.

import { levelCost, type Project, type Purchase } from "../../finance/purchases.js";
import type { EquipmentKeys } from "../../scenario/schema/equipment.js";
import type { ChargeBasis } from "../system/charges.js";
import type { Owner } from "../system/flows.js";
import type { VintagePart } from "../system/vintages.js";
import { type Holding, spreadOf } from "./holdings.js";
import type { SystemBuilder } from "./system-builder.js";

/** One term of a price, by the years since the project began. */
export interface PriceTerm {
  listed(time: number): number;
  /** That of a replacement, where it has its own. */
  readonly again?: (time: number) => number;
  /** What it is proportional to, and by what factor. `costOf` gives its yearly cost at such a factor. */
  basisOf(part: VintagePart | undefined, costOf: (factor: number) => number): [ChargeBasis, number];
}

/** The purchase as each of its terms is added, under the part of cost that the term gives. */
export type Stages = readonly (readonly [part: string, Purchase])[];

export interface Bought {
  readonly owner: Owner;
  readonly per: ChargeBasis;
  readonly holding: Holding;
  readonly stages: Stages;
}

export function taxStages(spec: Pick<EquipmentKeys, "tax_credit" | "depreciation">, purchase: Purchase): Stages {
  const credited = { ...purchase, credit: spec.tax_credit?.share };
  return [
    ["tax_credit", credited],
    ["depreciation", { ...credited, depreciation: spec.depreciation }],
  ];
}

/** Valued by its annuities, equipment costs the same each year however long the project is. */
export function projectOf({ scenario }: SystemBuilder, life: number): Project {
  const {
    discount_rate: rate = 0,
    project_life: years,
    residual = "annuity",
    tax_rate: taxRate = 0,
  } = scenario.value.finance ?? {};
  return { rate, years: years ?? Math.ceil(life), residual, taxRate };
}

export function chargePurchase(
  builder: SystemBuilder,
  { owner, per, holding, stages }: Bought,
  isRepriced = false,
): void {
  const [, purchase] = stages[stages.length - 1];
  const [project, shares] = [projectOf(builder, purchase.life), spreadOf(builder, holding)];
  let before = 0;
  for (const [part, own] of stages) {
    const cost = levelCost(own, project);
    const added = cost - before;
    if (added !== 0)
      builder.chargeStanding({ metric: "cost", part, per, owner }, (year) => ({ level: added * shares[year] }));
    before = cost;
  }
  const ofCapex = isRepriced ? levelCost({ ...purchase, again: 0 }, project) : before;
  if (holding.isListed) builder.outlays.push({ ...purchase, per, component: owner.component, ofCapex });
}
