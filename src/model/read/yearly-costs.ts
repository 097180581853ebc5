// The running costs of each year of a project, where one modelled year stands for them all.

import { remember } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import { levelYearsOf } from "../../finance/years.js";
import { LEVELLING } from "../system/charges.js";
import type { Line, Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import { isRunningCost, TAX } from "../system/weighting.js";
import { chargesOf, Ledger, withTax } from "./accounts.js";
import { billsChange } from "./bills/bills.js";
import { plansByYear } from "./degraded-plans.js";

export interface YearlyCosts {
  /** By year: each charge at that year's price, on that year's flows. */
  readonly lines: readonly (readonly Line[])[];
  /** Where a yield degrades: whether plant that could have run otherwise was held as planned. */
  readonly isEstimate?: boolean;
  /** The first year from 0, if any, in which nothing makes up for the yield that is lost. */
  readonly firstShort?: number;
}

const known = new WeakMap<Plan, YearlyCosts | undefined>();

/** Nothing, if the years are all alike. */
export function yearlyCostsOf(system: System, plan: Plan): YearlyCosts | undefined {
  return remember(known, plan, () => {
    const [weights, planIn] = [levelYearsOf(system.scenario), plansByYear(system, plan)];
    if (!weights || !(planIn || pricesChange(system))) return undefined;
    if (!planIn) return { lines: range(weights.length).map(chargesOf(system, plan)) };
    let yearBefore: Plan["yearBefore"];
    const years = weights.map((_, year) => {
      const { plan: own, ...rest } = planIn(year);
      const lines = chargesOf(system, { ...own, yearBefore })(year);
      yearBefore = own.peaking ?? own.flows;
      return { ...rest, year, lines };
    });
    return {
      lines: years.map(({ lines }) => lines),
      isEstimate: years.some(({ isEstimate }) => isEstimate),
      firstShort: years.find(({ isShort }) => isShort)?.year,
    };
  });
}

const pricesChange = (system: System): boolean =>
  system.running.some(({ rateIn }) => rateIn) ||
  system.standing.some(({ amountIn }) => amountIn) ||
  system.demands.some(({ lostLoad }) => lostLoad?.rateIn) ||
  system.allowances.some(({ weights, prices }) => weights ?? prices[0].inYear) ||
  billsChange(system);

/** The accounts with each running cost as the level equivalent of its own years. They differ only where a yield degrades. */
export function levelledAccounts(system: System, plan: Plan, modelled: readonly Line[]): readonly Line[] {
  if (system.degradations.length === 0) return modelled;
  const [weights = [], years] = [levelYearsOf(system.scenario), yearlyCostsOf(system, plan)];
  if (!years) return modelled;
  const ledger = new Ledger(1);
  for (const line of modelled.filter(({ metric, part }) => metric !== "cost" || part !== TAX))
    ledger.book(line, 0, isRunningCost(line) ? 0 : line.byYear[0]);
  for (const [year, lines] of years.lines.entries())
    for (const line of lines) ledger.book(line, 0, weights[year] * line.byYear[0]);
  return withTax(
    system,
    ledger.lines.filter(({ part }) => part !== LEVELLING),
  );
}
