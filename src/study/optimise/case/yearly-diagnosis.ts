// Says in which year a pathway fails.

import { CAPITAL } from "../../../model/system/charges.js";
import { roundingOf } from "../../../model/system/magnitude.js";
import { futuresOf, inFuture, type System } from "../../../model/system/system.js";
import { metricUnit } from "../../../scenario/scenario.js";
import { type Limit, type Weights, weighted } from "../../../solver/problem/objectives.js";
import type { SolutionSummary } from "../answer.js";

/** A limit in a sentence, with more digits than other figures have. */
export const showAmountOf = ({ scenario }: System, metric: string, value: number): string =>
  `${Number(value.toPrecision(7)).toLocaleString("en-GB", { maximumSignificantDigits: 7 })} ${metricUnit(scenario.value, metric)}`.trim();

/** Takes the limits year by year, budgets first, and names the first that cannot be added to those before it. */
export async function whichYearFails(
  system: System,
  leastUnder: (on: Weights, others: readonly Limit[]) => Promise<SolutionSummary>,
): Promise<string | undefined> {
  const all = futuresOf(system)
    .flatMap(({ system: own }, index) =>
      (own.yearlyLimits ?? []).map((limit) => ({
        ...limit,
        on: { [system.futures ? inFuture(limit.measure, index) : limit.measure]: 1 },
        where: system.futures ? ` in the future "${own.scenario.variant}"` : "",
      })),
    )
    .sort((a, b) => a.calendarYear - b.calendarYear || Number(b.metric === CAPITAL) - Number(a.metric === CAPITAL));

  for (const [index, { metric, calendarYear, max, on, where }] of all.entries()) {
    const least = async (others: typeof all) => {
      const { totals } = await leastUnder(
        on,
        others.map((other) => ({ on: other.on, max: other.max })),
      );
      return totals ? weighted(on, totals) : -Infinity;
    };
    const isAbove = (amount: number) =>
      amount > max + 1e-7 * Math.abs(max) + 100 * weighted({ [metric]: 1 }, roundingOf(system));
    const reached = await least(all.slice(0, index));
    if (!isAbove(reached)) continue;
    const alone = index > 0 ? await least([]) : reached;
    const show = (amount: number) => showAmountOf(system, metric, amount);
    const lead = `The yearly limit of ${show(max)} on ${metric} cannot be met in ${calendarYear}${where}.`;
    if (isAbove(alone)) return `${lead} The least that can be reached then is ${show(alone)}.`;
    const others = [...new Set(all.slice(0, index).map((other) => other.metric))].join(" and ");
    return `${lead} Within the other limits on ${others} up to that year, the least that can be reached then is ${show(reached)}. Loosen it, or one of those.`;
  }
  return undefined;
}

export const shortSightFails = ({ pathway }: System, period: number): string =>
  `With foresight: none, there is no solution for ${pathway?.[period].system.scenario.period?.calendarYear}, after what the earlier periods have bought. Planned with foresight, there is one.`;
