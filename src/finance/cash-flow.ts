// A design's money against its baseline's, year by year, and the rates and times that follow from it.

import { bisect, range, sum } from "../basics/numbers.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";
import { loanFlows } from "./loan.js";
import { levelWeights } from "./present-value.js";
import type { Payments, Project, Purchase } from "./purchases.js";
import { paymentsFor } from "./purchases.js";

/** Money against the baseline, at the end of a year; year 0 is the day of purchase. Gains are positive. */
export interface CashFlow {
  readonly year: number;
  readonly capital: number;
  readonly replacements: number;
  /** Before tax. */
  readonly saving: number;
  readonly residual: number;
  /** On the saving, less the relief for depreciation. */
  readonly tax: number;
  readonly taxCredit: number;
  readonly net: number;
  readonly loan: number;
  readonly interest: number;
  /** `net`, with the loan and the tax that its interest saves. */
  readonly owner: number;
  /** What the design itself costs in that year, after tax, and not against the baseline. */
  readonly cost: number;
}

/** What one option buys, and what it costs to run in each year that is known. */
export interface Spending {
  readonly purchases: readonly Purchase[];
  readonly running: readonly number[];
  /** The part of that which tax takes no share of. */
  readonly untaxed?: readonly number[];
}

export const capitalOf = ({ purchases }: Spending): number => sum(purchases.map(({ first }) => first));

/** Years beyond those that are known repeat their level equivalent, so that a lower cost is always a greater NPV. */
export function runningCostIn(amounts: readonly number[], index: number, rate: number): number {
  return amounts[index] ?? sum(levelWeights(rate, amounts.length).map((weight, year) => weight * amounts[year]));
}

function afterTax({ running, untaxed = [0] }: Spending, index: number, rate: number, taxRate: number): number {
  return (1 - taxRate) * runningCostIn(running, index, rate) + taxRate * runningCostIn(untaxed, index, rate);
}

/** After tax, for each year that is known of either. */
export function yearlySavings(after: Spending, before: Spending, rate = 0, taxRate = 0): number[] {
  return range(Math.max(after.running.length, before.running.length)).map(
    (index) => afterTax(before, index, rate, taxRate) - afterTax(after, index, rate, taxRate),
  );
}

/** What one option pays in each year of a project. */
function outgoings({ purchases, running, untaxed = [0] }: Spending, project: Project) {
  const all = purchases.map((purchase) => paymentsFor(purchase, project));
  return range(project.years + 1).map((year) => {
    const paid = (kind: keyof Payments) => sum(all.map((payments) => payments[kind][year]));
    const [own, spared] = [running, untaxed].map((amounts) =>
      year === 0 ? 0 : runningCostIn(amounts, year - 1, project.rate),
    );
    return {
      capital: paid("capital"),
      replacements: paid("replacements"),
      saving: own,
      residual: paid("residual"),
      tax: paid("relief") - project.taxRate * (own - spared),
      taxCredit: paid("credit"),
    };
  });
}

/** Without a `project_life`, it covers the longest life of what is built. */
export function cashFlows(option: Spending, baseline: Spending, finance: ScenarioSpec["finance"] = {}): CashFlow[] {
  const lives = [option, baseline].flatMap(({ purchases, running }) => [
    running.length,
    ...purchases.map(({ life }) => Math.ceil(life)),
  ]);
  const {
    discount_rate: rate = 0,
    project_life: years = Math.max(...lives),
    residual = "annuity",
    tax_rate: taxRate = 0,
  } = finance;
  const [own, base] = [option, baseline].map((spending) => outgoings(spending, { rate, years, residual, taxRate }));
  const loans = own.map(({ capital }, at) =>
    loanFlows(finance.loan ?? { share: 0, rate: 0, term: 0 }, capital - base[at].capital, years - at),
  );
  return own.map((paid, year) => {
    const gain = (kind: keyof typeof paid) => base[year][kind] - paid[kind];
    const gains = {
      capital: gain("capital"),
      replacements: gain("replacements"),
      saving: gain("saving"),
      residual: gain("residual"),
      tax: gain("tax"),
      taxCredit: gain("taxCredit"),
    };
    const net = sum(Object.values(gains));
    const [loan, interest] = (["loan", "interest"] as const).map((kind) =>
      sum(loans.map((flows, at) => flows[year - at]?.[kind] ?? 0)),
    );
    return {
      year,
      ...gains,
      net,
      loan,
      interest,
      owner: net + loan - taxRate * interest,
      cost: sum(Object.values(paid)),
    };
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
