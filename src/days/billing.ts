// The months and years that get a bill.

import { DAY, HOUR, HOURS_A_YEAR } from "../basics/duration.js";
import { groupBy, remember } from "../basics/memo.js";
import { sum } from "../basics/numbers.js";
import { yearsCovered } from "../series/calendar.js";
import { monthOf } from "../series/window.js";
import type { Moment, Step, Timeline } from "./timeline.js";

/** A time that gets one bill. */
export interface BillingPeriod {
  /** The modelled year, from 0. */
  readonly year: number;
  /** Such as 2025-03; empty for a whole year. */
  readonly month: string;
  /** From 0 for January; nothing for a whole year. */
  readonly monthOfYear?: number;
  readonly moments: readonly Moment[];
  /** The steps that stand for it, and how many hours of the totals each does. */
  readonly steps: readonly Step[];
  readonly hours: readonly number[];
  readonly days: number;
  /** The factor that scales a short span up to a year. */
  readonly stretch: number;
  /** How many whole periods it is charged as. */
  readonly share: number;
  /** The same, before a short span is scaled up to a year. */
  readonly ownShare: number;
  /** The share of a yearly amount that falls on it in the totals. */
  readonly yearShare: number;
}

const monthName = (wall: number): string => new Date(wall).toISOString().slice(0, 7);
const hoursOf = (moments: readonly Moment[]) => sum(moments.map(({ length }) => length)) / HOUR;

function periodOf(moments: readonly Moment[], ownShare: number): Omit<BillingPeriod, "month" | "yearShare"> {
  const byStep = [...groupBy(moments, ({ step }) => step)];
  const days = hoursOf(moments) / 24;
  return {
    year: moments[0].step.year,
    moments,
    steps: byStep.map(([step]) => step),
    hours: byStep.map(([, own]) => sum(own.map(({ hours }) => hours))),
    days: ownShare === 1 ? Math.round(days) : days,
    stretch: moments[0].hours / (moments[0].length / HOUR),
    share: ownShare,
    ownShare,
  };
}

const known = new WeakMap<Timeline, { months?: BillingPeriod[]; years?: BillingPeriod[]; moments: Moment[] }>();

function periodsOf(timeline: Timeline) {
  const periods = known.get(timeline) ?? { moments: [...timeline.moments()] };
  known.set(timeline, periods);
  return periods;
}

export function billingMonths(timeline: Timeline): readonly BillingPeriod[] {
  const periods = periodsOf(timeline);
  periods.months ??= monthsOf(periods.moments, timeline.yearShare);
  return periods.months;
}

export function billingYears(timeline: Timeline): readonly BillingPeriod[] {
  const periods = periodsOf(timeline);
  periods.years ??= yearsOf(periods.moments, timeline.yearShare);
  return periods.years;
}

/** Clock changes do not count against a month. Where the data stand for a year, their months stand for twelve. */
function monthsOf(moments: readonly Moment[], yearShare: number): BillingPeriod[] {
  const byDay = new Map<number, number>();
  const countOf = (wall: number) =>
    remember(byDay, Math.floor(wall / DAY), () => 12 * new Date(wall).getUTCFullYear() + monthOf(wall));
  const months = [...groupBy(moments, ({ wall, step }) => 100_000 * step.year + countOf(wall)).values()].map((own) => {
    const date = new Date(own[0].wall);
    const whole = 24 * new Date(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0)).getUTCDate();
    const share = Math.abs(hoursOf(own) - whole) <= 1 ? 1 : hoursOf(own) / whole;
    return { ...periodOf(own, share), month: monthName(own[0].wall), monthOfYear: date.getUTCMonth() };
  });
  const stretched = moments.length > 0 && moments[0].hours !== moments[0].length / HOUR;
  const covered = sum(months.map(({ year, share }) => (year === 0 ? share : 0)));
  return months.map((month) => ({
    ...month,
    share: stretched ? (12 * month.share) / covered : month.share,
    yearShare: (yearShare * month.share) / covered,
  }));
}

