// metric = Σ_years d × (Σ_steps w × (Δt × rate × flow + rate × starts) + share of a year × Σ yearly amounts), from a plan.

import { remember } from "../../basics/memo.js";
import { range, sum } from "../../basics/numbers.js";
import { stepBefore, type Timeline } from "../../days/timeline.js";
import { presentWorth } from "../../finance/present-value.js";
import type { Account, RunningCharge, StandingCharge } from "../system/charges.js";
import { type Asset, type Measure, ownerKey } from "../system/flows.js";
import type { Line, Plan, Sized } from "../system/plan.js";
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
  return Float64Array.from(steps, (step) => {
    const before = stepBefore(step, typical);
    return Math.max(0, running[step.index] - (before ? running[before.index] : atFirst));
  });
}

/** Without on/off rules, the units that run are the fewest that can give the output, but for `noise`. */
export function fewestUnits(output: number, noise: number, { size, units }: Sized, availability: number): number {
  return output > noise ? Math.max(1, Math.ceil(((output - noise) * units) / (size * availability) - 1e-6)) : 0;
}

/** What a running charge is per, as an amount an hour in each step. */
function hourlyOf(system: System, plan: Plan, { per }: RunningCharge): Float64Array {
  if ("flow" in per) return plan.flows[per.flow.id];
  if ("runningOf" in per) return plan.running.get(per.runningOf) ?? system.timeline.constant(0);
  return startsOf(system, plan, per.startOf).map((starts, step) => starts / system.timeline.steps[step].hours);
}

const measureFor = (plan: Plan, { per }: StandingCharge): number =>
  per ? measureOf(plan.sizes[per.asset.id], per.measure) : 1;

/** For each year of the project, how far the true cost lies above its level equivalent. Nothing, if no price changes. */
export function growthOf(system: System, plan: Plan): number[] | undefined {
  const { timeline, scenario } = system;
  const running = system.running.flatMap((charge) => {
    const { rateIn, rate } = charge;
    if (!rateIn) return [];
    const hourly = hourlyOf(system, plan, charge);
    const [level] = yearlyEnergy(timeline, hourly, rate);
    return [(year: number) => yearlyEnergy(timeline, hourly, rateIn(year))[0] - level];
  });
  const standing = system.standing.flatMap((charge) => {
    const { amountIn, yearly } = charge;
    return amountIn
      ? [(year: number) => (amountIn(year) - yearly[0]) * measureFor(plan, charge) * timeline.yearShare]
      : [];
  });
  const extras = [...running, ...standing];
  if (extras.length === 0) return undefined;
  return range(scenario.value.finance?.project_life ?? 1).map((year) => sum(extras.map((extraIn) => extraIn(year))));
}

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
      range(timeline.years).map((year) => (year === bill.year ? amountBilled(bill, plan.flows[bill.flow.id]) : 0)),
    );
  }
  return [...lines.values()];
}

const presentValue = (system: System, { metric, byYear }: Line): number =>
  sum(byYear.map((amount, year) => amount * discountFactor(system, metric, year)));

export function totalsOf(system: System, lines: readonly Line[]): Record<string, number> {
  const total = (metric: string) =>
    sum(lines.filter((line) => line.metric === metric).map((line) => presentValue(system, line)));
  return Object.fromEntries(system.metrics.map((metric) => [metric, total(metric)]));
}

/** Over several years, cost is a present value with each year's amount at its end. Impacts are never discounted. */
export function discountFactor({ scenario }: Pick<System, "scenario">, metric: string, year: number): number {
  const { years, discount_rate: rate = 0 } = scenario.value.finance ?? {};
  return metric === "cost" && years !== undefined ? presentWorth(rate, year + 1) : 1;
}
