// surplus = (sold − bought)⁺ in each period, and each kWh of it earns surplus_price in place of sell.price.
//
// Where the prices vary, the steps of each price are netted first. The surplus is those of their net sales that lose least.

import { groupBy, remember } from "../../../basics/memo.js";
import { range, sum } from "../../../basics/numbers.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { constant, scaled } from "../../../solver/problem/problem.js";
import { rateOf } from "../../system/charges.js";
import { LIKELY_MAX_FACTOR } from "../../system/magnitude.js";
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

function surplusByRank(
  equations: Equations,
  { period, flow, bought, months = [period] }: Surplus,
  ranks: readonly number[],
): Sum[] {
  const { problem } = equations;
  const groups = groupBy(ranks.keys(), (at) => ranks[at]);
  const surpluses = range(groups.size).map((rank): Sum => {
    const column = problem.variable();
    const [kwh, places]: [Sum, number[]] = [[[column, 1]], groups.get(rank) ?? []];
    if (rank === groups.size - 1) return kwh;
    const [sold, purchases] = [flow, bought].map((own) =>
      places.flatMap((at) => scaled(equations.power([own], period.steps[at]), period.hours[at])),
    );
    // One step never both buys and sells.
    if (places.length === 1) {
      problem.atMost(kwh, sold);
      return kwh;
    }
    const netBought = problem.variable();
    // This only bounds it. Without the slack, the relaxation would gain by buying while selling.
    const slack = LIKELY_MAX_FACTOR * equations.magnitude * sum(period.hours);
    problem.atMost([[netBought, 1]], [...purchases, ...constant(slack)]);
    problem.atMost([...kwh, ...purchases], [...sold, [netBought, 1]]);
    problem.exclusive([column, netBought]);
    return kwh;
  });
  // What is left after each month is at least what came in, plus its sales, less its purchases.
  let credit: Sum = [];
  for (const month of months) {
    const left: Sum = month === months.at(-1) ? surpluses.flat() : [[problem.variable(), 1]];
    problem.atLeast([...left, ...useIn(equations, month, bought)], [...credit, ...useIn(equations, month, flow)]);
    credit = left;
  }
  return surpluses;
}
