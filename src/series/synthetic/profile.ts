import { HOUR } from "../../basics/duration.js";
import { sum } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import { faultAt, hasRealWeather, type Scenario } from "../../scenario/scenario.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import { type Calendar, yearsCovered } from "../calendar.js";
import type { Location } from "../sun.js";
import { BUILDINGS } from "./buildings.js";
import { demandShape } from "./demand.js";
import { fromYears, locationOf, weatherOfYear, yearsAround } from "./outdoors.js";

export interface Setting {
  readonly scenario: Scenario;
  readonly calendar: Calendar;
  /** That of the weather file, if it states one. */
  readonly location?: Location;
  /** If the weather file gives the irradiance of instants: that of each step. */
  readonly sunTimes?: Float64Array;
  /** Another series of the scenario, named at this path. */
  series(path: Path): Float64Array;
}

/** A synthetic demand in kW, driven by the scenario's own weather series if it names them. */
export function profileValues(
  { scenario, calendar, series, location }: Setting,
  path: Path,
  spec: NonNullable<SeriesSpec["profile"]>,
): Float64Array {
  const { building, use, seed = 1, total, mean, yearly_total: yearly } = spec;
  if ([total, mean, yearly].filter((amount) => amount !== undefined).length !== 1) {
    throw faultAt(scenario, path, 'needs one of "total", "mean" and "yearly_total", to scale it.');
  }
  const { latitude } = locationOf(scenario, calendar, path, location);
  const shapeOn = (on: Calendar, temperature: Float64Array, irradiance: Float64Array) =>
    demandShape(BUILDINGS[building], use, { calendar: on, latitude, temperature, irradiance }, [
      building,
      seed,
      on.start,
    ]);
  const scaledTo = (shape: Float64Array, on: Calendar, kwh: number) => {
    const energy = (sum(shape) * on.step) / HOUR;
    if (energy === 0 && kwh > 0)
      throw faultAt(
        scenario,
        path,
        `cannot be scaled: this weather calls for no ${use.replace("_", " ")} at all. Remove it, or change the weather.`,
      );
    return shape.map((value) => (kwh === 0 ? 0 : (value * kwh) / energy));
  };
  const overSpan = total ?? ((mean ?? 0) * calendar.count * calendar.step) / HOUR;

  if (hasRealWeather(scenario.value)) {
    const years = yearsCovered(calendar);
    if (yearly !== undefined && !Number.isInteger(years)) {
      throw faultAt(
        scenario,
        [...path, "yearly_total"],
        'needs whole years of weather data. Give "total" or "mean" for the span.',
      );
    }
    if (calendar.step > HOUR)
      throw faultAt(scenario, path, "needs steps of at most 1h when it follows weather data. Shorten time.step.");
    const shape = shapeOn(calendar, series(["weather", "temperature"]), series(["weather", "irradiance"]));
    return scaledTo(shape, calendar, yearly === undefined ? overSpan : yearly * years);
  }
  const years = yearsAround(calendar).map((year) => {
    const { temperature, irradiance } = weatherOfYear(scenario, year, path);
    const shape = shapeOn(year, temperature, irradiance);
    return yearly === undefined ? shape : scaledTo(shape, year, yearly);
  });
  const values = fromYears(years, calendar);
  return yearly === undefined ? scaledTo(values, calendar, overSpan) : values;
}
