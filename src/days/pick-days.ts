// From a `cluster` stage's settings to its typical days.

import { DAY, HOUR, MINUTE, showDuration } from "../basics/duration.js";
import { sortedEntries } from "../basics/tree.js";
import type { PlacedSettings } from "../files/yaml.js";
import { faultAt } from "../scenario/scenario.js";
import type { Calendar } from "../series/calendar.js";
import type { Dataset } from "../series/load.js";
import { evenLoadOf } from "../series/sessions.js";
import { MONTHS, parseMinutes, parseMonths } from "../series/window.js";
import { clusterDays, dayOfItsOwn, peakDays, withRealDays } from "./cluster.js";
import {
  byFourWeeks,
  byMonth,
  bySeason,
  calendarDayTypes,
  type Partition,
  undivided,
  WEEK_PARTITIONS,
} from "./day-types.js";
import { DayGrid, type Days, dividesADay } from "./days.js";
import type { DaySettings } from "./keys.js";
import { type Load, valuesOfLoad } from "./loads.js";

type DayChoice = PlacedSettings<DaySettings>;

const OWN_KEYS = { kmeans: ["days", "seed", "restarts"], ward: ["days"], calendar: ["year", "week"] };

export function checkDaySettings(choice: DayChoice): void {
  const { settings, source, path } = choice;
  const { method = "kmeans" } = settings;
  const stray = Object.values(OWN_KEYS)
    .flat()
    .find((key) => key in settings && !OWN_KEYS[method].includes(key));
  if (stray)
    throw faultAt(source, [...path, stray], `is not used by method: ${method}. Remove it, or change the method.`);
  if (method !== "calendar" && settings.days === undefined)
    throw faultAt(source, path, 'needs "days": how many typical days to pick, such as 12.');
  yearPartition(choice);
}

function yearPartition({ settings: { year = "whole" }, source, path }: DayChoice): Partition {
  if (typeof year === "string") return { whole: undivided, months: byMonth, four_weeks: byFourWeeks }[year];
  const seasons = sortedEntries(year).map(([name, months]) => ({
    name,
    months: parseMonths(months, source, [...path, "year", name]),
  }));
  return bySeason(
    MONTHS.map((month, index) => {
      const own = seasons.filter(({ months }) => months.has(index));
      if (own.length !== 1)
        throw faultAt(
          source,
          [...path, "year"],
          `has ${month} in ${own.length} seasons. Put each month in exactly one.`,
        );
      return own[0].name;
    }),
  );
}

function stepStarts({ settings, source, path }: DayChoice, { step }: Calendar): number[] | undefined {
  return settings.steps?.map((written, index, all) => {
    const [minute, before] = [written, all[index - 1]].map((time) => parseMinutes(String(time)));
    const fits = minute < 1440 && (index === 0 ? minute === 0 : minute > before) && (minute * MINUTE) % step === 0;
    if (fits) return minute;
    throw faultAt(
      source,
      [...path, "steps", index],
      `cannot be ${written}. List rising times of day from 0, such as [0, 7, "12:30"], on the data's step of ${showDuration(step)}.`,
    );
  });
}

/** Groups a dataset's days as a `cluster` stage asks. */
export function pickDays(choice: DayChoice, dataset: Dataset, loads: readonly Load[]): Clustered {
  const { settings, source, path } = choice;
  const { calendar, series } = dataset;
  if (!dividesADay(calendar)) {
    throw faultAt(
      source,
      path,
      `needs steps of whole minutes that divide a day, but the step is ${showDuration(calendar.step)}. Change time.step.`,
    );
  }
  if (calendar.count * calendar.step < DAY - HOUR)
    throw faultAt(source, path, "needs at least a day of data. Build straight from the load stage.");

  const { method = "kmeans", days = 1, seed = 1, restarts = 30, week = "whole" } = settings;
  const grid = new DayGrid(calendar, stepStarts(choice, calendar));
  const valuesOf = (names: readonly string[]) => names.map((name) => series[name].values);
  const charging = sortedEntries(dataset.fleets).map(([, fleet]) => evenLoadOf(calendar, fleet));
  const compared = [...valuesOf(settings.series ?? Object.keys(series).sort()), ...(settings.series ? [] : charging)];
  const peaks =
    (settings.peaks ?? method !== "calendar")
      ? peakDays(grid, [...loads.map((load) => valuesOfLoad(dataset, load)), ...charging])
      : [];
  const groups =
    method === "calendar"
      ? calendarDayTypes(grid, yearPartition(choice), WEEK_PARTITIONS[week], peaks)
      : clusterDays(grid, compared, peaks, { method, count: days, seed, restarts });
  const typical = [
    ...(settings.represent === "real_day" ? withRealDays(grid, compared, groups) : groups),
    ...peaks.map((day) => dayOfItsOwn(grid, day)),
  ];
  return { grid, dataset, days: { starts: grid.starts, typical } };
}

export interface Clustered {
  readonly grid: DayGrid;
  readonly days: Days;
  readonly dataset: Dataset;
}
