// The outages of a scenario, with the starts that their problem begins with.

import { hoursIn } from "../../basics/duration.js";
import { clamp, range } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import { showPath, sortedEntries } from "../../basics/tree.js";
import type { Source } from "../../files/yaml.js";
import { ruleName } from "../../scenario/rule-names.js";
import type { Scenario } from "../../scenario/scenario.js";
import { componentNames, requireName, sectionOf } from "../../scenario/scenario.js";
import { instantAt, instantOfText } from "../../series/calendar.js";
import { clockOf, showTime } from "../../series/clock.js";
import type { Demand } from "../system/components.js";
import type { Outage } from "../system/rules.js";
import type { SystemBuilder } from "./system-builder.js";

/** Refuses a name that is not of something that could fail. */
export function checkWithout(source: Source, path: Path, without: readonly string[], { value }: Scenario): void {
  const known = componentNames(value).filter(
    (name) => !/^(demands|vehicles|measures|fees|ancillaries)$/.test(sectionOf(value, name) ?? ""),
  );
  for (const [index, name] of without.entries())
    requireName(source, [...path, index], name, "market or equipment", known);
}

export function describeOutages(
  builder: SystemBuilder,
  demands: readonly Demand[],
  waived: readonly string[],
): Outage[] {
  const { scenario, timeline } = builder;
  const { calendar } = timeline.dataset;
  const isPriced = demands.some(({ lostLoad }) => lostLoad);
  const outages = sortedEntries(scenario.value.outages).map(([name, { without, lasts, starts, times_a_year }]) => {
    const path = ["outages", name];
    checkWithout(scenario, [...path, "without"], without, scenario);
    if (times_a_year !== undefined && !isPriced)
      builder.note([...path, "times_a_year"], 'has no effect without a demand\'s "lost_load_price".');
    if (timeline.typical)
      builder.note(
        path,
        "starts from the store levels of typical days. A verify stage checks it from the real ones.",
        true,
      );

    const stated = starts?.map((written, index) => {
      const at = [...path, "starts", index];
      const clock = clockOf(calendar.zone);
      const step = (instantOfText(written, clock, scenario.at(at), showPath(at)) - calendar.start) / calendar.step;
      if (Number.isInteger(step) && step >= 0 && step < calendar.count) return step;
      const nearest = instantAt(calendar, clamp(Math.floor(step), 0, calendar.count - 1));
      throw builder.fault(at, `is not the start of a step of the data. The nearest is ${showTime(clock, nearest)}.`);
    });
    const inEachYear = range(timeline.years).flatMap((year) =>
      (stated ?? []).map((step) => year * calendar.count + step),
    );
    return {
      name,
      without,
      hours: hoursIn(lasts),
      timesAYear: times_a_year ?? 1,
      isWaived: waived.includes(ruleName("outages", name)),
      fromAnyStep: !starts,
      starts: [...new Set(inEachYear)],
      cuts: [],
    };
  });
  return outages.filter(({ isWaived }) => isPriced || !isWaived);
}
