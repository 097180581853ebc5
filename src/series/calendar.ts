import { DAY, HOUR, HOURS_A_YEAR, milliseconds, showDuration } from "../basics/duration.js";
import type { Place } from "../basics/errors.js";
import { InputError } from "../basics/errors.js";
import { extent } from "../basics/numbers.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import { type Clock, clockOf, showTime } from "./clock.js";
import { MOST_STEPS, type Samples } from "./samples.js";
import { instantsOf, parseIso } from "./stamps.js";

/** The evenly spaced steps that all series of a scenario share. Times are in milliseconds. */
export interface Calendar {
  readonly start: number;
  readonly step: number;
  readonly count: number;
  readonly zone: string;
  /** The days that count as Sundays, since 1970. */
  readonly holidays?: readonly number[];
}

export const instantAt = (calendar: Calendar, index: number): number => calendar.start + index * calendar.step;

/** The start of each step on the local clock. Steps of whole days stay at their time of day when the clocks change. */
export function wallTimes(calendar: Calendar): Float64Array {
  const clock = clockOf(calendar.zone);
  const daily = calendar.step % DAY === 0;
  return Float64Array.from({ length: calendar.count }, (_, index) =>
    daily ? clock.wall(calendar.start) + index * calendar.step : clock.wall(instantAt(calendar, index)),
  );
}

/** How many years' worth of yearly amounts the calendar is charged. Whole calendar years count as such. */
export function yearsCovered(calendar: Calendar): number {
  const clock = clockOf(calendar.zone);
  const years = (calendar.count * calendar.step) / HOUR / HOURS_A_YEAR;
  const anniversary = new Date(clock.wall(calendar.start));
  anniversary.setUTCFullYear(anniversary.getUTCFullYear() + Math.round(years));
  return anniversary.getTime() === clock.wall(instantAt(calendar, calendar.count)) ? Math.round(years) : years;
}

export function instantOfText(written: string, clock: Clock, place: Place, key: string): number {
  const stamp = parseIso(written);
  const [instant] = stamp ? instantsOf(stamp, clock) : [];
  if (instant === undefined)
    throw new InputError(place, `${key} is ${written}, which never comes on this clock. Correct it.`);
  return instant;
}

/** Takes what `time` states, and lets the data settle the rest. Data that disagree settle nothing. */
export function settleCalendar(scenario: Scenario, sources: ReadonlyMap<string, Samples>): Calendar {
  const { time = {} } = scenario.value;
  const zone = time.zone ?? "UTC";
  const clock = clockOf(zone, scenario.at(["time", "zone"]));
  const agreed = (key: string, example: string, verb: string, momentOf: (samples: Samples) => number | undefined) => {
    // A typical year fits any year, so it has a say only if nothing else has.
    const dated = [...sources].filter(([, samples]) => !samples.typicalYear && momentOf(samples) !== undefined);
    const moments = (dated.length > 0 ? dated : [...sources]).flatMap(([name, samples]) => {
      const moment = momentOf(samples);
      return moment === undefined ? [] : [{ name, moment }];
    });
    if (moments.length === 0)
      throw faultAt(scenario, ["time"], `needs "${key}", such as ${example}: no data settle it.`);
    const other = moments.find(({ moment }) => moment !== moments[0].moment);
    if (!other) return moments[0].moment;
    const [a, b] = [moments[0], other].map(({ name, moment }) => `"${name}" ${verb} at ${showTime(clock, moment)}`);
    throw faultAt(
      scenario,
      ["series", other.name],
      `covers another time: ${a}, but ${b}. Say what to cover with time.start and time.span.`,
    );
  };

  const step = time.step
    ? milliseconds(time.step)
    : extent([...sources.values()].map((samples) => samples.step ?? Infinity)).min;
  if (step === Infinity) throw faultAt(scenario, ["time"], 'needs "step", such as 1h: no data settle it.');
  const start = time.start
    ? instantOfText(time.start, clock, scenario.at(["time", "start"]), "time.start")
    : agreed("start", "2025-01-01", "starts", (samples) => samples.start);
  const endOf = (samples: Samples) =>
    (samples.typicalYear ? start : (samples.start ?? start)) + samples.values.length * (samples.step ?? step);
  const end = time.span ? afterSpan(start, time.span, clock) : agreed("span", "365d", "ends", endOf);

  const count = (end - start) / step;
  if (count <= 0)
    throw faultAt(
      scenario,
      ["time", "start"],
      `is after the data end, at ${showTime(clock, end)}. Choose an earlier start.`,
    );
  if (!Number.isInteger(count)) {
    throw faultAt(
      scenario,
      ["time"],
      `covers ${showDuration(end - start)}, which is no whole number of ${showDuration(step)} steps. Set "span" or "step".`,
    );
  }
  if (count > MOST_STEPS)
    throw faultAt(
      scenario,
      ["time"],
      `has ${count} steps, and the limit is ${MOST_STEPS}. Lengthen "step" or shorten "span".`,
    );
  return { start, step, count, zone };
}

/** Whole days run from midnight to midnight, even across a change of the clocks. */
function afterSpan(start: number, span: string, clock: Clock): number {
  const length = milliseconds(span);
  const wholeDays = span.endsWith("d") && length % DAY === 0;
  return (wholeDays ? clock.instants(clock.wall(start) + length)[0] : undefined) ?? start + length;
}

/** On the local clock. */
export const firstYearOf = ({ start, zone }: Calendar): number => new Date(clockOf(zone).wall(start)).getUTCFullYear();
