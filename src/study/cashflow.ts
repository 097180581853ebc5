import { bisect, mean, range, sum } from "../basics/numbers.js";
import { type Project, renewals } from "../finance/purchases.js";
import { growthOf, measureOf } from "../model/accounts/accounts.js";
import type { Outcome } from "./case/case.js";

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

/** All but capital, scaled to a whole year: for each modelled year or, where prices change beyond one, each of the project. */
function runningCosts({ system, plan, lines }: Outcome): number[] {
  const running = lines.filter(
    ({ metric, part }) => metric === "cost" && part !== "capital" && part !== "replacement" && part !== "grant",
  );
  const { years, yearShare } = system.timeline;
  const modelled = range(years).map((year) => sum(running.map(({ byYear }) => byYear[year])));
  return (growthOf(system, plan)?.map((extra) => modelled[0] + extra) ?? modelled).map((cost) => cost / yearShare);
}

/** Years beyond those that are known repeat their mean. */
const inYear = (amounts: readonly number[], index: number) => amounts[index] ?? mean(amounts);

export function yearlySavings(outcome: Outcome, baseline: Outcome): number[] {
  const [after, before] = [outcome, baseline].map(runningCosts);
  return range(Math.max(after.length, before.length)).map((index) => inYear(before, index) - inYear(after, index));
}

function allRenewals(outcome: Outcome, project: Project) {
  const all = purchases(outcome).map((purchase) => renewals(purchase, project));
  return {
    replacements: range(project.years + 1).map((year) => sum(all.map(({ replacements }) => replacements[year]))),
    residual: sum(all.map(({ residual }) => residual)),
  };
}

export function cashFlows(outcome: Outcome, baseline: Outcome): CashFlow[] {
  const savings = yearlySavings(outcome, baseline);
  const lives = [outcome, baseline].flatMap(purchases).map(({ life }) => Math.ceil(life));
  const { finance = {} } = outcome.system.scenario.value;
  const { discount_rate: rate = 0, project_life: years = Math.max(savings.length, ...lives) } = finance;
  const project = { rate, years, residual: finance.residual ?? "annuity" };
  const [own, base] = [allRenewals(outcome, project), allRenewals(baseline, project)];
  return range(years + 1).map((year) => {
    const amounts = {
      capital: year === 0 ? capitalOf(baseline) - capitalOf(outcome) : 0,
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
