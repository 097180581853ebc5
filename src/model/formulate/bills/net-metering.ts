// surplus = (sold − bought)⁺ in each period, and each kWh of it earns surplus_price in place of sell.price.
//
// Where the prices vary, the surplus is those kWh of the sales that lose least by it.

import { groupBy, remember } from "../../../basics/memo.js";
import { range } from "../../../basics/numbers.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { scaled } from "../../../solver/problem/problem.js";
import { rateOf } from "../../system/charges.js";
import type { Surplus } from "../../system/rules.js";
import type { Equations } from "../equations.js";
import type { ByYear } from "./by-year.js";
import { levelledTerms } from "./by-year.js";
import { useIn } from "./tiers.js";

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
