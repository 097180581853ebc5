// surplus = (sold − bought)⁺ in each period, and each kWh of it earns surplus_price in place of sell.price.
//
// Where the prices vary, the surplus is those kWh of the sales that lose least by it.

import { groupBy, remember } from "../../../basics/memo.js";
import { extent, range } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { billingMonths, billingYears, usedIn } from "../../../days/billing.js";
import { levelYearsOf } from "../../../finance/years.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { MarketSpec } from "../../components/market/keys.js";
import { rateOf } from "../../system/charges.js";
import type { Market } from "../../system/components.js";
import type { Surplus } from "../../system/rules.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { Equations } from "../equations.js";
import type { ByYear } from "./by-year.js";
import { levelledTerms } from "./by-year.js";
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
  const weights = (full.rateIn ?? less.rateIn) && levelYearsOf(builder.scenario.value);
  const periods = terms.every === "month" ? billingMonths(builder.timeline) : billingYears(builder.timeline);
  const ones = builder.timeline.constant(1);
  return periods.map((period) => {
    const [first] = period.steps;
    if (usedIn(period, less.rate) - usedIn(period, full.rate) > 1e-12 * usedIn(period, ones) * extent(full.rate).max)
      throw builder.fault(
        [...path, "surplus_price"],
        "lies above sell.price, so a surplus would be rewarded. Lower it.",
      );
    if (period.steps.some(({ index }) => full.rate[index] !== full.rate[first.index]))
      builder.note(path, `takes the ${terms.every}'s lowest-priced sales as its surplus.`);
    return { kind: "surplus", flow: sell.flow, part: "surplus", period, bought: buy.flow, full, less, weights };
  });
}

export function surplusCost(equations: Equations, bill: Surplus): ByYear {
  const { period, full, less, weights } = bill;
  // Years in which the steps rank alike share one surplus.
  const byRanking = new Map<string, Sum[]>();
  const costIn = (year?: number): Sum => {
    const [high, low] = [rateOf(full, year), rateOf(less, year)];
    const losses = period.steps.map(({ index }) => Math.max(0, high[index] - low[index]));
    const distinct = [...new Set(losses)].sort((a, b) => a - b);
    const rankOf = new Map(distinct.map((loss, rank) => [loss, rank]));
    const ranks = losses.map((loss) => rankOf.get(loss) ?? 0);
    const surpluses = remember(byRanking, ranks.join(), () => surplusByRank(equations, bill, ranks));
    return surpluses.flatMap((kwh, rank) => scaled(kwh, distinct[rank]));
  };
  return levelledTerms(weights, costIn);
}

function surplusByRank(equations: Equations, { period, flow, bought }: Surplus, ranks: readonly number[]): Sum[] {
  const { problem } = equations;
  const groups = groupBy(ranks.keys(), (at) => ranks[at]);
  const surpluses = range(groups.size).map((rank): Sum => {
    const kwh: Sum = [[problem.variable(), 1]];
    const sold = groups.get(rank)?.flatMap((at) => scaled(equations.power([flow], period.steps[at]), period.hours[at]));
    if (rank < groups.size - 1) problem.atMost(kwh, sold ?? []);
    return kwh;
  });
  problem.atLeast([...surpluses.flat(), ...useIn(equations, period, bought)], useIn(equations, period, flow));
  return surpluses;
}
