// surplus = (sold − bought)⁺ in each period, and each kWh of it earns surplus_price in place of sell.price.
//
// Where the price varies, a surplus gives back the highest. Any cheaper choice would reward buying only to sell again.

import { extent } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { billingMonths, billingYears } from "../../../days/billing.js";
import type { Step } from "../../../days/timeline.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { scaled } from "../../../solver/problem/problem.js";
import { rateOf } from "../../accounts/bills.js";
import type { MarketSpec } from "../../components/market/keys.js";
import type { Market } from "../../system/components.js";
import type { Surplus } from "../../system/rules.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { Equations } from "../equations.js";
import { useIn } from "./tiers.js";

export function describeSurplus(
  builder: SystemBuilder,
  { buy, sell }: Market,
  spec: MarketSpec,
  market: Path,
): Surplus[] {
  const terms = spec.sell?.net_metering;
  if (!sell || !spec.sell || !terms) return [];
  const path = [...market, "sell", "net_metering"];
  if (!buy) throw builder.fault(path, 'needs "buy" on the same market, to set sales against.');
  const expected = { per: sell.flow.carrier };
  const full = builder.price(spec.sell.price, [...market, "sell", "price"], expected);
  const less = builder.price(terms.surplus_price ?? 0, [...path, "surplus_price"], expected);
  const lossAt = ({ index }: Step, year?: number) => rateOf(full, year)[index] - rateOf(less, year)[index];

  const periods = terms.every === "month" ? billingMonths(builder.timeline) : billingYears(builder.timeline);
  return periods.map((period) => {
    const losses = period.steps.map((step) => lossAt(step));
    const { min, max } = extent(losses);
    if (max < -1e-12 * extent(full.rate).max)
      throw builder.fault(
        [...path, "surplus_price"],
        "lies above sell.price, so a surplus would be rewarded. Lower it.",
      );
    if (min < max * (1 - 1e-9))
      builder.note(
        path,
        `takes a surplus back at the ${terms.every}'s highest sell.price. That errs on the safe side if less than the surplus was sold at that price.`,
      );
    const dearest = period.steps[losses.indexOf(max)];
    const price = {
      level: Math.max(0, max),
      inYear: (full.rateIn ?? less.rateIn) && ((year: number) => lossAt(dearest, year)),
    };
    return { kind: "surplus", flow: sell.flow, part: "surplus", period, bought: buy.flow, price };
  });
}

export function surplusCost(equations: Equations, { period, flow, bought, price }: Surplus): Sum {
  const surplus: Sum = [[equations.problem.variable(), 1]];
  equations.problem.atLeast([...surplus, ...useIn(equations, period, bought)], useIn(equations, period, flow));
  return scaled(surplus, price.level);
}
