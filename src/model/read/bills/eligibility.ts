// Whether a site may take the published rates that it is billed on.

import { extent, showNumber } from "../../../basics/numbers.js";
import { billingMonths, usedIn } from "../../../days/billing.js";
import type { CostedPlan } from "../../system/plan.js";

export function notesOnRates({ system, plan }: Pick<CostedPlan, "system" | "plan">): string[] {
  const { scenario, timeline } = system;
  return system.markets.flatMap(({ buy }) => {
    const limits = buy && scenario.value.markets?.[buy.flow.component].tariff?.open_to;
    if (!buy || !limits) return [];
    const bought = plan.flows[buy.flow.id];
    const months = billingMonths(timeline);
    // A few days say little of their month, unless there are no more.
    const whole = months.some(({ ownShare }) => ownShare === 1)
      ? months.filter(({ ownShare }) => ownShare === 1)
      : months;
    const kwh = extent(whole.map((month) => usedIn(month, bought) / month.stretch / month.ownShare)).max;
    const outside = (value: number, unit: string, min = 0, max = Infinity) =>
      value > max * (1 + 1e-6) || value < min * (1 - 1e-6)
        ? `markets.${buy.flow.component}.tariff is open only to sites ${value > max ? `up to ${showNumber(max)}` : `from ${showNumber(min)}`} ${unit}, but ${buy.flow.site || "the site"} buys up to ${showNumber(value)} ${unit}. Ask the utility which rate applies.`
        : [];
    return [
      outside(extent(bought).max, "kW", limits.min_kw, limits.max_kw),
      outside(kwh, "kWh a month", limits.min_kwh, limits.max_kwh),
    ].flat();
  });
}
