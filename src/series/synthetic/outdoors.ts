// Synthetic weather for whole years, cut to a calendar.

import { endToEnd } from "../../basics/arrays.js";
import { HOUR, MINUTE } from "../../basics/duration.js";
import { recent } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import { faultAt, type Scenario } from "../../scenario/scenario.js";
import { resample } from "../align.js";
import { type Calendar, instantAt } from "../calendar.js";
import { clockOf, standardOffset } from "../clock.js";
import type { Location } from "../sun.js";
import { syntheticWeather, type Weather } from "./weather.js";

/** Synthetic series are made at this step for whole years, so a day of one is the same at any step and in any span. */
const GRAIN = 15 * MINUTE;

/** The calendar years that a calendar touches. */
export function yearsAround(calendar: Calendar): Calendar[] {
  const { zone } = calendar;
  const clock = clockOf(zone);
  const [first, last] = [0, calendar.count].map((index) =>
    new Date(clock.wall(instantAt(calendar, index) - Math.sign(index))).getUTCFullYear(),
  );
  const newYear = (year: number) =>
    clock.instants(Date.UTC(year, 0, 1))[0] ?? clock.instants(Date.UTC(year, 0, 1, 1))[0];
  return range(last - first + 1).map((offset) => {
    const [start, end] = [newYear(first + offset), newYear(first + offset + 1)];
    return { start, step: GRAIN, count: Math.ceil((end - start) / GRAIN), zone, holidays: calendar.holidays };
  });
}

/** Joins series made for `yearsAround` a calendar, and cuts the calendar out of them. */
export function fromYears(parts: readonly Float64Array[], calendar: Calendar): Float64Array {
  return resample(endToEnd(parts), yearsAround(calendar)[0].start, GRAIN, calendar);
}

/** Without a longitude, the site is taken to lie where its standard time is solar time. */
export function locationOf(scenario: Scenario, calendar: Calendar, neededBy: Path, ofFile?: Location): Location {
  const { latitude = ofFile?.latitude, longitude = ofFile?.longitude } = scenario.value.weather ?? {};
  if (latitude === undefined)
    throw faultAt(scenario, neededBy, 'needs a "weather" section in the scenario, with a latitude.');
  return { latitude, longitude: longitude ?? (15 * standardOffset(clockOf(calendar.zone), calendar.start)) / HOUR };
}

const made = new Map<string, Weather>();

export function weatherOfYear(scenario: Scenario, year: Calendar, neededBy: Path): Weather {
  const {
    mean_temperature: meanTemperature,
    swing,
    clearness = 0.48,
    mean_wind: meanWind = 3.5,
    seed = 1,
  } = scenario.value.weather ?? {};
  if (meanTemperature === undefined || swing === undefined) {
    throw faultAt(
      scenario,
      neededBy,
      'needs a "weather" section in the scenario with latitude, mean_temperature and swing.',
    );
  }
  const climate = { ...locationOf(scenario, year, neededBy), meanTemperature, swing, clearness, meanWind, seed };

  return recent(made, JSON.stringify([climate, year]), 16, () => syntheticWeather(climate, year));
}
