// The steps that a model runs over, with their lengths and weights.

import { HOUR } from "../basics/duration.js";
import { recent, remember } from "../basics/memo.js";
import { range } from "../basics/numbers.js";
import { instantAt, wallTimes, yearsCovered } from "../series/calendar.js";
import { clockOf, isoTime, timeOfDay } from "../series/clock.js";
import type { Dataset } from "../series/load.js";
import { monthOf } from "../series/window.js";
import { DayGrid, type Days, standIns } from "./days.js";

export interface Step {
  readonly index: number;
  readonly hours: number;
  /** How many times the step counts in a total. It never enters the physics. */
  readonly weight: number;
  /** From 0. */
  readonly year: number;
  readonly period: Period;
}

/** Steps that follow one another: a typical day, or all the data in calendar order. */
export interface Period {
  /** The typical day's name; empty in calendar order. */
  readonly day: string;
  readonly steps: readonly Step[];
}

/** The steps that a model runs over, and the series on them. */
export interface Timeline {
  readonly steps: readonly Step[];
  readonly periods: readonly Period[];
  /** The data that it is laid over. */
  readonly dataset: Dataset;
  /** On typical days, each period wraps around. */
  readonly typical: boolean;
  readonly years: number;
  /** The share of a yearly amount that each modelled year is charged. */
  readonly yearShare: number;
  /** On typical days: each calendar day's length, as a share of 24 hours. */
  readonly dayShares: readonly number[];
  /** On typical days: for each year, the period that stands for each calendar day. */
  readonly calendarDays: readonly (readonly Period[])[];
  /** Each step of the data in each year, or in these: its time on the local clock, its hours, and the step that stands for it. */
  moments(years?: readonly number[]): Iterable<Moment>;
  /** A series by step; every year repeats the data. */
  series(name: string): Float64Array;
  /** Twelve values by step. A typical day takes their mean over the days that it stands for. */
  ofMonths(values: readonly number[]): Float64Array;
  /** Whether some step stands for days of several months. */
  mixesMonths(): boolean;
  /** ISO 8601 in calendar order; the time of day on a typical day. */
  timeOf(step: Step): string;
  /** One value in every step. It is shared, and must not be changed. */
  constant(value: number): Float64Array;
}

export interface Moment {
  readonly wall: number;
  /** In milliseconds. */
  readonly length: number;
  /** Its length, times the factor that stretches a short span to a year. */
  readonly hours: number;
  readonly step: Step;
}

export interface Horizon {
  readonly years: number;
  readonly standsForYear: boolean;
}

/** Shorter data would have to be stretched to a year, which the scenario must ask for. */
export const coversAYear = ({ yearShare }: Timeline): boolean => yearShare >= 0.98;

export const positionOf = (step: Step): number => step.index - step.period.steps[0].index;

/** The step before this one. The first of a period follows its last if it `wraps`, and otherwise nothing. */
export function stepBefore(step: Step, wraps: boolean): Step | undefined {
  const position = positionOf(step);
  return position > 0 || wraps ? step.period.steps.at(position - 1) : undefined;
}

export function makeTimeline(dataset: Dataset, days: Days | undefined, { years, standsForYear }: Horizon): Timeline {
  const { calendar, series } = dataset;
  const covered = yearsCovered(calendar);
  const stretch = standsForYear ? 1 / covered : 1;
  const grid = days && new DayGrid(calendar, days.starts);
  const shapes =
    days && grid
      ? days.typical.map((day) => ({ day: day.name, weight: grid.weight(day), hours: grid.stepHours }))
      : [{ day: "", weight: 1, hours: range(calendar.count).map(() => calendar.step / HOUR) }];

  const steps: Step[] = [];
  const periods = range(years).flatMap((year) =>
    shapes.map(({ day, weight, hours }) => {
      const period = { day, steps: [] as Step[] };
      for (const length of hours) {
        const step = { index: steps.length, hours: length, weight: weight * stretch, year, period };
        steps.push(step);
        period.steps.push(step);
      }
      return period;
    }),
  );

  const times = new Map<number, string>();
  const constants = new Map<number, Float64Array>();
  const standIn = days ? standIns(days.typical) : [];
  const known = new Map<string, Float64Array>();
  const onSteps = (name: string) => {
    const oneYear =
      days && grid ? grid.reduce(series[name].values, days.typical).flatMap((day) => [...day]) : series[name].values;
    return Float64Array.from(steps, ({ index }) => oneYear[index % oneYear.length]);
  };
  let months: Int8Array | undefined;
  const ofMonths = (values: readonly number[]) => {
    months ??= Int8Array.from(wallTimes(calendar), monthOf);
    const [means, counts] = [new Float64Array(steps.length / years), new Int32Array(steps.length / years)];
    for (const [index, month] of months.entries()) {
      const own = grid ? periods[standIn[grid.dayOf(index)]].steps[grid.stepOf(index)].index : index;
      means[own] += (values[month] - means[own]) / ++counts[own];
    }
    // A step that no day has, as at the data's ends, takes the one before.
    for (const own of counts.keys()) if (counts[own] === 0) means[own] = means[own - 1] ?? values[months[0]];
    return Float64Array.from(steps, ({ index }) => means[index % means.length]);
  };
  return {
    ofMonths,
    mixesMonths: () =>
      ofMonths(range(12).map(Math.sqrt)).some((root) => Math.abs(root ** 2 - Math.round(root ** 2)) > 1e-9),
    steps,
    periods,
    typical: days !== undefined,
    dayShares: grid?.dayHours.map((hours) => hours / 24) ?? [],
    dataset,
    calendarDays: range(years).map((year) => standIn.map((day) => periods[year * shapes.length + day])),
    *moments(some = range(years)) {
      const hours = (calendar.step / HOUR) * stretch;
      for (const year of some) {
        for (const [index, wall] of wallTimes(calendar).entries()) {
          const period = periods[year * shapes.length + (grid ? standIn[grid.dayOf(index)] : 0)];
          yield { wall, length: calendar.step, hours, step: period.steps[grid ? grid.stepOf(index) : index] };
        }
      }
    },
    years,
    yearShare: standsForYear ? 1 : covered,
    constant: (value) => recent(constants, value, 200, () => new Float64Array(steps.length).fill(value)),
    series: (name) => remember(known, name, () => onSteps(name)),
    timeOf: (step) =>
      remember(times, positionOf(step), () =>
        days
          ? timeOfDay(days.starts[positionOf(step)])
          : isoTime(clockOf(calendar.zone), instantAt(calendar, positionOf(step))),
      ),
  };
}

/** For a sentence. */
export function showStep({ timeline }: { readonly timeline: Timeline }, step: Step): string {
  const time = timeline.typical
    ? `${step.period.day} at ${timeline.timeOf(step)}`
    : timeline.timeOf(step).slice(0, 16).replace("T", " ");
  return timeline.years > 1 ? `${time} of year ${step.year + 1}` : time;
}
