// What the solver's gaps leave open of a net present value.

import { showNumber } from "../../basics/numbers.js";
import { annuity } from "../../finance/present-value.js";
import type { CostedPlan } from "../../model/system/plan.js";
import type { Comparison, Indicator } from "./indicators.js";

export const TOO_CLOSE = "too close to call";

export interface NpvRange {
  readonly least: number;
  readonly most: number;
}

/** A better baseline would lower it, and a better design raise it. Nothing, where no gap is open. */
export function npvRangeOf(
  { system, totals }: CostedPlan,
  { indicators, cashFlows }: Comparison,
  designGap = 0,
  baselineGap = 0,
): NpvRange | undefined {
  const npv = indicators.find(({ name }) => name === "npv")?.figure;
  if (typeof npv !== "number" || designGap + baselineGap <= 1e-7 * Math.abs(totals.cost)) return undefined;
  const { discount_rate: rate = 0, years } = system.scenario.value.finance ?? {};
  const worth = system.pathway
    ? 1
    : (years ? annuity(rate, years) : 1) / annuity(rate, cashFlows.length - 1) / system.timeline.yearShare;
  return { least: npv - worth * baselineGap, most: npv + worth * designGap };
}

export const isTooClose = (range: NpvRange | undefined): boolean =>
  range !== undefined && range.least <= 0 && range.most >= 0;

export const rangeIndicators = ({ least, most }: NpvRange, unit: string): Indicator[] =>
  Object.entries({ npv_least: least, npv_most: most }).map(([name, figure]) => ({
    name,
    unit,
    figure: Number.isFinite(figure) ? figure : "the solver has proven no bound",
  }));

export function noteOfTooClose({ least, most }: NpvRange, unit: string): string {
  const range = Number.isFinite(most - least)
    ? `is between ${showNumber(least)} and ${`${showNumber(most)} ${unit}`.trim()}`
    : "could be a gain or a loss";
  return `It is ${TOO_CLOSE}: within the solver's gaps, the NPV ${range}. To settle it, give the stage a smaller gap.`;
}
