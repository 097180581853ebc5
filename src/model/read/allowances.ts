// What a plan pays for the kWh beyond its allowances. A total is used up by the first years.

import { sum } from "../../basics/numbers.js";
import { usedIn } from "../../days/billing.js";
import { amountOf } from "../system/amounts.js";
import type { Allowance } from "../system/charges.js";
import type { Line, Plan } from "../system/plan.js";
import type { System } from "../system/system.js";

/** Before tax. Without a `year` of the project, it is the level equivalent. */
export function excessLines({ allowances }: System, plan: Plan, year?: number): Line[] {
  return allowances.map((allowance) => {
    const { owner, metric, part, weights } = allowance;
    if (!weights) return { owner, metric, part, byYear: excessCosts(allowance, plan, [year])[0] };
    const costs = excessCosts(allowance, plan, [...weights.keys()]);
    const level = sum(weights.map((weight, own) => weight * costs[own][0]));
    return { owner, metric, part, byYear: year === undefined ? [level] : costs[year] };
  });
}

/** For each of these years of the project in turn, by modelled year. */
function excessCosts(allowance: Allowance, plan: Plan, years: readonly (number | undefined)[]): number[][] {
  const { asset, flows, spans, total, prices } = allowance;
  const { size } = plan.sizes[asset.id];
  const given = spans.map((span) => sum(flows.map(({ id }) => usedIn(span, plan.flows[id]))));
  let left = size && total * size;
  return years.map((own) => {
    const costs = prices.map(() => 0);
    for (const [index, { year, most }] of spans.entries()) {
      const price = amountOf(prices[year], own);
      const within = Math.min(given[index], size && most * size, left);
      if (price > 0) left -= within;
      costs[year] += price * (given[index] - within);
    }
    return costs;
  });
}
