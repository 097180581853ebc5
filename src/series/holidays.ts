// The days that count as Sundays.

import { spawnSync } from "node:child_process";
import { DAY } from "../basics/duration.js";
import { CogentError } from "../basics/errors.js";
import { packageFile } from "../basics/installation.js";
import { remember } from "../basics/memo.js";
import { range } from "../basics/numbers.js";
import { listOf } from "../basics/tree.js";
import type { Scenario } from "../scenario/scenario.js";
import { faultAt } from "../scenario/scenario.js";
import type { Calendar } from "./calendar.js";
import { instantAt } from "./calendar.js";
import { parseDates } from "./dates.js";
import type { HolidayAnswer } from "./public-holidays.js";

const CODE = /^[A-Za-z]{2}(-[A-Za-z\d]+){0,2}$/;
const answers = new Map<string, HolidayAnswer>();

/**
 * Asks a process of its own. The package reckons on the machine's clock, which must therefore be UTC; and only its ES
 * module knows the lunar calendars, which a thread cannot safely require.
 */
function askForHolidays(code: string, firstYear: number, lastYear: number): HolidayAnswer {
  const words = [packageFile("dist/series/holiday-reader.js"), code, String(firstYear), String(lastYear)];
  return remember(answers, words.join(" "), () => {
    const { status, stdout, stderr, error } = spawnSync(process.execPath, words, {
      encoding: "utf8",
      env: { ...process.env, TZ: "UTC" },
    });
    if (status === 0) return JSON.parse(stdout);
    // Thrown and not remembered, since the failure may pass.
    const cause = error?.message ?? /^\w*Error\b.*/m.exec(stderr)?.[0] ?? "it was stopped";
    throw new CogentError(
      `The holidays of ${code} could not be worked out (${cause}). List the dates in time.holidays.`,
    );
  });
}

/** As days since 1970, in all the years that a calendar touches. */
export function holidaysOf(scenario: Scenario, calendar: Calendar): number[] | undefined {
  const written = scenario.value.time?.holidays;
  if (written === undefined) return undefined;
  const [first, last] = [calendar.start - DAY, instantAt(calendar, calendar.count) + DAY].map((instant) =>
    new Date(instant).getUTCFullYear(),
  );
  const days = range((Date.UTC(last + 1, 0) - Date.UTC(first, 0)) / DAY).map((day) => Date.UTC(first, 0) / DAY + day);
  const all = listOf(written).flatMap((text, index) => {
    const refuse = (problem: string) =>
      faultAt(scenario, ["time", "holidays", ...(Array.isArray(written) ? [index] : [])], problem);
    if (CODE.test(text)) {
      const answer = askForHolidays(text, first, last);
      if ("fault" in answer) throw refuse(answer.fault);
      return answer.days;
    }
    const falls = parseDates(text);
    if (!falls) throw refuse(`cannot be "${text}". Write it like 2025-12-25, 12-24..01-02, GB or US-CA.`);
    return days.filter((day) => falls(day * DAY));
  });
  return [...new Set(all)].sort((a, b) => a - b);
}
