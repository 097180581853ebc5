// minimum = (the least − the fee − energy − net-metered sales − the other lines)⁺ in each period.

import { mean, sum } from "../../../basics/numbers.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { shareWithin } from "../../../days/billing.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { constant, scaled } from "../../../solver/problem/problem.js";
import { amountOf } from "../../system/amounts.js";
import type { Price } from "../../system/charges.js";
import { rateOf } from "../../system/charges.js";
import type { Bill, Minimum } from "../../system/rules.js";
import type { Equations } from "../equations.js";
import type { ByYear } from "./by-year.js";
import { levelledTerms } from "./by-year.js";
import { useIn } from "./tiers.js";

/** `costs` are those of the lines before it. Where prices grow, it may bind in some years of the project and not in others. */
export function minimumCost(
  equations: Equations,
  { period, least, charges, bills, weights }: Minimum,
  costs: ReadonlyMap<Bill, ByYear>,
): ByYear {
  const { problem, magnitude } = equations;
  // It is counted in kWh at the mean price, so that it is of one size with the flows.
  const unit = mean(charges[0].rate.map(Math.abs)) || Math.abs(least.level) / (magnitude * sum(period.hours)) || 1;
  const energies = charges.map(({ flow, rate }): Sum => {
    const amount = useIn(equations, period, flow, rate);
    if (!weights) return amount;
    // Each year's row then takes two terms in place of a month's steps.
    const [paid, earned] = [problem.variable(), problem.variable()];
    const own: Sum = [
      [paid, unit],
      [earned, -unit],
    ];
    problem.equal(scaled(own, 1 / unit), scaled(amount, 1 / unit));
    return own;
  });
  const lackingIn = (year?: number) => {
    const others = [
      ...charges.flatMap((charge, index) => {
        const growth = growthOf(charge, period, year);
        return growth === undefined
          ? useIn(equations, period, charge.flow, rateOf(charge, year))
          : scaled(energies[index], growth);
      }),
      ...bills.flatMap((bill) => scaled(costs.get(bill)?.(year) ?? [], shareWithin(bill.period, period))),
    ];
    const lacking: Sum = [[problem.variable(), 1]];
    problem.atLeast(lacking, scaled([...constant(amountOf(least, year)), ...scaled(others, -1)], 1 / unit));
    return scaled(lacking, unit);
  };
  return levelledTerms(weights, lackingIn);
}

/** A year's price over its level equivalent; nothing, if that differs between the steps. */
function growthOf(price: Price, { steps }: BillingPeriod, year?: number): number | undefined {
  const [own, { rate }] = [rateOf(price, year), price];
  const { index: priced } = steps.find(({ index }) => rate[index] !== 0) ?? steps[0];
  const growth = rate[priced] === 0 ? 1 : own[priced] / rate[priced];
  const isSteady = steps.every(
    ({ index }) => Math.abs(own[index] - growth * rate[index]) <= 1e-12 * Math.abs(own[index]),
  );
  return isSteady ? growth : undefined;
}
