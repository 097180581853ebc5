// Gives times to periods that are counted within each day.

import { DAY, HOUR } from "../../basics/duration.js";
import type { Place } from "../../basics/errors.js";
import { InputError } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { extent, range } from "../../basics/numbers.js";
import type { Keys } from "../../files/ambiguous-input.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import type { Clock } from "../clock.js";
import type { Stamp } from "../stamps.js";
import { instantsOf } from "../stamps.js";
import { zonesChangingOn } from "./clock-changes.js";
import type { TimestampedValues } from "./stamped.js";
import { stampAt, stampedOf } from "./stamped.js";

const PERIODS_A_DAY = [288, 144, 96, 48, 24];

/** The usual number of periods in a day that has up to this many, with the extra hour of autumn. */
export const usualPeriods = (most: number): number | undefined =>
  PERIODS_A_DAY.find((count) => most >= count && most <= count * (25 / 24));

export interface DayRow {
  readonly midnight: Stamp;
  readonly values: readonly number[];
  readonly place: Place;
}

/**
 * Periods counted from local midnight. A day on which the clocks change has as many as it has time for; or the usual
 * number, and then they are times on the clock, like those of any other file.
 */
export function periodsOfDays(days: readonly DayRow[], usual: number, clock: Clock): TimestampedValues {
  const step = DAY / usual;
  const [stamps, values, places]: [Stamp[], number[], Place[]] = [[], [], []];
  for (const { midnight, values: written, place } of days) {
    const [start, end] = [0, DAY].map(
      (later) =>
        instantsOf({ ...midnight, wall: midnight.wall + later }, clock)[0] ??
        instantsOf({ wall: midnight.wall + later + HOUR }, clock)[0],
    );
    const count = (end - start) / step;
    const filled = written.filter((value) => !Number.isNaN(value));
    const isCounted = count !== usual && filled.length === count;
    if (!isCounted && written.slice(usual).some((value) => !Number.isNaN(value)))
      throw new AmbiguousInput(
        place,
        `This day has ${filled.length} values, but time for ${count} on the series' clock.`,
        {
          tries: zonesChangingOn(midnight.wall).map((zone) => ({ zone })),
          otherwise: 'Give the series the "zone" whose clocks change that day.',
        },
      );
    for (let period = 0; period < (isCounted ? count : usual); period++) {
      const instant = start + period * step;
      stamps.push(
        isCounted
          ? { wall: clock.wall(instant), offset: clock.wall(instant) - instant }
          : { ...midnight, wall: midnight.wall + period * step },
      );
      values.push((isCounted ? filled : written)[period] ?? Number.NaN);
      places.push(place);
    }
  }
  return stampedOf(stamps, values, (index) => places[index]);
}

/** Rows that each hold one numbered period of a day. */
export function numberedPeriods(
  stamped: TimestampedValues,
  periods: Float64Array,
  clock: Clock,
  filters: () => Keys[],
): TimestampedValues {
  const { walls, values, at } = stamped;
  const usual = usualPeriods(extent(periods).max + 1);
  if (!usual)
    throw new InputError(
      at(0),
      `Its periods run up to ${extent(periods).max + 1}, which divides no day. Add the times of day.`,
    );
  const days = [...groupBy(range(walls.length), (index) => walls[index]).values()].map((own) => {
    const day = new Array<number>(usual + (usual * HOUR) / DAY).fill(Number.NaN);
    for (const index of own.filter((row) => !Number.isNaN(values[row]))) {
      if (!Number.isNaN(day[periods[index]]) && day[periods[index]] !== values[index])
        throw new AmbiguousInput(at(index), "This period has come before, with another value.", {
          tries: filters(),
          otherwise: "Remove one of the rows.",
        });
      day[periods[index]] = values[index];
    }
    return { midnight: stampAt(stamped, own[0]), values: day, place: at(own[0]) };
  });
  return periodsOfDays(days, usual, clock);
}
