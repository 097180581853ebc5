// surplus = (sold − bought)⁺ in each period, and each kWh of it earns surplus_price in place of sell.price.
//
// Where the price varies, a surplus gives back its mean. To let a plan choose which kWh are the surplus would reward
// buying only to sell again.

import { extent, sum } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { billingMonths, billingYears } from "../../../days/billing.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { scaled } from "../../../solver/problem/problem.js";
import { rateOf, usedIn } from "../../accounts/bills.js";
import type { MarketSpec } from "../../components/market/keys.js";
import type { Market, Renewable } from "../../system/components.js";
import type { Surplus } from "../../system/rules.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { Equations } from "../equations.js";
import { useIn } from "./tiers.js";

export function describeSurplus(
  builder: SystemBuilder,
  { buy, sell }: Market,
  spec: MarketSpec,
  market: Path,
  renewables: readonly Renewable[],
): Surplus[] {
  const terms = spec.sell?.net_metering;
  if (!sell || !spec.sell || !terms) return [];
  const path = [...market, "sell", "net_metering"];
  if (!buy) throw builder.fault(path, 'needs "buy" on the same market, to set sales against.');
  const expected = { per: sell.flow.carrier };
  const full = builder.price(spec.sell.price, [...market, "sell", "price"], expected);
  const less = builder.price(terms.surplus_price ?? 0, [...path, "surplus_price"], expected);
  const sources = renewables.filter(({ flow }) => flow.carrier === sell.flow.carrier);
  const yields = Float64Array.from(builder.timeline.steps, ({ index }) =>
    sum(sources.map((source) => source.yields[index])),
  );

  const periods = terms.every === "month" ? billingMonths(builder.timeline) : billingYears(builder.timeline);
  return periods.map((period) => {
    const weights = usedIn(period, yields) > 0 ? yields : builder.timeline.constant(1);
    const lossIn = (year?: number) =>
      (usedIn(period, weights, rateOf(full, year)) - usedIn(period, weights, rateOf(less, year))) /
      usedIn(period, weights);
    if (lossIn() < -1e-12 * extent(full.rate).max)
      throw builder.fault(
        [...path, "surplus_price"],
        "lies above sell.price, so a surplus would be rewarded. Lower it.",
      );
    if (period.steps.some(({ index }) => full.rate[index] !== full.rate[period.steps[0].index]))
      builder.note(
        path,
        `takes a surplus back at the ${terms.every}'s mean sell.price${sources.length > 0 ? ", weighted by the renewables' yield" : ""}.`,
      );
    const price = { level: Math.max(0, lossIn()), inYear: (full.rateIn ?? less.rateIn) && lossIn };
    return { kind: "surplus", flow: sell.flow, part: "surplus", period, bought: buy.flow, price };
  });
}

export function surplusCost(equations: Equations, { period, flow, bought, price }: Surplus): Sum {
  const surplus: Sum = [[equations.problem.variable(), 1]];
  equations.problem.atLeast([...surplus, ...useIn(equations, period, bought)], useIn(equations, period, flow));
  return scaled(surplus, price.level);
}
