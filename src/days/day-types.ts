// Ways to divide the days by the calendar, before or in place of clustering.

import { DAY } from "../basics/duration.js";
import { groupBy } from "../basics/memo.js";
import { range } from "../basics/numbers.js";
import type { Calendar } from "../series/calendar.js";
import { dayTypeOf, MONTHS, monthOf, weekdayOf } from "../series/window.js";
import type { DayGrid, TypicalDay } from "./days.js";

/** A named part of the year or the week. Parts are listed by rank. */
export type Partition = (date: number, calendar: Calendar) => { readonly name: string; readonly rank: number };

export const undivided: Partition = () => ({ name: "", rank: 0 });

export const byMonth: Partition = (date) => ({ name: MONTHS[monthOf(date)].slice(0, 3), rank: monthOf(date) });

/** Thirteen periods from the year's first Monday. The odd days at either end of the year join the last. */
export const byFourWeeks: Partition = (date) => {
  const newYear = Date.UTC(new Date(date).getUTCFullYear(), 0, 1);
  const firstMonday = newYear + ((7 - weekdayOf(newYear)) % 7) * DAY;
  const rank = date < firstMonday ? 12 : Math.min(12, Math.floor((date - firstMonday) / (28 * DAY)));
  return { name: `weeks ${4 * rank + 1}-${4 * rank + 4}`, rank };
};

/** `seasons` gives the name of each month's season. */
export const bySeason =
  (seasons: readonly string[]): Partition =>
  (date) => ({ name: seasons[monthOf(date)], rank: seasons.indexOf(seasons[monthOf(date)]) });

const byWeekday =
  (names: readonly string[]): Partition =>
  (date, calendar) => {
    const rank = Math.min(names.length - 1, Math.max(0, dayTypeOf(date, calendar) - 4));
    return { name: names[rank], rank };
  };

export const WEEK_PARTITIONS = {
  whole: undivided,
  weekday_weekend: byWeekday(["weekday", "weekend"]),
  weekday_saturday_sunday: byWeekday(["weekday", "saturday", "sunday"]),
};

/** One typical day for each part of the week in each part of the year. */
export function calendarDayTypes(
  grid: DayGrid,
  year: Partition,
  week: Partition,
  apart: readonly number[],
): TypicalDay[] {
  const days = range(grid.dates.length).filter((day) => !apart.includes(day));
  const groups = groupBy(
    days,
    (day) => 100 * week(grid.dates[day], grid.calendar).rank + year(grid.dates[day], grid.calendar).rank,
  );
  return [...groups]
    .sort(([a], [b]) => a - b)
    .map(([, members]) => ({
      name:
        [year, week]
          .map((part) => part(grid.dates[members[0]], grid.calendar).name)
          .join(" ")
          .trim() || "all days",
      members,
    }));
}
