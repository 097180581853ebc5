import { bisect, mean, range, sum } from "../config/numbers.js";
import { measureOf } from "../model/accounts.js";
import type { Outcome } from "./case.js";

/** Money against the baseline, at the end of a year; year 0 is the day of purchase. Gains are positive. */
export interface CashFlow {
  readonly year: number;
  readonly capital: number;
  readonly replacements: number;
  readonly saving: number;
  readonly residual: number;
  readonly net: number;
}

function purchases({ system, plan }: Outcome) {
  const all = system.outlays.map(({ asset, measure, first, again, life }) => {
    const amount = measureOf(plan.sizes[asset.id], measure);
    return { first: first * amount, again: again * amount, life };
  });
  return all.filter(({ first, again }) => first !== 0 || again !== 0);
}

export const capitalOf = (outcome: Outcome): number => sum(purchases(outcome).map(({ first }) => first));

/** All but capital, for each modelled year, scaled to a whole year. */
function runningCosts({ system, lines }: Outcome): number[] {
  const running = lines.filter(
    ({ metric, part }) => metric === "cost" && part !== "capital" && part !== "replacement" && part !== "grant",
  );
  const { years, yearShare } = system.timeline;
  return range(years).map((year) => sum(running.map(({ byYear }) => byYear[year])) / yearShare);
}

export function yearlySavings(outcome: Outcome, baseline: Outcome): number[] {
  const before = runningCosts(baseline);
  return runningCosts(outcome).map((cost, year) => before[year] - cost);
}

/** Equipment is replaced when its life ends. What life is left when the project ends is credited pro rata. */
function renewals(outcome: Outcome, years: number) {
  const replacements = new Array<number>(years + 1).fill(0);
  let residual = 0;
  for (const { first, again, life } of purchases(outcome)) {
    const lives = Math.ceil(years / life - 1e-9);
    for (let past = 1; past < lives; past++) replacements[Math.ceil(past * life - 1e-9)] += again;
    residual += (lives > 1 ? again : first) * (lives - years / life);
  }
  return { replacements, residual };
}

/** Years beyond those modelled repeat their mean. */
export function cashFlows(outcome: Outcome, baseline: Outcome): CashFlow[] {
  const savings = yearlySavings(outcome, baseline);
  const lives = [outcome, baseline].flatMap(purchases).map(({ life }) => Math.ceil(life));
  const years = outcome.system.scenario.value.finance?.project_life ?? Math.max(savings.length, ...lives);
  const [own, base] = [renewals(outcome, years), renewals(baseline, years)];
  return range(years + 1).map((year) => {
    const amounts = {
      capital: year === 0 ? capitalOf(baseline) - capitalOf(outcome) : 0,
      replacements: base.replacements[year] - own.replacements[year],
      saving: year === 0 ? 0 : (savings[year - 1] ?? mean(savings)),
      residual: year === years ? own.residual - base.residual : 0,
    };
    return { year, ...amounts, net: sum(Object.values(amounts)) };
  });
}

export const discounted = (amounts: readonly number[], rate: number): number[] =>
  amounts.map((amount, year) => amount / (1 + rate) ** year);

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
