// A plan's accounts as the cash flow needs them: purchases at their prices, and running costs before tax.

import { range, sum } from "../../basics/numbers.js";
import type { Spending } from "../../finance/cash-flow.js";
import { amountOfBasis } from "../system/charges.js";
import type { CostedPlan, Line } from "../system/plan.js";
import { isRunningCost, isTaxed } from "../system/weighting.js";
import { yearlyCostsOf } from "./yearly-costs.js";

/** Running costs are for a whole year: each that is modelled or, where anything changes beyond one, each of the project. */
export function spendingOf({ system, plan, lines, periods }: CostedPlan): Spending {
  if (periods) {
    const each = periods.map(spendingOf);
    const yearsOf = (kind: "running" | "untaxed") =>
      each.flatMap(({ [kind]: own = [0] }, index) =>
        range(periods[index].system.scenario.period?.count ?? 1).map((year) => own[year] ?? own[0]),
      );
    return {
      purchases: each.flatMap(({ purchases }) => purchases),
      running: yearsOf("running"),
      untaxed: yearsOf("untaxed"),
    };
  }
  const purchases = system.outlays.map(({ per, component: _component, ofCapex: _ofCapex, ...purchase }) => {
    const amount = amountOfBasis(plan.sizes, per);
    return { ...purchase, first: purchase.first * amount, again: purchase.again * amount };
  });
  const { years, yearShare } = system.timeline;
  const byYear = (counts: (line: Line) => boolean) => {
    const costIn = (some: readonly Line[], year: number) =>
      sum(some.filter(counts).map((line) => line.byYear[year])) / yearShare;
    return (
      yearlyCostsOf(system, plan)?.lines.map((own) => costIn(own, 0)) ?? range(years).map((year) => costIn(lines, year))
    );
  };
  return {
    purchases: purchases.filter(({ first, again, trend, life }) => first !== 0 || again * (trend?.(life) ?? 1) !== 0),
    running: byYear(isRunningCost),
    untaxed: byYear((line) => isRunningCost(line) && !isTaxed(line)),
  };
}
