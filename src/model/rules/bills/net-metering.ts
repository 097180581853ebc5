// surplus = (sold − bought)⁺ in each period, and each kWh of it earns surplus_price in place of sell.price.

import { groupBy, recent } from "../../../basics/memo.js";
import { extent, range } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { billingMonths, billingYears } from "../../../days/billing.js";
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
  const [full, less] = [
    builder.price(spec.sell.price, [...market, "sell", "price"], expected),
    builder.price(terms.surplus_price ?? 0, [...path, "surplus_price"], expected),
  ];
  const lossIn = (year?: number) => {
    const other = rateOf(less, year);
    return rateOf(full, year).map((price, step) => price - other[step]);
  };
  const byYear = new Map<number, Float64Array>();
  const loss = {
    rate: lossIn(),
    rateIn: (full.rateIn ?? less.rateIn) && ((year: number) => recent(byYear, year, 1, () => lossIn(year))),
  };
  if (extent(loss.rate).min < -1e-12 * extent(full.rate).max)
    throw builder.fault(
      [...path, "surplus_price"],
      "lies above sell.price in some steps, so a surplus would be rewarded. Lower it, or give it the same series.",
    );
  const periods = terms.every === "month" ? billingMonths(builder.timeline) : billingYears(builder.timeline);
  return periods.map((period) => ({
    kind: "surplus",
    flow: sell.flow,
    part: "surplus",
    period,
    bought: buy.flow,
    loss,
  }));
}

/** The sales at each price can be surplus only as far as they go. */
export function surplusCost(equations: Equations, { period, flow, bought, loss }: Surplus): Sum {
  const { problem } = equations;
  const byLoss = [...groupBy(range(period.steps.length), (at) => loss.rate[period.steps[at].index])].sort(
    ([a], [b]) => a - b,
  );
  const parts = byLoss.map(([price, own], index) => {
    const kwh: Sum = [[problem.variable(), 1]];
    if (index < byLoss.length - 1)
      problem.atMost(
        kwh,
        own.flatMap((at) => scaled(equations.power([flow], period.steps[at]), period.hours[at])),
      );
    return { kwh, price };
  });
  problem.atLeast(
    [...parts.flatMap(({ kwh }) => kwh), ...(bought ? useIn(equations, period, bought) : [])],
    useIn(equations, period, flow),
  );
  return parts.flatMap(({ kwh, price }) => scaled(kwh, Math.max(0, price)));
}
