// The ways in which suppliers write the two changes of the clock.

import { indicesWhere } from "../../basics/arrays.js";
import { HOUR } from "../../basics/duration.js";
import { groupBy } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import type { Clock } from "../clock.js";
import { clockOf, dateOf, fixedZone, standardOffset } from "../clock.js";
import { minuteOfDay, weekdayOf } from "../window.js";
import type { ReadRequest, TimestampedValues } from "./stamped.js";

/** One zone for each set of days and hours at which clocks change. */
const ZONES = [
  "Europe/London",
  "Europe/Berlin",
  "Europe/Helsinki",
  "America/New_York",
  "Australia/Sydney",
  "Pacific/Auckland",
];

const isSunday = (wall: number) => weekdayOf(wall) === 6;

export const zonesChangingOn = (midnight: number): string[] =>
  isSunday(midnight)
    ? ZONES.filter((zone) => range(5).some((hour) => clockOf(zone).instants(midnight + hour * HOUR).length !== 1))
    : [];

/** The zones in which this time on the clock comes so many times: never, or twice. */
export const zonesWhere = (wall: number, times: 0 | 2): string[] =>
  isSunday(wall) && minuteOfDay(wall) < 300
    ? ZONES.filter((zone) => clockOf(zone).instants(wall).length === times)
    : [];

export interface Spring {
  /** NaN for a row that stands for nothing. */
  readonly walls: Float64Array;
  readonly notes: readonly string[];
}

/**
 * Rows in the hour that spring skips are blank or zero, and only fill the day up; or they are the hour after it, still
 * labelled in winter time. `back` is how far a stamp lies after the start of its interval.
 */
export function acrossSpring(stamped: TimestampedValues, back: number, { clock, spec }: ReadRequest): Spring {
  const { offsets, values, at } = stamped;
  const near = indicesWhere(
    values.length,
    (row) => Number.isNaN(offsets[row]) && clock.steadyOffset(stamped.walls[row]) === undefined,
  );
  const isSkipped = (wall: number) => clock.instants(wall).length === 0;

  const [walls, notes] = [near.length > 0 ? stamped.walls.slice() : stamped.walls, [] as string[]];
  for (const rows of groupBy(near, (row) => new Date(walls[row]).getUTCFullYear()).values()) {
    // An end may be written on the clock that its interval began on, or on the new one, but only one of the two is there.
    const [byStart, byStamp] = [back, 0].map((earlier) => rows.filter((row) => isSkipped(walls[row] - earlier)));
    const labels = new Set([...byStart, ...byStamp].map((row) => walls[row]));
    const allowed = back > 0 && [...labels].some((wall) => !isSkipped(wall) || !isSkipped(wall - back)) ? 1 : 0;
    if (labels.size <= allowed) continue;

    const day = dateOf(walls[byStart[0] ?? byStamp[0]]);
    const hourAfter = rows.filter((row) => !byStart.includes(row) && isSkipped(walls[row] - back - HOUR));
    const fillers = [byStart, byStamp].find(
      (some) =>
        some.every((row) => !values[row]) && new Set(some.map((row) => walls[row])).size === labels.size - allowed,
    );
    const isBlank = fillers?.every((row) => Number.isNaN(values[row]));
    // A night of zeros could as well be that of a file that ignores summer time.
    const isPlain = isBlank || spec.zone !== undefined || hourAfter.some((row) => values[row]);
    if (hourAfter.length === 0 && !isBlank) {
      for (const row of byStart) walls[row] += HOUR;
      notes.push(`On ${day}, rows in the hour that the clocks skip were taken as the hour after it.`);
    } else if (fillers && isPlain) {
      for (const row of fillers) walls[row] = Number.NaN;
      if (!isBlank) notes.push(`On ${day}, rows of zeros in the hour that the clocks skip were left out.`);
    } else {
      const fixed = { zone: fixedZone(standardOffset(clock, walls[rows[0]])) };
      const trouble = fillers
        ? "This time falls in the hour that the clocks skip. Its zero may only fill the day up, or the file may ignore summer time."
        : "This time falls in the hour that the clocks skip, so the file seems to ignore summer time.";
      throw new AmbiguousInput(at(byStamp[0] ?? byStart[0]), trouble, {
        tries: fillers ? [fixed, { zone: clock.name }] : [fixed],
        otherwise: 'Give the series the "zone" that the file is in.',
      });
    }
  }
  return { walls, notes };
}

/** Where a file has the hour that autumn repeats only once: each step of that hour, and the empty one of its repeat. */
export function writtenOnce(start: number, step: number, taken: Uint8Array, clock: Clock): [number, number][] {
  const empty = indicesWhere(
    taken.length,
    (slot) => !taken[slot] && clock.steadyOffset(start + slot * step) === undefined,
  );
  const pairs = Array.from(empty).flatMap((slot): [number, number][] => {
    const [first, second] = clock.instants(clock.wall(start + slot * step));
    return second === start + slot * step && taken[(first - start) / step] ? [[(first - start) / step, slot]] : [];
  });
  const nights = groupBy(pairs, ([slot]) => new Date(start + slot * step).getUTCFullYear());
  return [...nights.values()].filter((own) => own.length === own[0][1] - own[0][0]).flat();
}
