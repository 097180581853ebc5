// capital = Σ first price × what it is per − the baseline's capital
import { CAPITAL } from "../system/charges.js";
import type { SystemBuilder } from "../system-builder.js";

/** It is added up like a metric, so that it can be limited like one. */
export function chargeCapital(builder: SystemBuilder, baselineCapital: number): void {
  const { yearShare, years } = builder.timeline;
  const account = { metric: CAPITAL, part: CAPITAL };
  const once = (amount: number) => amount / (yearShare * years);
  for (const { asset, measure, first } of builder.outlays)
    builder.chargeStanding({ ...account, owner: asset, per: { asset, measure } }, once(first));
  builder.chargeStanding({ ...account, owner: { site: "", component: "", model: "" } }, once(-baselineCapital));
}
