// Demand charge = per_kw × the greatest purchase in its window. Tier = the change in price × the use above its threshold.

import { groupBy } from "../../basics/memo.js";
import { extent, sum } from "../../basics/numbers.js";
import { sortedEntries } from "../../basics/tree.js";
import { monthsOf, yearsOf } from "../../days/billing.js";
import type { Step } from "../../days/timeline.js";
import { parseWindow } from "../../series/window.js";
import { constant, type Sum, scaled } from "../../solver/problem/problem.js";
import { discountFactor } from "../accounts/accounts.js";
import type { Market } from "../system/components.js";
import type { Bill, Tier } from "../system/rules.js";
import type { SystemBuilder } from "../system-builder.js";
import type { Equations } from "./equations.js";
import { AMPLE } from "./sizing.js";

/** On typical days, a month is billed on the typical days that stand for its own. */
export function describeBills(builder: SystemBuilder, markets: readonly Market[]): Bill[] {
  const { scenario, timeline } = builder;
  const billed = markets
    .flatMap(({ buy }) => (buy ? [{ ...buy, spec: scenario.value.markets?.[buy.flow.component].buy }] : []))
    .filter(({ spec }) => spec?.tiers ?? spec?.demand_charges);
  const moments = billed.length > 0 ? [...timeline.moments()] : [];
  const months = monthsOf(moments);
  const years = yearsOf(moments, timeline.yearShare);

  return billed.flatMap(({ flow, max, spec }) => {
    const path = ["markets", flow.component, "buy"];
    const peaks = sortedEntries(spec?.demand_charges).flatMap(([name, charge]) => {
      const window = parseWindow(charge, scenario, [...path, "demand_charges", name]);
      const at = [...path, "demand_charges", name];
      if (!moments.some(({ wall, length }) => window.overlaps(wall, length)))
        builder.note(at, "has no effect, since its window never comes in the time that the data cover.");
      else if (timeline.typical)
        builder.note(
          at,
          "is billed on typical days, whose peaks can be far below the real ones. A verify stage gives the real bill.",
          true,
        );
      return (charge.every === "month" ? months : years).flatMap(({ moments: own, ...period }): Bill[] => {
        const steps = [
          ...new Set(own.filter(({ wall, length }) => window.overlaps(wall, length)).map(({ step }) => step)),
        ];
        return steps.length > 0
          ? [{ ...period, flow, part: `demand_charge_${name}`, perKw: charge.per_kw, steps }]
          : [];
      });
    });
    const tiers = (spec?.tiers ?? []).flatMap(({ above_kwh, extra_per_kwh }, index, all) => {
      const below = all[index - 1] ?? { above_kwh: 0, extra_per_kwh: 0 };
      if (above_kwh <= below.above_kwh)
        throw builder.fault(
          [...path, "tiers", index],
          "must start above the tier before it. List the tiers in rising order.",
        );
      return months.map(({ moments: own, ...period }): Bill => {
        const hours = new Map(
          [...groupBy(own, ({ step }) => step)].map(([step, some]) => [step, sum(some.map((moment) => moment.hours))]),
        );
        return {
          ...period,
          flow,
          part: "tiers",
          perKwh: extra_per_kwh - below.extra_per_kwh,
          threshold: above_kwh * period.share,
          hours,
          mostKw: max,
        };
      });
    });
    const unbounded = tiers.some((bill) => "perKwh" in bill && bill.perKwh < 0) && extent(max).max === Infinity;
    if (unbounded)
      throw builder.fault(
        [...path, "tiers"],
        'get cheaper with use, so "buy" needs a "max" in kW. Give one that it will not reach.',
      );
    return [...peaks, ...tiers];
  });
}

export function billEquations(equations: Equations, bill: Bill): void {
  const { problem, system } = equations;
  const billed: Sum = [[problem.variable("perKwh" in bill && bill.perKwh < 0 ? discountable(equations, bill) : {}), 1]];
  const bought = (step: Step) => equations.power([bill.flow], step);
  problem.addTo(
    "cost",
    billed,
    ("perKw" in bill ? bill.perKw * bill.share : bill.perKwh) * discountFactor(system, "cost", bill.year),
  );
  if ("perKw" in bill) {
    for (const step of bill.steps) problem.atLeast(billed, bought(step));
    return;
  }
  const used = [...bill.hours].flatMap(([step, hours]) => scaled(bought(step), hours));
  if (bill.perKwh >= 0) {
    problem.atLeast(billed, [...used, ...constant(-bill.threshold)]);
    return;
  }
  // A discount is earned only once the threshold is reached.
  const reached: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
  problem.atMost(billed, [...used, ...scaled(reached, -bill.threshold)]);
  problem.atMost(billed, scaled(reached, discountable(equations, bill).max));
}

/** The most kWh that can lie above a tier's threshold, and what is ample. */
function discountable({ magnitude }: Equations, { hours, mostKw, threshold }: Tier): { max: number; ample: number } {
  return {
    max: Math.max(0, sum([...hours].map(([{ index }, own]) => own * mostKw[index])) - threshold),
    ample: AMPLE * magnitude * sum(hours.values()),
  };
}
