// Gives times to periods that are counted within each day.

import { DAY, HOUR } from "../../basics/duration.js";
import { InputError, type Place } from "../../basics/errors.js";
import type { Clock } from "../clock.js";
import { instantsOf, type Stamp } from "../stamps.js";
import type { Stamped } from "./spacing.js";

const PERIODS_A_DAY = [288, 144, 96, 48, 24];

/** The usual number of periods in a day that has up to this many, with the extra hour of autumn. */
export const usualPeriods = (most: number): number | undefined =>
  PERIODS_A_DAY.find((count) => most >= count && most <= count * (25 / 24));

/** Periods counted from local midnight. A day on which the clocks change must have as many as it has time for. */
export function periodsOfDays(
  days: readonly { midnight: Stamp; values: readonly number[]; place: Place }[],
  usual: number,
  clock: Clock,
): Stamped {
  const step = DAY / usual;
  const stamps: Stamp[] = [];
  const values: number[] = [];
  const places: Place[] = [];
  for (const day of days) {
    const [start, end] = [0, DAY].map(
      (later) =>
        instantsOf({ ...day.midnight, wall: day.midnight.wall + later }, clock)[0] ??
        instantsOf({ wall: day.midnight.wall + later + HOUR }, clock)[0],
    );
    const count = (end - start) / step;
    const filled = day.values.filter((value) => !Number.isNaN(value));
    const own = count === usual ? day.values : filled;
    if (
      count === usual
        ? day.values.slice(usual).some((value) => !Number.isNaN(value))
        : filled.length !== count && filled.length > 0
    ) {
      const remedy =
        count === usual
          ? 'Give the series the "zone" whose clocks change that day.'
          : 'The file seems to ignore summer time: give the series a fixed "zone", such as UTC.';
      throw new InputError(
        day.place,
        `This day has ${filled.length} values, but time for ${count} on the series' clock. ${remedy}`,
      );
    }
    for (let period = 0; period < count; period++) {
      stamps.push({ wall: start + period * step, offset: 0 });
      values.push(own[period] ?? Number.NaN);
      places.push(day.place);
    }
  }
  return { stamps, values, at: (index) => places[index] };
}