/** Years run from each anniversary of the start. Those of one modelled year are charged as `yearShare` together. */
function yearsOf(moments: readonly Moment[], yearShare: number): BillingPeriod[] {
  const yearsSinceStart = (wall: number) => {
    const anniversary = new Date(moments[0].wall);
    const years = new Date(wall).getUTCFullYear() - anniversary.getUTCFullYear();
    return anniversary.setUTCFullYear(anniversary.getUTCFullYear() + years) > wall ? years - 1 : years;
  };
  const years = [...groupBy(moments, ({ wall, step }) => `${step.year} ${yearsSinceStart(wall)}`).values()].map(
    (own) => ({ ...periodOf(own, Math.min(1, hoursOf(own) / HOURS_A_YEAR)), month: "" }),
  );
  const covered = sum(years.map(({ year, ownShare }) => (year === 0 ? ownShare : 0)));
  return years.map((year) => {
    const share = (yearShare * year.ownShare) / covered;
    return { ...year, share, yearShare: share };
  });
}

/** Each year that a yearly allowance applies to: its share of a year, and the hours that each step counts for in it. */
export function hoursByYear(timeline: Timeline): { share: number; hours: [Step, number][] }[] {
  const { steps, yearShare, dataset } = timeline;
  if (yearsCovered(dataset.calendar) <= 1.02)
    return [...groupBy(steps, ({ year }) => year).values()].map((own) => ({
      share: yearShare,
      hours: own.map((step) => [step, step.weight * step.hours]),
    }));
  return billingYears(timeline).map(({ share, steps: own, hours }) => ({
    share,
    hours: own.map((step, at) => [step, hours[at]]),
  }));
}

/** Σ hours × power × rate over a period, as it counts in the totals. */
export function usedIn(
  { steps, hours }: Pick<BillingPeriod, "steps" | "hours">,
  power: Float64Array,
  rate?: Float64Array,
): number {
  let total = 0;
  for (let at = 0; at < steps.length; at++)
    total += hours[at] * power[steps[at].index] * (rate ? rate[steps[at].index] : 1);
  return total;
}

/** The share of a period that lies within a year. A month is parted by the anniversary of a start that lies within it. */
export function shareWithin({ year, moments }: BillingPeriod, whole: BillingPeriod): number {
  const [from, to] = [whole.moments[0].wall, whole.moments[whole.moments.length - 1].wall];
  if (year !== whole.year) return 0;
  if (moments[0].wall >= from && moments[moments.length - 1].wall <= to) return 1;
  return moments.filter(({ wall }) => wall >= from && wall <= to).length / moments.length;
}

/** The same period, with only the time that lies within a window. */
export function withinWindow(period: BillingPeriod, shareOf: (wall: number, length: number) => number): BillingPeriod {
  const moments = period.moments.map((own) => ({ ...own, hours: own.hours * shareOf(own.wall, own.length) }));
  const byStep = [
    ...groupBy(
      moments.filter(({ hours }) => hours > 0),
      ({ step }) => step,
    ),
  ];
  return {
    ...period,
    steps: byStep.map(([step]) => step),
    hours: byStep.map(([, own]) => sum(own.map(({ hours }) => hours))),
  };
}

/**
 * The times after which credits are settled, each with its months in the order in which they roll. In a whole year,
 * what is left at its end rolls on into its first months.
 */
export function settlementsOf(
  timeline: Timeline,
  settled?: number,
): { period: BillingPeriod; months: BillingPeriod[] }[] {
  const partOf = (moments: readonly Moment[]) => ({ ...periodOf(moments, 1), month: "", yearShare: 0 });
  return billingYears(timeline).flatMap((year) => {
    const inOrder = [...groupBy(year.moments, ({ wall }) => monthName(wall)).values()];
    if (settled === undefined) return { period: year, months: inOrder.map(partOf) };
    const since = ({ wall }: Moment) => (monthOf(wall) + 11 - settled) % 12;
    if (year.ownShare > 0.98) {
      const months = [...groupBy(year.moments, since)].sort(([a], [b]) => a - b);
      return { period: year, months: months.map(([, own]) => partOf(own)) };
    }
    const cut = inOrder.findIndex(([first]) => monthOf(first.wall) === settled) + 1;
    return [inOrder.slice(0, cut), inOrder.slice(cut)].flatMap((some) =>
      some.length > 0 ? { period: partOf(some.flat()), months: some.map(partOf) } : [],
    );
  });
}
