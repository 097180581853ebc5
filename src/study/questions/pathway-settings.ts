// Refuses `yearly_limits` and `foresight` where they cannot work.

import { sortedEntries } from "../../basics/tree.js";
import { coversAYear } from "../../days/timeline.js";
import { startYearOf } from "../../model/describe/project-years.js";
import { projectLengthOf } from "../../model/describe/yearly-limits.js";
import { CAPITAL } from "../../model/system/charges.js";
import type { YearlyLimits } from "../../model/system/system.js";
import { isCalendarYear } from "../../scenario/by-year.js";
import { basicMetrics, faultAt, requireName } from "../../scenario/scenario.js";
import type { ForVariants, Study } from "../context.js";

interface Settings {
  readonly limits?: object;
  readonly across?: object;
  readonly yearly_limits?: YearlyLimits;
  readonly foresight?: string;
}

export function checkPathwaySettings(stage: ForVariants<Settings>, { scenarios }: Study): void {
  const { settings, variants, source, path } = stage;
  const all = variants.map(scenarios.resolve);
  for (const [metric, years] of sortedEntries(settings.yearly_limits)) {
    const at = [...path, "yearly_limits", metric];
    for (const { value } of all)
      requireName(source, at, metric, "yearly figure", [...basicMetrics(value).slice(1), CAPITAL]);
    const odd = Object.keys(years).find((year) => !isCalendarYear(year));
    if (odd) throw faultAt(source, [...at, odd], "is no calendar year. Write one such as 2030.");
  }
  if (settings.foresight !== "none") return;
  const at = [...path, "foresight"];
  if (!all.some(({ value }) => value.finance?.periods))
    throw faultAt(source, at, "needs finance.periods in the scenario. Add those, or remove it.");
  if (settings.across)
    throw faultAt(
      source,
      at,
      'is none, which sees no futures, and so cannot stand beside "across". Remove one of the two.',
    );
  if (Object.keys(settings.limits ?? {}).length > 0)
    throw faultAt(
      source,
      [...path, "limits"],
      'are on totals over all periods, which foresight: none cannot see. Use "yearly_limits".',
    );
}

/** Refuses a limit in a year that is not in the project. Without periods, the data say when that begins. */
export function vetYearlyLimits(
  { settings, variants, source, path }: ForVariants<Settings>,
  { scenarios, data }: Study,
): void {
  for (const scenario of settings.yearly_limits ? variants.map(scenarios.resolve) : []) {
    const timeline = data.timeline(scenario, undefined);
    const start = startYearOf({ scenario, timeline });
    const last = start + projectLengthOf(scenario) - 1;
    if (!coversAYear(timeline))
      throw faultAt(source, [...path, "yearly_limits"], "need a year of data, or time.stands_for: year.");
    for (const [metric, years] of sortedEntries(settings.yearly_limits)) {
      const outside = Object.keys(years)
        .map(Number)
        .find((year) => year < start || year > last);
      if (outside !== undefined)
        throw faultAt(
          source,
          [...path, "yearly_limits", metric, outside],
          `is not in the project, which runs from ${start} to ${last}. ${outside < start ? `Write ${start} or later.` : `Write ${last} or earlier, or raise finance.project_life to ${outside - start + 1}.`}`,
        );
    }
  }
}
