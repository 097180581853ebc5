// Totals of the design that are added up only to be limited or minimised.
// capital = Σ first price × what it is per − the baseline's capital

import { CAPITAL, SOUGHT_SIZE } from "../system/charges.js";
import { assetKey } from "../system/flows.js";
import type { SystemOptions } from "../system/system.js";
import { latestPurchaseOf } from "../system/vintages.js";
import type { SystemBuilder } from "./system-builder.js";

/** It is added up like a metric, so that it can be limited like one. */
export function chargeCapital(builder: SystemBuilder, baselineCapital: number): void {
  const { yearShare, years } = builder.timeline;
  const account = { metric: CAPITAL, part: CAPITAL };
  const once = (amount: number) => amount / (yearShare * years);
  for (const { per, first } of builder.outlays)
    builder.chargeStanding({ ...account, owner: per.asset, per }, once(first));
  builder.chargeStanding({ ...account, owner: { site: "", component: "", model: "" } }, once(-baselineCapital));
}

export function chargeSought(builder: SystemBuilder, { assets, sign }: NonNullable<SystemOptions["sought"]>): void {
  const { yearShare, years } = builder.timeline;
  for (const asset of builder.assets.filter((each) => assets.includes(assetKey(each))))
    builder.chargeStanding(
      { metric: SOUGHT_SIZE, part: "", owner: asset, per: { asset, measure: "size", part: latestPurchaseOf(asset) } },
      sign / (yearShare * years),
    );
}
