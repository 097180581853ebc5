// Puts samples on the calendar's steps.

import { indicesWhere } from "../basics/arrays.js";
import { DAY } from "../basics/duration.js";
import { InputError } from "../basics/errors.js";
import { counted, extent } from "../basics/numbers.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { type Calendar, instantAt } from "./calendar.js";
import { clockOf, showTime } from "./clock.js";
import { FILLS, filled } from "./fill.js";
import type { Samples } from "./samples.js";
import { gapCount } from "./samples.js";

export interface Aligned {
  readonly values: Float64Array;
  /** How many steps rest on filled gaps. */
  readonly filled: number;
  /** The highest value of its own steps, where those are shorter than the calendar's. */
  readonly finerPeak?: number;
  readonly notes: readonly string[];
}

const YEAR = 365.2425 * DAY;

/** Puts samples on the calendar. Each step gets their mean over its length, so energy is kept. */
export function align(
  scenario: Scenario,
  name: string,
  samples: Samples,
  calendar: Calendar,
  weekdays: boolean,
): Aligned {
  const { start = calendar.start, step = calendar.step } = samples;
  const show = (instant: number) => showTime(clockOf(calendar.zone), instant);
  const [end, wanted] = [start + samples.values.length * step, instantAt(calendar, calendar.count)];
  const covers = start <= calendar.start && end >= wanted;
  if (!covers && (end - start < 364 * DAY || DAY % step !== 0 || !samples.stamped)) {
    const problem = `runs from ${show(start)} to ${show(end)}, but the scenario from ${show(calendar.start)} to ${show(wanted)}.`;
    throw faultAt(
      scenario,
      ["series", name],
      `${problem} Give it more data, or change time.start and time.span. Only a whole year can be moved to another.`,
    );
  }

  const source = covers ? undefined : sourcesInOtherYears(start, step, samples.values.length, calendar, weekdays);
  const onCalendar = (values: Float64Array, steps = calendar) =>
    source
      ? resample(
          Float64Array.from(source.indices, (index) => values[index]),
          source.start,
          step,
          steps,
        )
      : resample(values, start, step, steps);
  const withFill = (how: SeriesSpec["fill"]) => onCalendar(filled(samples.values, how, step, weekdays));
  const values = withFill(scenario.value.series?.[name].fill);
  if (gapCount(values) > 0) {
    const working = FILLS.filter((how) => gapCount(withFill(how)) === 0);
    const gaps = `${counted(gapCount(values), "step")}, first at ${show(instantAt(calendar, values.findIndex(Number.isNaN)))}`;
    throw new InputError(
      samples.place,
      `The series "${name}" has no value for ${gaps}. Let them be filled with fill: ${working.join(" or ")}.`,
    );
  }
  const isGuessed = gapCount(samples.values) > 0 || samples.guessed?.includes(1);
  const guessed = isGuessed
    ? onCalendar(samples.values.map((value, index) => samples.guessed?.[index] || Number(Number.isNaN(value))))
    : [];
  const moved = `The series ${name} covers ${show(start).slice(0, 10)} to ${show(end - 1).slice(0, 10)}, and was moved onto the scenario's time by whole years, keeping ${weekdays ? "weekdays" : "dates"}.`;
  const first = start + Math.ceil((calendar.start - start) / step) * step;
  const own = { ...calendar, start: first, step, count: Math.floor((wanted - first) / step) };
  return {
    values,
    finerPeak:
      step < calendar.step
        ? extent(
            source
              ? onCalendar(samples.values, own)
              : samples.values.subarray((first - start) / step).subarray(0, own.count),
          ).max
        : undefined,
    filled: indicesWhere(guessed.length, (index) => guessed[index] > 0).length,
    notes: covers || samples.typicalYear ? [] : [moved],
  };
}

/**
 * For each of the source's steps across the calendar, the sample that stands in for it: that of the same date in the
 * nearest year. To keep weekdays, it is up to three days off, at the same time on the local clock.
 */
function sourcesInOtherYears(
  start: number,
  step: number,
  count: number,
  calendar: Calendar,
  weekdays: boolean,
): { start: number; indices: Int32Array } {
  const clock = clockOf(calendar.zone);
  const end = start + count * step;
  const first = start + Math.floor((calendar.start - start) / step) * step;
  const sameDate = (instant: number, years: number) => {
    const date = new Date(instant);
    const [year, month, day] = [date.getUTCFullYear() + years, date.getUTCMonth(), date.getUTCDate()];
    return Date.UTC(year, month, Math.min(day, new Date(Date.UTC(year, month + 1, 0)).getUTCDate())) + (instant % DAY);
  };
  const sameWeekday = (instant: number, weeks: number) => {
    const wall = clock.wall(instant) + weeks * 7 * DAY;
    return clock.instants(wall)[0] ?? instant + weeks * 7 * DAY;
  };
  const standIn = (instant: number) => {
    if (instant >= start && instant < end) return instant;
    const nearest = Math.round((Math.min(end, Math.max(start, instant)) - instant) / YEAR);
    const shifts = [nearest, nearest + 1, nearest - 1].sort((a, b) => Math.abs(a) - Math.abs(b));
    const weeks = shifts.map((years) => Math.round((years * YEAR) / (7 * DAY)));
    const options = weekdays
      ? [0, 1, -1].flatMap((more) => weeks.map((shift) => sameWeekday(instant, shift + more)))
      : [0, DAY, -DAY].flatMap((more) => shifts.map((years) => sameDate(instant, years) + more));
    return options.find((option) => option >= start && option < end) ?? start;
  };
  const length = Math.ceil((instantAt(calendar, calendar.count) - first) / step);
  return {
    start: first,
    indices: Int32Array.from({ length }, (_, index) => Math.floor((standIn(first + index * step) - start) / step)),
  };
}

/** For each step, when the sun stood as it did for the samples that make it up, if they are of instants. */
export function sampledInstants(
  { start = 0, step = 1, weather }: Samples,
  calendar: Calendar,
): Float64Array | undefined {
  const instant = weather?.instant;
  if (instant === undefined) return undefined;
  const first = start + Math.floor((calendar.start - start) / step) * step;
  const length = Math.ceil((instantAt(calendar, calendar.count) - first) / step);
  const instants = Float64Array.from({ length }, (_, index) => first + index * step + instant);
  return resample(instants, first, step, calendar);
}

export function resample(values: Float64Array, start: number, step: number, calendar: Calendar): Float64Array {
  const result = new Float64Array(calendar.count);
  for (let index = 0; index < calendar.count; index++) {
    const from = (instantAt(calendar, index) - start) / step;
    const to = (instantAt(calendar, index + 1) - start) / step;
    const first = Math.floor(from);
    // Summing differences from the first value keeps a constant exactly constant.
    let drift = 0;
    for (let source = first + 1; source < to; source++)
      drift += (values[source] - values[first]) * (Math.min(source + 1, to) - source);
    result[index] = values[first] + drift / (to - from);
  }
  return result;
}
