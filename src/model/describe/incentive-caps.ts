// Each purchase gets its full share of a grant and a tax credit. What that comes to beyond a cap is charged back.

import { remember } from "../../basics/memo.js";
import { type Path, valueAt } from "../../basics/tree.js";
import type { EquipmentKeys } from "../../scenario/schema/equipment.js";
import type { ChargeBasis } from "../system/charges.js";
import { type Bought, chargePurchase, taxStages } from "./purchase-charges.js";
import type { SystemBuilder } from "./system-builder.js";

type Incentive = "grant" | "tax_credit";
type Terms = Pick<EquipmentKeys, Incentive | "depreciation">;

/** All that is bought at one site and time under one statement of a cap: a store and its power, or several models. */
interface Group {
  readonly path: Path;
  readonly spec: Terms;
  readonly members: Bought[];
}

const known = new WeakMap<SystemBuilder, Record<Incentive, Map<string, Group>>>();
const groupsOf = (builder: SystemBuilder) =>
  remember(known, builder, () => ({ grant: new Map(), tax_credit: new Map() }));

export function joinCaps(
  builder: SystemBuilder,
  path: Path,
  spec: Terms,
  bought: Bought,
  kinds: Incentive[] = ["grant", "tax_credit"],
): void {
  for (const kind of bought.stages[0][1].first > 0 ? kinds : []) {
    if (!spec[kind]?.share || spec[kind].at_most === undefined) continue;
    const isOwn = valueAt(builder.scenario.value, [...path, kind, "at_most"]) !== undefined;
    const stated = [...(isOwn ? path : path.slice(0, 2)), kind, "at_most"];
    const key = JSON.stringify([stated, bought.owner.site, bought.holding.at]);
    remember(groupsOf(builder)[kind], key, (): Group => ({ path: stated, spec, members: [] })).members.push(bought);
  }
}

/** Comes after all components. A tax credit is on what the grant leaves, so grants come first. */
export function chargeCaps(builder: SystemBuilder): void {
  for (const kind of ["grant", "tax_credit"] as const)
    for (const group of groupsOf(builder)[kind].values()) chargeCap(builder, kind, group);
}

function chargeCap(builder: SystemBuilder, kind: Incentive, { path, spec, members }: Group): void {
  const [{ holding, per, stages, owner: first }] = members;
  const { share = 0, at_most: cap = 0 } = spec[kind] ?? {};
  if (builder.scenario.period && !members.every((own) => own.holding.span.join() === holding.span.join()))
    throw builder.fault(
      path,
      "covers parts whose lives differ, which periods cannot follow. State it for each part by itself.",
    );
  // It is counted in multiples of the cap.
  const of = members.map((own) => [own.per, helpOf(own, kind) / cap] as const);
  const excess: ChargeBasis = { asset: per.asset, measure: "units", piece: { of, edges: [1, Infinity], index: 0 } };
  const { life, at } = stages[0][1];
  const paying = (price: number) => ({ first: price, again: 0, life, at, until: holding.until });
  const charged = { owner: { ...first, model: "" }, per: excess, holding };
  if (kind === "grant") {
    const back = { ...charged, stages: [["grant", paying(cap)] as const, ...taxStages(spec, paying(cap))] };
    chargePurchase(builder, back);
    joinCaps(builder, path.slice(0, -2), spec, back, ["tax_credit"]);
    return;
  }
  // So much of the price is taken as having no credit.
  chargePurchase(builder, { ...charged, stages: taxStages(spec, paying(-cap / share)) });
  chargePurchase(builder, { ...charged, stages: taxStages({ depreciation: spec.depreciation }, paying(cap / share)) });
}

function helpOf({ stages }: Bought, kind: Incentive): number {
  const [[, listed], [, paid]] = [stages[0], stages[stages.length - 1]];
  return kind === "grant" ? listed.first - paid.first : paid.first * (paid.credit ?? 0);
}
