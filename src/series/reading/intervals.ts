// A channel's intervals in one unit and on one step, though its meter may have changed either.

import { HOUR } from "../../basics/duration.js";
import { InputError, type Place } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { sum, tidy } from "../../basics/numbers.js";
import type { Unit } from "../../basics/units.js";
import { clockOf, showTime } from "../clock.js";

export interface Interval {
  readonly start: number;
  readonly length: number;
  readonly value: number;
  readonly place: Place;
}

interface Measured {
  readonly unit: Unit;
  readonly intervals: readonly Interval[];
}

interface Steps {
  readonly step: number;
  /** The start of any one of them. */
  readonly origin: number;
}

const POWER_OF_HOURS: Partial<Record<string, number>> = { "power to energy": 1, "energy to power": -1 };

/** In the unit of the first part. */
export function inOneUnit(parts: readonly Measured[]): Measured {
  const [{ unit }] = parts;
  const converted = ({ unit: own, intervals }: Measured) => {
    if (own.name === unit.name) return intervals;
    const powerOfHours = own.kind === unit.kind ? 0 : POWER_OF_HOURS[`${own.kind} to ${unit.kind}`];
    if (powerOfHours === undefined)
      throw new InputError(
        intervals[0].place,
        `The channel changes here from ${unit.name} to ${own.name}, which measures something else. Remove the records in one of the two.`,
      );
    return intervals.map((each) => ({
      ...each,
      value: tidy(each.value * (own.factor / unit.factor) * (each.length / HOUR) ** powerOfHours),
    }));
  };
  return { unit, intervals: parts.flatMap(converted) };
}

/** The shortest steps that whole intervals fill: those of 10 and 15 minutes meet every half hour. */
export function commonSteps(intervals: readonly Interval[]): Steps {
  const longest = intervals.reduce((best, each) => (each.length > best.length ? each : best));
  const lengths = [...new Set(intervals.map(({ length }) => length))];
  for (let step = longest.length; step <= HOUR; step += longest.length) {
    if (lengths.some((length) => step % length !== 0)) continue;
    const shared = intervals.find(({ start }) => lengths.every((length) => start % length === 0));
    return { step, origin: (step > longest.length && shared ? shared : longest).start };
  }
  return { step: longest.length, origin: longest.start };
}

/** By start. Of two that start together, a value takes the place of a gap; two values must agree. */
function distinct(intervals: readonly Interval[]): Map<number, Interval> {
  const byStart = new Map<number, Interval>();
  for (const interval of intervals) {
    const known = byStart.get(interval.start)?.value ?? Number.NaN;
    if (Number.isNaN(known)) byStart.set(interval.start, interval);
    else if (!Number.isNaN(interval.value) && tidy(known) !== tidy(interval.value))
      throw new InputError(
        interval.place,
        `The interval at ${showTime(clockOf("UTC"), interval.start)} UTC has come before, with another value. Remove one of the two.`,
      );
  }
  return byStart;
}

/** By start. Shorter intervals are joined, and a step that they do not fill is a gap. */
export function onSteps(
  intervals: readonly Interval[],
  { step, origin }: Steps,
  isAmount: boolean,
): Map<number, Interval> {
  const joined = (own: readonly Interval[]) =>
    [...groupBy(own, ({ start }) => origin + Math.floor((start - origin) / step) * step)].map(([start, within]) => {
      const total = sum(within.map(({ value, length }) => (isAmount ? value : (value * length) / step)));
      const isFull = sum(within.map(({ length }) => length)) === step;
      return { ...within[0], start, length: step, value: isFull ? total : Number.NaN };
    });
  // The same time may have been sent at two lengths, so each length is joined alone before they are joined together.
  const byLength = [...groupBy(intervals, ({ length }) => length).values()].map((own) => [...distinct(own).values()]);
  const steps = distinct(byLength.flatMap(joined));
  if (byLength.length > 1)
    for (const mixed of joined(byLength.flat()))
      if (Number.isNaN(steps.get(mixed.start)?.value)) steps.set(mixed.start, mixed);
  return steps;
}
