// How far the figures of a plan with a degrading yield can be trusted.

import { showNumber } from "../../basics/numbers.js";
import { showPeriod } from "../../scenario/periods.js";
import type { CostedPlan } from "../system/plan.js";
import { builtAndDegrading } from "./degraded-plans.js";
import { yearlyCostsOf } from "./yearly-costs.js";

/** The default gap. Smaller changes decide nothing. */
const NOTABLE = 0.001;

export function notesOnDegradation({ system, plan, totals, modelledCost }: CostedPlan): string[] {
  const { isEstimate, firstShort } = (system.degradations.length > 0 && yearlyCostsOf(system, plan)) || {};
  const change = totals.cost - modelledCost;
  const meetsOutages = (plan.outages?.length ?? 0) > 0 && builtAndDegrading(system, plan).length > 0;
  const { period } = system.scenario;
  const remedy = period ? "Shorter periods follow it more closely." : "Set finance.years to size and run every year.";
  return [
    firstShort !== undefined &&
      `From ${period ? period.calendarYear + firstShort : `year ${firstShort + 1}`} on, nothing in this plan makes up for all the yield that is lost, so demand may go unmet, and that is not costed. ${remedy}`,
    Math.abs(change) > NOTABLE * Math.abs(totals.cost) &&
      `The solver saw a level yield, at which the cost ${period ? `of a year in ${showPeriod(period)} ` : ""}is ${showNumber(modelledCost)}, and not the ${showNumber(totals.cost)} that each year's own gives. Sizes, limits, fronts and marginal prices go by the first. ${remedy}`,
    meetsOutages && `Outages are run on the level yield, so late years may lose more than is shown. ${remedy}`,
    isEstimate &&
      "Each year's cost under degradation is an estimate, since stores and engines run as in the level year.",
  ].filter((note) => typeof note === "string");
}
