// The running costs of each year of a project, where one modelled year stands for them all.

import { remember } from "../../basics/memo.js";
import { levelYearsOf } from "../../finance/years.js";
import type { Line, Plan } from "../system/plan.js";
import type { System } from "../system/system.js";
import { isRunningCost, TAX } from "../system/weighting.js";
import { chargesOf, Ledger, withTax } from "./accounts.js";
import { billsChange } from "./bills/bills.js";
import { plansByYear } from "./degraded-plans.js";

const known = new WeakMap<Plan, Line[][] | undefined>();

/** By year: each charge at that year's price, on that year's flows. Nothing, if the years are all alike. */
export function courseOf(system: System, plan: Plan): readonly (readonly Line[])[] | undefined {
  return remember(known, plan, () => {
    const [weights, planIn] = [levelYearsOf(system.scenario.value), plansByYear(system, plan)];
    if (planIn) return weights?.map((_, year) => chargesOf(system, planIn(year))(year));
    if (!weights || !pricesChange(system)) return undefined;
    const linesIn = chargesOf(system, plan);
    return weights.map((_, year) => linesIn(year));
  });
}

const pricesChange = (system: System): boolean =>
  system.running.some(({ rateIn }) => rateIn) ||
  system.standing.some(({ amountIn }) => amountIn) ||
  system.demands.some(({ lostLoad }) => lostLoad?.rateIn) ||
  billsChange(system);

/** The accounts with each running cost as the level equivalent of its own years. They differ only where a yield degrades. */
export function levelledAccounts(system: System, plan: Plan, modelled: readonly Line[]): readonly Line[] {
  const [weights = [], course] = [
    levelYearsOf(system.scenario.value),
    system.degradations.length > 0 && courseOf(system, plan),
  ];
  if (!course) return modelled;
  const ledger = new Ledger(1);
  for (const line of modelled.filter(({ metric, part }) => metric !== "cost" || part !== TAX))
    ledger.book(line, 0, isRunningCost(line) ? 0 : line.byYear[0]);
  for (const [year, lines] of course.entries())
    for (const line of lines) ledger.book(line, 0, weights[year] * line.byYear[0]);
  return withTax(system, ledger.lines);
}
