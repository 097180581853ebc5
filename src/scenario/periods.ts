// The investment periods of a pathway.

import { faultAt, type InvestmentPeriod, type Scenario } from "./scenario.js";
import type { ScenarioSpec } from "./schema/scenario.js";

/** Nothing, without `finance.periods`. */
export function investmentPeriodsOf(scenario: Scenario): InvestmentPeriod[] | undefined {
  const { periods, years, project_life: life, discount_rate: rate } = scenario.value.finance ?? {};
  if (!periods) return undefined;
  const path = ["finance", "periods"];
  if (years !== undefined)
    throw faultAt(
      scenario,
      path,
      'cannot stand beside "years". Remove that: to model every year, list every year as a period.',
    );
  if (life === undefined)
    throw faultAt(scenario, path, 'needs "project_life" beside it, to know when the last period ends.');
  if (rate === undefined) throw faultAt(scenario, path, 'needs "discount_rate" beside it. Write 0 for no discounting.');
  const [start] = periods;
  const early = periods.findIndex((year, index) => year <= periods[index - 1]);
  if (early > 0)
    throw faultAt(
      scenario,
      [...path, early],
      `is ${periods[early]}, which does not come after ${periods[early - 1]}. List each year once, in rising order.`,
    );
  const late = periods.findIndex((year) => year >= start + life);
  if (late > 0)
    throw faultAt(
      scenario,
      [...path, late],
      `is ${periods[late]}, but the project ends with ${start + life - 1}. Remove it, or raise finance.project_life to ${Number(periods.at(-1)) - start + 1} or more.`,
    );
  return periods.map((calendarYear, index) => ({
    index,
    calendarYear,
    first: calendarYear - start,
    count: (periods[index + 1] ?? start + life) - calendarYear,
  }));
}

/** The years of the project that come before the first one that is modelled. */
export const yearsBefore = ({ period }: Scenario): number => period?.first ?? 0;

/** The years whose present value cost is. Nothing, where it is that of one level year. */
export const yearsInCost = ({ finance = {} }: ScenarioSpec): number | undefined =>
  finance.periods ? finance.project_life : finance.years;

export const showPeriod = ({ calendarYear, count }: InvestmentPeriod): string =>
  count === 1 ? String(calendarYear) : `${calendarYear} to ${calendarYear + count - 1}`;

/** In years since the project began. */
export const periodStartsOf = ({ finance }: ScenarioSpec): number[] =>
  finance?.periods?.map((year, _, [first]) => year - first) ?? [];
