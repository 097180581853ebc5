// The limits that the proposal was held to, in words.

import { sortedEntries } from "../basics/tree.js";
import { CAPITAL, LOSS_OF_SUPPLY, RENEWABLE_SHARE } from "../model/system/charges.js";
import { metricUnit } from "../scenario/scenario.js";
import { labelOf } from "../tables/paper/labels.js";
import type { PointView } from "../tables/point-view.js";
import { inSentence, listed } from "../tables/words/names.js";
import { type ReportInputs, stageResultsOf } from "./inputs.js";

export function describeLimits(lead: PointView, { style, numbers, scenario }: ReportInputs): string {
  const stages = [stageResultsOf(lead), ...stageResultsOf(lead).after];
  const { limits, yearly_limits: yearly } =
    stages.find(({ settings }) => settings.limits ?? settings.yearly_limits)?.settings ?? {};
  const nameOf = (metric: string) => inSentence(labelOf(style, "metric", metric));
  const show = (metric: string, value: number) =>
    [LOSS_OF_SUPPLY, RENEWABLE_SHARE].includes(metric)
      ? numbers.percent(value, 3)
      : numbers.amount(value, metricUnit(scenario.value, metric === CAPITAL ? "cost" : metric));
  const targets = [
    ...sortedEntries(limits).map(
      ([metric, value]) =>
        `${nameOf(metric)} at ${metric === RENEWABLE_SHARE ? "least" : "most"} ${show(metric, value)}`,
    ),
    ...sortedEntries(yearly).map(
      ([metric, years]) =>
        `${metric === CAPITAL ? "spending" : nameOf(metric)} in a year at most ${listed(sortedEntries(years).map(([year, value]) => `${show(metric, value)} from ${year}`))}`,
    ),
  ];
  return targets.length > 0 ? `The study's limits: ${targets.join("; ")}.` : "";
}
