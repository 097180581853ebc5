// metric = Σ_years d × (Σ_steps w × (Δt × rate × flow + rate × starts) + share of a year × Σ yearly amounts), from a plan.

import { remember } from "../../basics/memo.js";
import { sum } from "../../basics/numbers.js";
import { stepBefore } from "../../days/timeline.js";
import { levelYearsOf } from "../../finance/years.js";
import { type Account, amountOfBasis, FEE, LOST_LOAD, type RunningCharge, rateOf } from "../system/charges.js";
import type { Sized } from "../system/design.js";
import { type Asset, ownerKey } from "../system/flows.js";
import type { Line, Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import { discountFactor, isRunningCost, isTaxed, TAX, yearlyEnergy } from "../system/weighting.js";
import { excessLines } from "./allowances.js";
import { billsChange, billsOf } from "./bills/bills.js";
import { lossesIn, worstRuns } from "./lost-load.js";

/** How many units start in each step. */
export function startsOf(
  system: System,
  plan: Plan,
  asset: Asset,
  running = plan.running.get(asset) ?? system.timeline.constant(0),
): Float64Array {
  const { steps, typical } = system.timeline;

  const atFirst = system.converters.some((converter) => converter.asset === asset && converter.wasRunning)
    ? plan.sizes[asset.id].units
    : 0;
  return running.map((units, index) => {
    const before = stepBefore(steps[index], typical);
    return Math.max(0, units - (before ? running[before.index] : atFirst));
  });
}

/** Without on/off rules, the units that run are the fewest that can give the output, but for `noise`. */
export function fewestUnits(output: number, noise: number, { size, units }: Sized, availability: number): number {
  return output > noise ? Math.max(1, Math.ceil(((output - noise) * units) / (size * availability) - 1e-6)) : 0;
}

/** What a running charge is per, as an amount an hour in each step. */
export function hourlyOf(system: System, plan: Plan, { per }: RunningCharge): Float64Array {
  if ("flow" in per) return plan.flows[per.flow.id];
  if ("auxiliary" in per) return plan.auxiliary?.get(per.auxiliary) ?? system.timeline.constant(0);
  if ("runningOf" in per) return plan.running.get(per.runningOf) ?? system.timeline.constant(0);
  return startsOf(system, plan, per.startOf).map((starts, step) => starts / system.timeline.steps[step].hours);
}

/** Adds amounts up by their owner, metric and part. */
export class Ledger {
  private readonly byAccount = new Map<string, Line>();

  constructor(private readonly years: number) {}

  get lines(): Line[] {
    return [...this.byAccount.values()];
  }

  book({ owner, metric, part }: Account, year: number, amount: number): void {
    const key = `${ownerKey(owner)}${JSON.stringify([metric, part])}`;
    const opened = () => ({ owner, metric, part, byYear: new Array<number>(this.years).fill(0) });
    remember(this.byAccount, key, opened).byYear[year] += amount;
  }

  bookEach(account: Account, byYear: readonly number[]): void {
    for (const [year, amount] of byYear.entries()) this.book(account, year, amount);
  }
}

/** Every metric of the modelled years, part by part, from the sizes and flows alone. */
export function accountsOf(system: System, plan: Plan): Line[] {
  return withTax(system, chargesOf(system, plan)());
}

/**
 * Gives a plan's lines before tax: at the level prices or, for a year of the project, its running costs at that
 * year's own.
 */
export function chargesOf(system: System, plan: Plan): (year?: number) => Line[] {
  const { timeline } = system;
  const [bills, runs] = [billsOf(system, plan), worstRuns(system, plan)];
  const weights = (billsChange(system) && levelYearsOf(system.scenario)) || [1];
  const steady = new Map<RunningCharge, number[]>();
  return (year) => {
    const ledger = new Ledger(timeline.years);
    const isWanted = (charge: Account) => year === undefined || isRunningCost(charge);
    // Fees come from the bills, so that the audit sees whether the solver has them right.
    for (const charge of system.standing.filter((each) => isWanted(each) && each.part !== FEE)) {
      const { per, yearly, amountIn } = charge;
      const times = (per ? amountOfBasis(plan.sizes, per) : 1) * timeline.yearShare;
      const amounts = amountIn && year !== undefined ? [amountIn(year)] : yearly;
      ledger.bookEach(
        charge,
        amounts.map((amount) => amount * times),
      );
    }
    for (const charge of system.running.filter(isWanted)) {
      const amounts = () => yearlyEnergy(timeline, hourlyOf(system, plan, charge), rateOf(charge, year));
      ledger.bookEach(charge, charge.rateIn ? amounts() : remember(steady, charge, amounts));
    }
    for (const line of excessLines(system, plan, year)) ledger.bookEach(line, line.byYear);
    for (const [own, weight] of year === undefined ? weights.entries() : [[year, 1]])
      for (const { owner, part, period, amount } of bills({ year: own }))
        ledger.book({ owner, metric: "cost", part }, period.year, weight * amount);
    for (const { run, year: modelled, times } of runs) {
      for (const [index, loss] of lossesIn(system, run, year).entries()) {
        const { flow, lostLoad } = system.demands[index];
        if (lostLoad) ledger.book({ owner: flow, metric: "cost", part: LOST_LOAD }, modelled, times * loss);
      }
    }
    return ledger.lines;
  };
}

/** The same, and what tax takes off the running costs among them. */
export function withTax({ scenario, timeline }: System, lines: readonly Line[]): Line[] {
  const rate = scenario.value.finance?.tax_rate ?? 0;
  const taxes = new Ledger(timeline.years);
  for (const { owner, byYear } of rate ? lines.filter(isTaxed) : [])
    taxes.bookEach(
      { owner, metric: "cost", part: TAX },
      byYear.map((amount) => -rate * amount),
    );
  return [...lines, ...taxes.lines];
}

const presentValue = (system: System, { metric, byYear }: Line): number =>
  sum(byYear.map((amount, year) => amount * discountFactor(system, metric, year)));

export function totalsOf(system: System, lines: readonly Line[], names = system.metrics): Record<string, number> {
  const total = (metric: string) =>
    sum(lines.filter((line) => line.metric === metric).map((line) => presentValue(system, line)));
  return Object.fromEntries(names.map((metric) => [metric, total(metric)]));
}
