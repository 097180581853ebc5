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
  readonly name: string;
  wall(instant: number): number;
  /** None in the hour that spring skips, two in the hour that autumn repeats. */
  instants(wall: number): number[];
  /** The offset from UTC, if the clocks do not change within a day of this wall time. It is far quicker than `instants`. */
  steadyOffset(wall: number): number | undefined;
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
    let latest = { day: Number.NaN, offset: undefined as number | undefined };
    return {
      name,
      wall: (instant) => instant + offset(instant),
      steadyOffset(wall) {
        const day = Math.floor(wall / DAY);
        if (day !== latest.day)
          latest = { day, offset: offsetOnDay(day - 1) === offsetOnDay(day + 2) ? offsetOnDay(day) : undefined };
        return latest.offset;
      },
      instants(wall) {
        const [earlier, later] = [offset(wall - DAY), offset(wall + DAY)];
        if (earlier === later) return [wall - earlier];
        return [wall - earlier, wall - later].filter((instant) => instant + offset(instant) === wall);
      },
    };
  });
}

/** The first instant of a wall time. One that spring skips is taken an hour later. */
export const instantNear = (clock: Clock, wall: number): number =>
  clock.instants(wall)[0] ?? clock.instants(wall + 60 * MINUTE)[0];

/** The clock's offset in winter, in this year. */
export function standardOffset(clock: Clock, instant: number): number {
  const year = new Date(instant).getUTCFullYear();
  return Math.min(...[Date.UTC(year, 0, 15), Date.UTC(year, 6, 15)].map((each) => clock.wall(each) - each));
}

/** Such as UTC+1 or UTC-3:30. */
export function fixedZone(offset: number): string {
  const [hours, minutes] = timeOfDay(Math.abs(offset) / MINUTE).split(":");
  return offset === 0 ? "UTC" : `UTC${offset < 0 ? "-" : "+"}${Number(hours)}${minutes === "00" ? "" : `:${minutes}`}`;
}

const two = (value: number) => String(value).padStart(2, "0");

export const timeOfDay = (minutes: number): string =>
  `${two(Math.floor(minutes / 60))}:${two(Math.floor(minutes % 60))}`;

let latestDate = { day: Number.NaN, text: "" };

export function dateOf(wall: number): string {
  const day = Math.floor(wall / DAY);
  if (day !== latestDate.day) latestDate = { day, text: new Date(wall).toISOString().slice(0, 10) };
  return latestDate.text;
}

/** ISO 8601 with the offset. */
export function isoTime(clock: Clock, instant: number): string {
  const wall = clock.wall(instant);
  const offset = (wall - instant) / MINUTE;
  const seconds = Math.floor((wall - Math.floor(wall / DAY) * DAY) / 1000);
  return `${dateOf(wall)}T${timeOfDay(seconds / 60)}:${two(seconds % 60)}${offset < 0 ? "-" : "+"}${timeOfDay(Math.abs(offset))}`;
}

/** For a sentence: 2022-12-15 07:00. */
export const showTime = (clock: Clock, instant: number): string =>
  isoTime(clock, instant).slice(0, 16).replace("T", " ");
