// The kW that each month or year is billed for under a demand charge.

import { picked } from "../../../basics/arrays.js";
import { recent, remember } from "../../../basics/memo.js";
import { extent, range } from "../../../basics/numbers.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { billingMonths, billingYears } from "../../../days/billing.js";
import type { Moment, Timeline } from "../../../days/timeline.js";
import type { DemandChargeSpec } from "../../../scenario/tariff-terms.js";
import { parseMonths, parseWindow } from "../../../series/window.js";
import type { System } from "../../system/system.js";

const windows = new WeakMap<Timeline, Map<string, Int32Array[]>>();

/** For each period, the steps that stand for the times in which the meter counts, for the charge or for its ratchet. */
function countedSteps(
  { scenario, timeline }: System,
  periods: readonly BillingPeriod[],
  { months, dates, weekdays, hours, during = [{}] }: DemandChargeSpec,
  isForRatchet: boolean,
): Int32Array[] {
  const known = remember(windows, timeline, () => new Map<string, Int32Array[]>());
  const outer = { months, dates, weekdays, hours };
  return recent(known, JSON.stringify([periods.length, outer, during, isForRatchet]), 100, () => {
    const [own, season, clock] = [
      {},
      { weekdays: undefined, hours: undefined },
      { months: undefined, dates: undefined },
    ].map((without) => {
      const [first, ...any] = [outer, ...during].map((spec) =>
        parseWindow({ ...spec, ...without }, scenario, [], timeline.dataset.calendar),
      );
      return ({ wall, length }: Moment) =>
        first.overlaps(wall, length) && any.some((each) => each.overlaps(wall, length));
    });
    const counts = (moment: Moment) => (isForRatchet && !season(moment) ? clock(moment) : own(moment));
    return periods.map(({ moments }) => Int32Array.from(moments.filter(counts), ({ step }) => step.index));
  });
}

const peakOf = (kw: Float64Array, steps: Int32Array) =>
  steps.length === 0 ? undefined : Math.max(0, extent(picked(kw, steps)).max);

/** Periods in which its window never opens are left out. `before` is the year before the data, where that differed. */
export function billedDemand(
  system: System,
  charge: DemandChargeSpec,
  bought: Float64Array,
  before?: Float64Array,
): { period: BillingPeriod; kw: number }[] {
  const { ratchet } = charge;
  const periods = (charge.every === "month" ? billingMonths : billingYears)(system.timeline);
  const peaksOf = (kw: Float64Array, isForRatchet: boolean) =>
    countedSteps(system, periods, charge, isForRatchet).map((steps) => peakOf(kw, steps));
  const [peaks, inData] = [peaksOf(bought, false), ratchet ? peaksOf(bought, true) : []];
  const beforeData = ratchet && before ? peaksOf(before, true) : inData;
  const counts = parseMonths(ratchet?.of_months, system.scenario, []);
  const looksBack = lookBack(periods, ratchet?.months_back ?? 12);
  return periods.flatMap((period, at) => {
    const own = peaks[at];
    const floors = (ratchet ? periods : []).flatMap((other, index) =>
      counts.has(other.monthOfYear ?? 0)
        ? looksBack(period, other).map(
            (years) => Number(ratchet?.share) * ((years > 0 ? beforeData : inData)[index] ?? 0),
          )
        : [],
    );
    return own === undefined ? [] : { period, kw: Math.max(own, ...floors) };
  });
}

/**
 * By how many years the second month must be put back to be among so many before the first: none, one or several
 * answers. The time before the data was as their first year.
 */
function lookBack(months: readonly BillingPeriod[], count: number) {
  const [first] = months;
  const sinceYearZero = ({ month }: BillingPeriod) => 12 * Number(month.slice(0, 4)) + Number(month.slice(5));
  const yearsOfData = Math.max(1, Math.floor(months.filter(({ year }) => year === 0).length / 12));
  const sinceStart = (month: BillingPeriod) =>
    sinceYearZero(month) - sinceYearZero(first) + 12 * yearsOfData * month.year;
  return (now: BillingPeriod, then: BillingPeriod) => {
    const [latest, place] = [sinceStart(now) - 1, sinceStart(then)];
    const isInFirstYear = place < 12 || (place === 12 && first.ownShare < 1 && then.year === 0);
    return range(isInFirstYear ? Math.ceil(count / 12) + 2 : 1).filter(
      (years) => place - 12 * years <= latest && place - 12 * years > latest - count,
    );
  };
}
