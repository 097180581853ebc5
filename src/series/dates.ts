// The `dates` of a rule of time: 2025-03-10, a range 2025-03-10..2025-03-14, or either without a year for every year.

import { DAY } from "../basics/duration.js";

/** A day as the number yyyymmdd, or mmdd; nothing for what is no date. */
function dayNumber(text: string): number | undefined {
  const [, year, month, day] = /^(?:(\d{4})-)?(\d\d)-(\d\d)$/.exec(text.trim()) ?? [];
  const LEAP_YEAR = 2000;
  const date = new Date(Date.UTC(Number(year ?? LEAP_YEAR), Number(month) - 1, Number(day)));
  const exists = date.getUTCMonth() === Number(month) - 1 && date.getUTCDate() === Number(day);
  return exists ? Number(`${year ?? ""}${month}${day}`) : undefined;
}

const hasYear = (day: number) => day > 9999;

/** Whether a time on the local clock falls on these dates; nothing, if they cannot be read. */
export function parseDates(written: string): ((wall: number) => boolean) | undefined {
  const ends = written.split("..").map(dayNumber);
  const [first, last] = [ends[0], ends.at(-1)];
  if (ends.length > 2 || !first || !last || hasYear(first) !== hasYear(last) || (hasYear(first) && last < first))
    return undefined;
  return (wall) => {
    const date = new Date(Math.floor(wall / DAY) * DAY);
    const day =
      (hasYear(first) ? 10_000 * date.getUTCFullYear() : 0) + 100 * (date.getUTCMonth() + 1) + date.getUTCDate();
    return first <= last ? day >= first && day <= last : day >= first || day <= last;
  };
}
