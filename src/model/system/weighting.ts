// What each step, year and charge counts for in a total.

import { sum } from "../../basics/numbers.js";
import type { Timeline } from "../../days/timeline.js";
import { presentWorth } from "../../finance/present-value.js";
import { type Account, LOSS_OF_SUPPLY, SPREAD_PARTS, UNTAXED_CREDIT } from "./charges.js";
import type { Demand } from "./components.js";
import type { System } from "./system.js";

/** Σ weight × hours × value, by year. */
export function yearlyEnergy({ steps, years }: Timeline, power: Float64Array, rate?: Float64Array): number[] {
  const totals = new Array<number>(years).fill(0);
  for (const { index, year, weight, hours } of steps)
    totals[year] += weight * hours * power[index] * (rate ? rate[index] : 1);
  return totals;
}

/** Over several years, cost is a present value with each year's amount at its end. Impacts are never discounted. */
export function discountFactor({ scenario }: Pick<System, "scenario">, metric: string, year: number): number {
  const { years, discount_rate: rate = 0 } = scenario.value.finance ?? {};
  return metric === "cost" && years !== undefined ? presentWorth(rate, year + 1) : 1;
}

/** The part of cost by which tax lessens running costs, and income. */
export const TAX = "tax";

export const isRunningCost = ({ metric, part }: Omit<Account, "owner">): boolean =>
  metric === "cost" && part !== TAX && !SPREAD_PARTS.includes(part);

export const isTaxed = (account: Omit<Account, "owner">): boolean =>
  isRunningCost(account) && account.part !== UNTAXED_CREDIT;

/** What 1 that is charged in a year adds to its metric: discounted, and a running cost after tax. */
export function worthOf(system: Pick<System, "scenario">, account: Omit<Account, "owner">, year: number): number {
  const taxRate = isTaxed(account) ? (system.scenario.value.finance?.tax_rate ?? 0) : 0;
  return discountFactor(system, account.metric, year) * (1 - taxRate);
}

/** What a share is taken over. That of `loss_of_supply` is before any measure, so that it is the same for every design. */
export const demandedIn = (timeline: Timeline, demands: readonly Demand[], share: string): number =>
  sum(
    demands.flatMap(({ load, uncut = load }) =>
      yearlyEnergy(
        timeline,
        (share === LOSS_OF_SUPPLY ? uncut : load).map((kw) => Math.max(0, kw)),
      ),
    ),
  );
