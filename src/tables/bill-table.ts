// The rows of `bills`: each market's bill and each fee, month by month.

import { groupBy } from "../basics/memo.js";
import { sum } from "../basics/numbers.js";
import { compareText } from "../basics/tree.js";
import { billingMonths, usedIn } from "../days/billing.js";
import { billsOf } from "../model/read/bills/bills.js";
import type { BillLine } from "../model/read/bills/terms.js";
import { plansByYear } from "../model/read/degraded-plans.js";
import { rateOf } from "../model/system/charges.js";
import type { CostedPlan } from "../model/system/plan.js";
import type { Baseline } from "../study/questions/points.js";
import { yearNumber } from "./point-tables.js";
import type { Cell } from "./table.js";

/** They are at each modelled year's prices, before tax, and not scaled up to a year. What is charged by the year has no month. */
export function billRows({ system, plan: level, periods }: CostedPlan): Cell[][] {
  if (periods) return periods.flatMap(billRows);
  const plan = plansByYear(system, level)?.(0).plan ?? level;
  const traded = system.markets.flatMap(({ buy, sell }) => [buy, sell].flatMap((trade) => trade?.flow ?? []));
  const charges = system.running.flatMap((charge) =>
    charge.metric === "cost" && "flow" in charge.per && traded.includes(charge.per.flow)
      ? [{ flow: charge.per.flow, part: charge.part, rate: rateOf(charge, 0) }]
      : [],
  );
  const energy = billingMonths(system.timeline).flatMap((period) =>
    charges.map(({ flow, part, rate }): BillLine => {
      const [kwh, amount] = [undefined, rate].map((each) => usedIn(period, plan.flows[flow.id], each) / period.stretch);
      return { period, owner: flow, part, kwh, amount };
    }),
  );
  const lines = [...energy, ...billsOf(system, plan)({ year: 0, isReal: true })];
  const merged = [
    ...groupBy(lines, ({ period, owner, part }) =>
      JSON.stringify([period.year, period.month, owner.site, owner.component, part]),
    ).values(),
  ];
  merged.sort(([{ period: a }], [{ period: b }]) => a.year - b.year || compareText(a.month, b.month));
  return merged.map((same) => {
    const [{ period, owner, part, kwh = null }] = same;
    return [
      yearNumber(system, period.year),
      period.month,
      owner.site,
      owner.component,
      part,
      kwh,
      sum(same.map(({ amount }) => amount)),
    ];
  });
}

const known = new WeakMap<CostedPlan, Cell[][]>();

/** The points of a front share one baseline, and so its rows. */
export function baselineBills({ variant, costed }: Baseline): { variant: string; rows: Cell[][] } | undefined {
  if (!costed || variant === undefined) return undefined;
  const rows = known.get(costed) ?? billRows(costed);
  known.set(costed, rows);
  return { variant, rows };
}
