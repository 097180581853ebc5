import { groupBy } from "../basics/memo.js";
import { compareText } from "../basics/tree.js";
import { monthsOf } from "../days/billing.js";
import { amountBilled, unstretched } from "../model/accounts/bills.js";
import type { CostedPlan } from "../model/system/plan.js";
import { metricUnit } from "../scenario/scenario.js";
import { shortfallsOf } from "../study/verify/shortfalls.js";
import type { Cell } from "./table.js";

export function comparisonRows(estimate: CostedPlan, { totals, system }: CostedPlan): Cell[][] {
  return Object.keys(estimate.totals).map((metric) => {
    const [before, after] = [estimate.totals[metric], totals[metric] ?? 0];
    return [
      metric,
      before,
      after,
      before === 0 ? null : (after - before) / Math.abs(before),
      metricUnit(system.scenario.value, metric),
    ];
  });
}

export const unmetRows = (costed: CostedPlan): Cell[][] =>
  shortfallsOf(costed).map(({ flow, step, kw }) => [
    step.year + 1,
    costed.system.timeline.timeOf(step),
    step.hours,
    flow.site,
    flow.component,
    flow.carrier,
    kw,
  ]);

/** Each market's bill and each fee, month by month and neither discounted nor scaled up to a year. A charge on a yearly peak has no month. */
export function billRows({ system, plan }: CostedPlan): Cell[][] {
  const traded = system.markets.flatMap(({ buy, sell }) => [buy, sell].flatMap((trade) => trade?.flow ?? []));
  const charges = system.running.flatMap(({ metric, part, per, rate, rateIn }) =>
    metric === "cost" && "flow" in per && traded.includes(per.flow)
      ? [{ flow: per.flow, part, rate: rateIn?.(0) ?? rate }]
      : [],
  );
  const stretch = system.timeline.steps[0].weight;
  const fees = system.standing.filter(({ part }) => part === "fee");
  const lines = [
    ...monthsOf([...system.timeline.moments()]).flatMap(({ year, month, moments, ownShare: share }) => [
      ...charges.map(({ flow, part, rate }) => {
        const total = (factor: (index: number) => number) =>
          moments.reduce(
            (all, { hours, step: { index } }) => all + (hours / stretch) * plan.flows[flow.id][index] * factor(index),
            0,
          );
        return { year, month, owner: flow, part, kwh: total(() => 1) as Cell, value: total((index) => rate[index]) };
      }),
      ...fees.map(({ owner, part, yearly }) => {
        const { per_day = 0 } = system.scenario.value.fees?.[owner.component] ?? {};
        const days = moments.reduce((all, { hours }) => all + hours, 0) / stretch / 24;
        return {
          year,
          month,
          owner,
          part,
          kwh: null,
          value: per_day * (share === 1 ? Math.round(days) : days) + ((yearly[year] - 365 * per_day) * share) / 12,
        };
      }),
    ]),
    ...system.bills.map((bill) => ({
      year: bill.year,
      month: bill.month,
      owner: bill.flow,
      part: bill.part,
      kwh: null,
      value: amountBilled(unstretched(bill, stretch), plan.flows[bill.flow.id]),
    })),
  ];
  const merged = [
    ...groupBy(lines, ({ year, month, owner, part }) =>
      JSON.stringify([year, month, owner.site, owner.component, part]),
    ).values(),
  ];
  merged.sort(([a], [b]) => a.year - b.year || compareText(a.month, b.month));
  return merged.map((same) => {
    const [{ year, month, owner, part, kwh }] = same;
    return [
      year + 1,
      month,
      owner.site,
      owner.component,
      part,
      kwh,
      same.reduce((total, { value }) => total + value, 0),
    ];
  });
}
