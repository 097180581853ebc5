// What the reader of a pathway, or of a limit on single years, must know of how its years are modelled.

import { valueAt } from "../../basics/tree.js";
import { replacementsOf } from "../../finance/purchases.js";
import { periodStartsOf, yearsBefore } from "../../scenario/periods.js";
import { startYearOf } from "../describe/project-years.js";
import { projectLengthOf, yearsStoodFor } from "../describe/yearly-limits.js";
import { amountOfBasis, CAPITAL } from "../system/charges.js";
import { type Asset, showOwner } from "../system/flows.js";
import { periodsOf } from "../system/pathway.js";
import type { CostedPlan } from "../system/plan.js";
import { operatedIn, type System } from "../system/system.js";
import { boughtNow } from "../system/vintages.js";

const inYear = (system: System, asset: Asset, time: number) =>
  `${showOwner(asset)} in ${startYearOf(system) + Math.floor(time + 1e-9)}`;
const noteOn = (all: readonly string[], say: (list: string) => string) =>
  all.length > 0 ? [say([...new Set(all)].join(", "))] : [];

/** The purchases of equipment itself that a design makes. */
const purchasesOf = (costed: CostedPlan) =>
  periodsOf(costed).flatMap(({ system, plan }) =>
    system.outlays.filter(
      ({ per, component }) => component === per.asset.component && amountOfBasis(plan.sizes, per) > 0,
    ),
  );

/** Equipment that is in service although its life has ended. */
function overruns(costed: CostedPlan): string[] {
  const { system } = costed;
  const times = purchasesOf(costed).flatMap(({ extraYears, per }) => (extraYears ? { time: extraYears[0], per } : []));
  const isWithin = ({ time }: { time: number }) => !periodStartsOf(system.scenario.value).includes(time);
  const named = (some: typeof times) => some.map(({ time, per }) => inYear(system, per.asset, time));
  return [
    ...noteOn(
      named(times.filter(isWithin)),
      (list) =>
        `Some plant wears out within a period (${list}). It serves to that period's end, and pays an annuity for each extra year. To decide on it in time, add that year to finance.periods.`,
    ),
    ...noteOn(
      named(times.filter((own) => !isWithin(own))),
      (list) => `The kept design holds plant beyond its life (${list}), and pays an annuity for each extra year.`,
    ),
  ];
}

/** Spending that the list of sizes, or the timeline, would put in another year or leave out. */
function untimely(costed: CostedPlan): string[] {
  const { system } = costed;
  const whole = purchasesOf(costed).filter(({ per }) => !per.asset.stock?.isStaged);
  if (!system.pathway)
    return noteOn(
      whole.flatMap(({ at, per }) => (at ? inYear(system, per.asset, at) : [])),
      (list) => `Some plant is bought only when its years begin (${list}).`,
    );
  return noteOn(
    whole.flatMap((outlay) =>
      replacementsOf(outlay, projectLengthOf(system.scenario)).map(([time]) => inYear(system, outlay.per.asset, time)),
    ),
    (list) =>
      `Plant of a fixed size is replaced when it is due (${list}). The cash flow and each year's spending have that, but the timeline and the investment do not.`,
  );
}

/** Purchases that follow the end of a life, where a price of replacements is stated. */
function boughtAgain({ system: { scenario }, periods = [] }: CostedPlan): string[] {
  const again = periods.slice(1).flatMap(({ system, plan }, before) =>
    system.assets.flatMap((asset) => {
      const isPriced = [asset.path, asset.path.slice(0, 2)].some((at) =>
        valueAt(scenario.value, [...at, "replacement"]),
      );
      const hasEnded = periods[before].plan.sizes[asset.id].vintages?.some(
        ({ serving }, index) => serving.size > 0 && !asset.stock?.vintages[index].serves,
      );
      const isBought = asset.stock?.isStaged && boughtNow(asset, plan.sizes[asset.id]).size > 0;
      return isPriced && hasEnded && isBought ? inYear(system, asset, yearsBefore(system.scenario)) : [];
    }),
  );
  return noteOn(
    again,
    (list) =>
      `Some plant is bought again at the price of a new purchase (${list}), and not at that of a replacement. For a lower price later on, give its capex by_year.`,
  );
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

export const notesOnPeriods = (costed: CostedPlan): string[] =>
  [overruns, untimely, boughtAgain, coarseLimits].flatMap((notesOn) => notesOn(costed));
