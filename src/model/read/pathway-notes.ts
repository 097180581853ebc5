// What the reader of a pathway, or of a limit on single years, must know of how its years are modelled.

import { startYearOf } from "../describe/project-years.js";
import { projectLengthOf, yearsStoodFor } from "../describe/yearly-limits.js";
import { amountOfBasis, CAPITAL } from "../system/charges.js";
import { showOwner } from "../system/flows.js";
import { periodsOf } from "../system/pathway.js";
import type { CostedPlan } from "../system/plan.js";
import { operatedIn } from "../system/system.js";

/** Equipment that is in service although its life has ended. */
function overruns(costed: CostedPlan): string[] {
  const spans = periodsOf(costed).flatMap(({ system, plan }) =>
    system.outlays.flatMap(({ extraYears, per, component }) =>
      extraYears && component === per.asset.component && amountOfBasis(plan.sizes, per) > 0
        ? `${showOwner(per.asset)} in ${startYearOf(system) + Math.floor(extraYears[0])}`
        : [],
    ),
  );
  return spans.length > 0
    ? [
        `Some plant wears out within a period (${[...new Set(spans)].join(", ")}). It serves to that period's end, and pays an annuity for each extra year. To decide on it in time, add that year to finance.periods.`,
      ]
    : [];
}

/** The limits that hold in more years than they are stated for, or only on a mean. */
function coarseLimits({ system }: CostedPlan): string[] {
  const start = startYearOf(system);
  const firstYears = operatedIn(system).flatMap((own) => yearsStoodFor(own).map(([first]) => start + first));
  const onImpacts = (system.yearlyLimits ?? []).filter(({ metric }) => metric !== CAPITAL);
  const early = onImpacts
    .filter(({ calendarYear }) => !firstYears.includes(calendarYear))
    .map(
      ({ metric, calendarYear }) =>
        `The limit on ${metric} from ${calendarYear} is kept from ${firstYears.findLast((year) => year < calendarYear)} on, since one modelled year stands for both. To part them, add ${calendarYear} to finance.periods.`,
    );
  const { demands, markets, converters, renewables } = system.scenario.value;
  const drivers = JSON.stringify([demands, markets, converters, renewables], (key, value) =>
    /^(price|capex|upkeep|replacement|opex|credit|fee|tariff|demand_charges|tiers|minimum)$/.test(key)
      ? undefined
      : value,
  );
  const isMean = onImpacts.length > 0 && firstYears.length < projectLengthOf(system.scenario) && system.pathway;
  return isMean && /"(by_year|yearly_change|yearly_factors|degradation)":/.test(drivers)
    ? [
        ...early,
        "Yearly emissions and their limits go by each period's mean loads and factors, so single years may lie above or below.",
      ]
    : early;
}

export const notesOnPeriods = (costed: CostedPlan): string[] => [...overruns(costed), ...coarseLimits(costed)];
