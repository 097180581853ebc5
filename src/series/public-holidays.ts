// The whole days of a country's public holidays. Only `holiday-reader.ts` imports this, as its package is slow to load.

import Holidays from "date-holidays";
import { DAY, HOUR } from "../basics/duration.js";
import { range } from "../basics/numbers.js";
import { suggest } from "../basics/suggest.js";

/** The days since 1970, or what is wrong with the code. */
export type HolidayAnswer = { readonly days: readonly number[] } | { readonly fault: string };

/** When the package begins and ends an Islamic or a Hebrew day. */
const DUSK = 18 * HOUR;

/** The days that a holiday covers from midnight to dusk: neither the eve of a feast, nor a half day. */
function wholeDays({ start, end }: { start: Date; end: Date }): number[] {
  const [first, last] = [Math.ceil(start.getTime() / DAY), Math.floor((end.getTime() - DUSK) / DAY)];
  return range(Math.max(0, last - first + 1)).map((offset) => first + offset);
}

export function publicHolidays(code: string, firstYear: number, lastYear: number): HolidayAnswer {
  const [country, state, region] = code.toUpperCase().split("-");
  const all = new Holidays();
  const known = [all.getCountries(), all.getStates(country), all.getRegions(country, state)];
  for (const [index, part] of [country, state, region].entries()) {
    const choices = Object.keys(known[index] ?? {});
    if (part === undefined || choices.includes(part)) continue;
    const hint = index === 0 && part === "UK" ? 'Did you mean "GB"?' : suggest(part, choices);
    return { fault: `has no holidays for "${part}". ${hint} Or list the dates.` };
  }
  // In UTC, its instants are the times on the country's own clock, and no day has 23 or 25 hours.
  const own = new Holidays(country, state, region, { timezone: "UTC" });
  // A feast of the year before may run into the first.
  const days = range(lastYear - firstYear + 2)
    .flatMap((offset) => own.getHolidays(firstYear - 1 + offset))
    .filter(({ type }) => type === "public")
    .flatMap(wholeDays);
  return { days: days.filter((day) => day * DAY >= Date.UTC(firstYear, 0) && day * DAY < Date.UTC(lastYear + 1, 0)) };
}
