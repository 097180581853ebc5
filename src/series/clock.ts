import { createRequire } from "node:module";
import { DAY, MINUTE } from "../basics/duration.js";
import { InputError, type Place } from "../basics/errors.js";
import { remember } from "../basics/memo.js";
import { suggest } from "../basics/suggest.js";

/**
 * Converts between instants and wall times. Both are milliseconds since 1970; a wall time is what the local clock
 * shows, counted as if it were UTC.
 */
export interface Clock {
  wall(instant: number): number;
  /** None in the hour that spring skips, two in the hour that autumn repeats. */
  instants(wall: number): number[];
}

const clocks = new Map<string, Clock>();

export function clockOf(name: string, place?: Place): Clock {
  return remember(clocks, name, () => {
    // Loaded here, since a cached run needs no clock.
    const { Info } = createRequire(import.meta.url)("luxon") as typeof import("luxon");
    const zone = Info.normalizeZone(name);
    // "local" and its like would make results depend on the machine.
    if (!zone.isValid || zone.type === "system") {
      const hint = suggest(name, Intl.supportedValuesOf("timeZone")).replace(
        /^Choose.*/,
        "Write it as Europe/London or UTC+3:30.",
      );
      throw new InputError(place, `"${name}" is not a time zone. ${hint}`);
    }
    // Asking the zone is slow, so it is asked once a day unless the offset changes that day.
    const midnights = new Map<number, number>();
    const offsetOnDay = (day: number) => remember(midnights, day, () => zone.offset(day * DAY) * MINUTE);
    const offset = (instant: number) => {
      const day = Math.floor(instant / DAY);
      return offsetOnDay(day) === offsetOnDay(day + 1) ? offsetOnDay(day) : zone.offset(instant) * MINUTE;
    };
    return {
      wall: (instant) => instant + offset(instant),
      instants(wall) {
        const [earlier, later] = [offset(wall - DAY), offset(wall + DAY)];
        if (earlier === later) return [wall - earlier];
        return [wall - earlier, wall - later].filter((instant) => instant + offset(instant) === wall);
      },
    };
  });
}

const two = (value: number) => String(value).padStart(2, "0");

export const timeOfDay = (minutes: number): string =>
  `${two(Math.floor(minutes / 60))}:${two(Math.floor(minutes % 60))}`;

export const dateOf = (wall: number): string => new Date(wall).toISOString().slice(0, 10);

/** ISO 8601 with the offset. */
export function isoTime(clock: Clock, instant: number): string {
  const wall = clock.wall(instant);
  const offset = (wall - instant) / MINUTE;
  return `${new Date(wall).toISOString().slice(0, 19)}${offset < 0 ? "-" : "+"}${timeOfDay(Math.abs(offset))}`;
}

/** For a sentence: 2022-12-15 07:00. */
export const showTime = (clock: Clock, instant: number): string =>
  isoTime(clock, instant).slice(0, 16).replace("T", " ");
