// A design's money against its baseline's, year by year, and the rates and times that follow from it.

import { bisect, mean, range, sum } from "../basics/numbers.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";
import type { Project, Purchase } from "./purchases.js";
import { renewals } from "./purchases.js";

/** Money against the baseline, at the end of a year; year 0 is the day of purchase. Gains are positive. */
export interface CashFlow {
  readonly year: number;
  readonly capital: number;
  readonly replacements: number;
  readonly saving: number;
  readonly residual: number;
  readonly net: number;
}

/** What one option buys, and what it costs to run in each year that is known. */
export interface Spending {
  readonly purchases: readonly Purchase[];
  readonly running: readonly number[];
}

export const capitalOf = ({ purchases }: Spending): number => sum(purchases.map(({ first }) => first));

/** Years beyond those that are known repeat their mean. */
const inYear = (amounts: readonly number[], index: number) => amounts[index] ?? mean(amounts);

export function yearlySavings({ running: after }: Spending, { running: before }: Spending): number[] {
  return range(Math.max(after.length, before.length)).map((index) => inYear(before, index) - inYear(after, index));
}

function allRenewals({ purchases }: Spending, project: Project) {
  const all = purchases.map((purchase) => renewals(purchase, project));
  return {
    replacements: range(project.years + 1).map((year) => sum(all.map(({ replacements }) => replacements[year]))),
    residual: sum(all.map(({ residual }) => residual)),
  };
}

/** Without a `project_life`, it covers the longest life of what is built. */
export function cashFlows(option: Spending, baseline: Spending, finance: ScenarioSpec["finance"] = {}): CashFlow[] {
  const savings = yearlySavings(option, baseline);
  const lives = [...option.purchases, ...baseline.purchases].map(({ life }) => Math.ceil(life));
  const { discount_rate: rate = 0, project_life: years = Math.max(savings.length, ...lives) } = finance;
  const project = { rate, years, residual: finance.residual ?? "annuity" };
  const [own, base] = [allRenewals(option, project), allRenewals(baseline, project)];
  return range(years + 1).map((year) => {
    const amounts = {
      capital: year === 0 ? capitalOf(baseline) - capitalOf(option) : 0,
      replacements: base.replacements[year] - own.replacements[year],
      saving: year === 0 ? 0 : inYear(savings, year - 1),
      residual: year === years ? own.residual - base.residual : 0,
    };
    return { year, ...amounts, net: sum(Object.values(amounts)) };
  });
}

/** Every rate from −99 % to 100,000 % at which the amounts are worth nothing. Replacements can make several. */
export function ratesOfReturn(amounts: readonly number[]): number[] {
  const gains = (growth: number) => amounts.reduceRight((later, amount) => amount + later / growth, 0) > 0;
  const rates: number[] = [];
  for (let from = 0.01; from < 1001; from *= 1.02) {
    if (gains(from) !== gains(from * 1.02))
      rates.push(bisect(from, from * 1.02, (growth) => gains(growth) === gains(from)) - 1);
  }
  return rates;
}

/** When the running total last climbs to zero, with each year's amount spread over that year. */
export function timeToRecover(amounts: readonly number[]): number | undefined {
  let total = 0;
  let recovered: number | undefined = 0;
  for (const [year, amount] of amounts.entries()) {
    if (total < 0 && total + amount >= 0) recovered = year - 1 - total / amount;
    total += amount;
    if (total < 0) recovered = undefined;
  }
  return recovered;
}
