// With the design given, each year is a problem of its own.

import { sum } from "../../../basics/numbers.js";
import { hasSeparateYears, yearSystemOf } from "../../../model/describe/year-systems.js";
import { joinedPlan, joinedPrices } from "../../../model/read/join-years.js";
import type { System } from "../../../model/system/system.js";
import { inParts, type Partition } from "./in-parts.js";
import type { InnerMethods, Method, SolverContext } from "./method.js";

/** Fewer are quick enough as one problem. */
const FEWEST_STEPS = 10_000;

export const runsYearByYear = (system: System): boolean =>
  system.timeline.steps.length >= FEWEST_STEPS && hasSeparateYears(system);

export function yearByYear(
  system: System,
  context: SolverContext,
  methodsFor: (system: System) => InnerMethods,
): Method {
  const years: Partition = {
    noun: "years",
    count: system.timeline.years,
    methodsOf: (year) => methodsFor(yearSystemOf(system, year)),
    requestOf: (request) => request,
    scheduleOf(schedule, year) {
      const { steps } = system.timeline.periods[year];
      const cut = (values: Float64Array) => values.subarray(steps[0].index, steps[0].index + steps.length);
      return new Map([...schedule].map(([owner, switches]) => [owner, switches.map(cut)]));
    },
    join(parts, plans) {
      const totalOf = (name: string) => sum(parts.map(({ solution }) => solution.totals?.[name] ?? 0));
      return {
        plan: joinedPlan(plans),
        prices: joinedPrices(parts.map(({ prices }) => prices)),
        totals: Object.fromEntries(Object.keys(parts[0].solution.totals ?? {}).map((name) => [name, totalOf(name)])),
      };
    },
  };
  return inParts(system, context, years, ({ limits }) => limits.length === 0);
}
