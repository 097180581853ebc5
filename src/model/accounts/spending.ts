// A plan's accounts as the cash flow needs them: purchases at their prices, and running costs without capital.

import { range, sum } from "../../basics/numbers.js";
import type { Spending } from "../../finance/cash-flow.js";
import type { CostedPlan } from "../system/plan.js";
import { growthOf, measureOf } from "./accounts.js";

const SPREAD_PARTS = ["capital", "replacement", "grant"];

/** Running costs are for a whole year: each that is modelled or, where prices change beyond one, each of the project. */
export function spendingOf({ system, plan, lines }: CostedPlan): Spending {
  const purchases = system.outlays.map(({ asset, measure, first, again, life }) => {
    const amount = measureOf(plan.sizes[asset.id], measure);
    return { first: first * amount, again: again * amount, life };
  });
  const running = lines.filter(({ metric, part }) => metric === "cost" && !SPREAD_PARTS.includes(part));
  const { years, yearShare } = system.timeline;
  const modelled = range(years).map((year) => sum(running.map(({ byYear }) => byYear[year])));
  return {
    purchases: purchases.filter(({ first, again }) => first !== 0 || again !== 0),
    running: (growthOf(system, plan)?.map((extra) => modelled[0] + extra) ?? modelled).map((cost) => cost / yearShare),
  };
}
