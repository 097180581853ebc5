// Puts times that have no year into one.

import { DAY } from "../../basics/duration.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import { dateOf } from "../clock.js";
import type { ReadRequest } from "./stamped.js";
import type { Times } from "./times.js";

/** A year that starts on a Sunday and has no leap day, and one that has. */
export const TYPICAL_YEAR = 2017;
export const TYPICAL_LEAP_YEAR = 2012;

const isLeapDay = (date: Date) => date.getUTCMonth() === 1 && date.getUTCDate() === 29;

/** The first row falls in the year of `start`, or of the scenario's. Without either, a whole year is a typical one. */
export function inAYear(times: Times, { spec, year, at }: ReadRequest): { times: Times; typicalYear: boolean } {
  const { walls } = times;
  // The end of a day, at 24:00, belongs to that day.
  const dayOf = (wall: number) => Math.floor((wall - Number(times.position === "end" && !times.periods)) / DAY) * DAY;
  const days = [...new Set(walls.map(dayOf))];
  const hasLeapDay = days.some((day) => isLeapDay(new Date(day)));
  const stated = spec.start ? Number(spec.start.slice(0, 4)) : year;
  const first = dateOf(days[0]).slice(4);
  if (stated === undefined && days.length < 365)
    throw new AmbiguousInput(at("file"), "Its times have no year.", {
      tries: [{ start: `${hasLeapDay ? 2024 : 2025}${first}` }],
      isSure: true,
    });

  let current = stated ?? (hasLeapDay ? TYPICAL_LEAP_YEAR : TYPICAL_YEAR);
  let month = new Date(days[0]).getUTCMonth();
  const moved = walls.map((wall) => {
    const date = new Date(dayOf(wall));
    if (Math.abs(date.getUTCMonth() - month) > 6) current += Math.sign(month - date.getUTCMonth());
    month = date.getUTCMonth();
    const midnight = Date.UTC(current, month, date.getUTCDate());
    if (isLeapDay(date) && !isLeapDay(new Date(midnight)))
      throw new AmbiguousInput(at("start"), `It has a 29 February, and ${current} has none.`, {
        tries: [{ start: `2024${first}` }],
      });
    return midnight + wall - date.getTime();
  });
  return { times: { ...times, walls: moved }, typicalYear: stated === undefined };
}
