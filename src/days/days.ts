// Typical days, and the calendar that they are laid over.

import { DAY, HOUR, MINUTE } from "../basics/duration.js";
import { clamp, extent, range, sum } from "../basics/numbers.js";
import { type Calendar, wallTimes } from "../series/calendar.js";
import { minuteOfDay } from "../series/window.js";

export interface TypicalDay {
  readonly name: string;
  /** The calendar days that it stands for, counted from 0. */
  readonly members: readonly number[];
  /** The one real day whose values it takes. Otherwise it takes the members' mean. */
  readonly real?: number;
  /** A day picked for its extremes, whose values must stay as they are. */
  readonly extreme?: boolean;
}

/** Which days stand for which. It holds no values, so it serves any data on the same calendar. */
export interface Days {
  /** The minute of the day at which each step starts. */
  readonly starts: readonly number[];
  readonly typical: readonly TypicalDay[];
}

/** For each calendar day, the index of its typical day. */
export function standIns(typical: readonly TypicalDay[]): number[] {
  const standIn: number[] = [];
  for (const [index, { members }] of typical.entries()) for (const day of members) standIn[day] = index;
  return standIn;
}

export const dividesADay = ({ step }: Calendar): boolean => DAY % step === 0 && step % MINUTE === 0;

/** A calendar cut into local days, and each day into steps. */
export class DayGrid {
  /** Each day's local midnight, as a wall time. */
  readonly dates: number[];
  /** How long each day is in the data: 23 or 25 hours when the clocks change, and less at the data's ends. */
  readonly dayHours: number[];
  readonly stepHours: number[];
  private readonly cells: Int32Array;

  constructor(
    readonly calendar: Calendar,
    readonly starts: readonly number[] = range(DAY / calendar.step).map((step) => (step * calendar.step) / MINUTE),
  ) {
    const walls = wallTimes(calendar);
    const firstDay = Math.floor(walls[0] / DAY);
    this.dates = range(Math.floor(walls[walls.length - 1] / DAY) - firstDay + 1).map((day) => (firstDay + day) * DAY);
    this.stepHours = starts.map((start, step) => ((starts[step + 1] ?? 1440) - start) / 60);
    const stepOfMinute = range(1440).map((minute) => starts.findLastIndex((start) => start <= minute));
    const counts = this.dates.map(() => 0);
    this.cells = Int32Array.from(walls, (wall) => {
      const day = Math.floor(wall / DAY) - firstDay;
      counts[day] += 1;
      return day * starts.length + stepOfMinute[Math.floor(minuteOfDay(wall))];
    });
    this.dayHours = counts.map((count) => (count * calendar.step) / HOUR);
  }

  dayOf(index: number): number {
    return Math.floor(this.cells[index] / this.starts.length);
  }

  stepOf(index: number): number {
    return this.cells[index] % this.starts.length;
  }

  /** One row of step means for each day. A step that a day lacks is borrowed from the nearest day that has it. */
  profiles(values: Float64Array): Float64Array[] {
    const width = this.starts.length;
    const means = new Float64Array(this.dates.length * width);
    const counts = new Int32Array(means.length);
    this.cells.forEach((cell, index) => {
      counts[cell] += 1;
      means[cell] += (values[index] - means[cell]) / counts[cell];
    });
    counts.forEach((count, cell) => {
      if (count === 0) means[cell] = means[[cell - width, cell + width].find((other) => counts[other] > 0) ?? cell];
    });
    return this.dates.map((_, day) => means.subarray(day * width, (day + 1) * width));
  }

  /** How many days of 24 hours a typical day stands for. */
  weight({ members }: TypicalDay): number {
    return sum(members.map((day) => this.dayHours[day])) / 24;
  }

  /** The series on each typical day. Its weighted total is the total of the data. */
  reduce(values: Float64Array, typical: readonly TypicalDay[]): Float64Array[] {
    const profiles = this.profiles(values);
    const means = typical.map(({ members }) => {
      const hours = sum(members.map((member) => this.dayHours[member]));
      return profiles[members[0]].map(
        (first, step) =>
          first + sum(members.map((member) => (profiles[member][step] - first) * this.dayHours[member])) / hours,
      );
    });
    const days = typical.map(({ real }, index) => (real === undefined ? means[index] : profiles[real]).slice());
    this.restoreTotal(days, means, values, typical);
    return days;
  }

  /** The reverse of `reduce`: each step of the calendar takes the value of its typical day. */
  expand(days: readonly Float64Array[], typical: readonly TypicalDay[]): Float64Array {
    const standIn = standIns(typical);
    return Float64Array.from(this.cells, (_, index) => days[standIn[this.dayOf(index)]][this.stepOf(index)]);
  }

  /** Real days, and days that are not 24 hours long, miss the total. This restores it within the data's range. */
  private restoreTotal(
    days: Float64Array[],
    means: readonly Float64Array[],
    values: Float64Array,
    typical: readonly TypicalDay[],
  ): void {
    const { min, max } = extent(values);
    const target = (sum(values) * this.calendar.step) / HOUR;
    const totalOf = (some: readonly Float64Array[]) =>
      sum(
        some.map((day, at) => this.weight(typical[at]) * sum(day.map((value, step) => value * this.stepHours[step]))),
      );
    const moveBy = (lever: (value: number, at: number, step: number, missing: number) => number, most = Infinity) => {
      for (let round = 0; round < 50; round++) {
        const missing = target - totalOf(days);
        if (Math.abs(missing) <= 1e-11 * Math.abs(target)) return;
        const levers = days.map((day, at) => day.map((value, step) => lever(value, at, step, missing)));
        const share = missing / totalOf(levers);
        if (!Number.isFinite(share) || (most < Infinity && share < 0)) return;
        for (const [at, day] of days.entries())
          day.set(day.map((value, step) => clamp(value + levers[at][step] * Math.min(share, most), min, max)));
        if (most < Infinity) return;
      }
    };
    // Values move in proportion to their height above the minimum, so that nights stay dark.
    const height = (value: number, missing: number) => (missing > 0 && value >= max ? 0 : value - min);
    moveBy((value, at, _, missing) => (typical[at].extreme ? 0 : height(value, missing)));
    // Where that reaches the maximum, real days take on some of their groups' means.
    moveBy((value, at, step) => means[at][step] - value, 1);
    moveBy((value, _, __, missing) => height(value, missing));
    moveBy((value) => max - value);
  }
}
