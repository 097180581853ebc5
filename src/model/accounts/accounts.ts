// metric = Σ_years d × (Σ_steps w × (Δt × rate × flow + rate × starts) + share of a year × Σ yearly amounts), from a plan.

import { remember } from "../../basics/memo.js";
import { range, sum } from "../../basics/numbers.js";
import { stepBefore, type Timeline } from "../../days/timeline.js";
import { presentWorth } from "../../finance/present-value.js";
import { LOST_LOAD, lossesIn, worstRuns } from "../outages/losses.js";
import type { Account, RunningCharge, StandingCharge } from "../system/charges.js";
import { SPREAD_PARTS } from "../system/charges.js";
import type { Sized } from "../system/design.js";
import { type Asset, type Measure, ownerKey } from "../system/flows.js";
import type { Line, Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import { amountBilled } from "./bills.js";

export const measureOf = ({ size, units }: Sized, measure: Measure): number =>
  ({ size, units, built: Number(size > 0) })[measure];

/** Σ weight × hours × value, by year. */
export function yearlyEnergy({ steps, years }: Timeline, power: Float64Array, rate?: Float64Array): number[] {
  const totals = new Array<number>(years).fill(0);
  for (const { index, year, weight, hours } of steps)
    totals[year] += weight * hours * power[index] * (rate ? rate[index] : 1);
  return totals;
}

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
  if ("runningOf" in per) return plan.running.get(per.runningOf) ?? system.timeline.constant(0);
  return startsOf(system, plan, per.startOf).map((starts, step) => starts / system.timeline.steps[step].hours);
}

export const measureFor = (plan: Plan, { per }: StandingCharge): number =>
  per ? measureOf(plan.sizes[per.asset.id], per.measure) : 1;

/** Every metric, part by part, from the sizes and flows alone. */
export function accountsOf(system: System, plan: Plan): Line[] {
  const { timeline } = system;
  const lines = new Map<string, Line>();
  const book = ({ owner, metric, part }: Account, amounts: readonly number[]) => {
    const line = remember(lines, `${ownerKey(owner)}${JSON.stringify([metric, part])}`, () => ({
      owner,
      metric,
      part,
      byYear: amounts.map(() => 0),
    }));
    for (const [year, amount] of amounts.entries()) line.byYear[year] += amount;
  };
  for (const charge of system.standing) {
    const measure = measureFor(plan, charge);
    book(
      charge,
      charge.yearly.map((amount) => amount * measure * timeline.yearShare),
    );
  }
  for (const charge of system.running)
    book(charge, yearlyEnergy(timeline, hourlyOf(system, plan, charge), charge.rate));
  for (const bill of system.bills) {
    book(
      { owner: bill.flow, metric: "cost", part: bill.part },
      range(timeline.years).map((year) => (year === bill.period.year ? amountBilled(bill, plan) : 0)),
    );
  }
  for (const { run, year, times } of worstRuns(system, plan)) {
    for (const [index, loss] of lossesIn(system, run).entries()) {
      const { flow, lostLoad } = system.demands[index];
      if (lostLoad)
        book(
          { owner: flow, metric: "cost", part: LOST_LOAD },
          range(timeline.years).map((own) => (own === year ? times * loss : 0)),
        );
    }
  }
  const taxRate = system.scenario.value.finance?.tax_rate;
  for (const { owner, byYear } of taxRate ? [...lines.values()].filter(isRunningCost) : [])
    book(
      { owner, metric: "cost", part: TAX },
      byYear.map((amount) => -Number(taxRate) * amount),
    );
  return [...lines.values()];
}

const presentValue = (system: System, { metric, byYear }: Line): number =>
  sum(byYear.map((amount, year) => amount * discountFactor(system, metric, year)));

export function totalsOf(system: System, lines: readonly Line[], names = system.metrics): Record<string, number> {
  const total = (metric: string) =>
    sum(lines.filter((line) => line.metric === metric).map((line) => presentValue(system, line)));
  return Object.fromEntries(names.map((metric) => [metric, total(metric)]));
}

/** Over several years, cost is a present value with each year's amount at its end. Impacts are never discounted. */
export function discountFactor({ scenario }: Pick<System, "scenario">, metric: string, year: number): number {
  const { years, discount_rate: rate = 0 } = scenario.value.finance ?? {};
  return metric === "cost" && years !== undefined ? presentWorth(rate, year + 1) : 1;
}

/** The part of cost by which tax lessens running costs, and income. */
const TAX = "tax";

export const isRunningCost = ({ metric, part }: Omit<Account, "owner">): boolean =>
  metric === "cost" && part !== TAX && !SPREAD_PARTS.includes(part);

/** What 1 that is charged in a year adds to its metric: discounted, and a running cost after tax. */
export function worthOf(system: Pick<System, "scenario">, account: Omit<Account, "owner">, year: number): number {
  const taxRate = isRunningCost(account) ? (system.scenario.value.finance?.tax_rate ?? 0) : 0;
  return discountFactor(system, account.metric, year) * (1 - taxRate);
}
