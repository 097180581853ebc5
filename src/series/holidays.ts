// The days that count as Sundays.

import { createRequire } from "node:module";
import { DAY } from "../basics/duration.js";
import { range } from "../basics/numbers.js";
import { suggest } from "../basics/suggest.js";
import { listOf } from "../basics/tree.js";
import type { Scenario } from "../scenario/scenario.js";
import { faultAt } from "../scenario/scenario.js";
import type { Calendar } from "./calendar.js";
import { instantAt } from "./calendar.js";
import { parseDates } from "./dates.js";

const CODE = /^[A-Za-z]{2}(-[A-Za-z\d]{1,3}){0,2}$/;

/** A country's public holidays in these years, as days since 1970. */
function publicHolidays(code: string, years: readonly number[], refuse: (problem: string) => Error): number[] {
  const Holidays = createRequire(import.meta.url)("date-holidays") as typeof import("date-holidays").default;
  const [country, state, region] = code.toUpperCase().split("-");
  const all = new Holidays();
  const known = [all.getCountries(), all.getStates(country), all.getRegions(country, state)];
  for (const [index, part] of [country, state, region].entries()) {
    const choices = Object.keys(known[index] ?? {});
    if (part !== undefined && !choices.includes(part))
      throw refuse(
        `has no holidays for "${part}". ${part === "UK" ? 'Did you mean "GB"?' : suggest(part, choices)} Or list the dates.`,
      );
  }
  const own = new Holidays(country, state, region);
  const whole = years
    .flatMap((year) => own.getHolidays(year))
    .filter(({ type, date }) => type === "public" && date.includes(" 00:00"));
  return whole.flatMap(({ date, start, end }) =>
    range(Math.round((end.getTime() - start.getTime()) / DAY)).map((day) => Date.parse(date.slice(0, 10)) / DAY + day),
  );
}

/** As days since 1970, in all the years that a calendar touches. */
export function holidaysOf(scenario: Scenario, calendar: Calendar): number[] | undefined {
  const written = scenario.value.time?.holidays;
  if (written === undefined) return undefined;
  const [first, last] = [calendar.start - DAY, instantAt(calendar, calendar.count) + DAY].map((instant) =>
    new Date(instant).getUTCFullYear(),
  );
  const years = range(last - first + 1).map((offset) => first + offset);
  const days = range((Date.UTC(last + 1, 0) - Date.UTC(first, 0)) / DAY).map((day) => Date.UTC(first, 0) / DAY + day);
  const all = listOf(written).flatMap((text, index) => {
    const refuse = (problem: string) =>
      faultAt(scenario, ["time", "holidays", ...(Array.isArray(written) ? [index] : [])], problem);
    if (CODE.test(text)) return publicHolidays(text, years, refuse);
    const falls = parseDates(text);
    if (!falls) throw refuse(`cannot be "${text}". Write it like 2025-12-25, 12-24..01-02, GB or US-CA.`);
    return days.filter((day) => falls(day * DAY));
  });
  return [...new Set(all)].sort((a, b) => a - b);
}
