import { HOUR } from "../../basics/duration.js";
import { mean, range, showNumber, sum } from "../../basics/numbers.js";
import { type Path, showPath } from "../../basics/tree.js";
import { faultAt, hasRealWeather } from "../../scenario/scenario.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import { resample } from "../align.js";
import { type Calendar, instantAt, yearsCovered } from "../calendar.js";
import { BUILDINGS, factoryOf } from "./buildings.js";
import { demandShape } from "./demand.js";
import { fitted } from "./fit.js";
import { fromYears, locationOf, weatherOfYear, yearsAround } from "./outdoors.js";
import type { Setting } from "./setting.js";
import { targetsOf } from "./targets.js";

type ProfileSpec = NonNullable<SeriesSpec["profile"]>;

/** A synthetic demand in kW, fitted to what is known of it. */
export function profileOf(setting: Setting, path: Path, spec: ProfileSpec): { values: Float64Array; notes: string[] } {
  const { scenario, calendar } = setting;
  const { monthly_totals: totals, monthly_peaks: peaks, bills, deviation } = spec;
  const given = (["total", "mean", "yearly_total", "monthly_totals", "bills"] as const).filter(
    (key) => spec[key] !== undefined,
  );
  if (spec.shifts !== undefined && spec.building !== "factory")
    throw faultAt(scenario, [...path, "shifts"], "is only for building: factory. Remove it.");
  const agree = totals && Math.abs(sum(totals) / Number(spec.yearly_total) - 1) < 0.005 && given.length === 2;
  if (given.length > 1 && !agree)
    throw faultAt(
      scenario,
      path,
      `has both "${given[0]}" and "${given[1]}", which say different things of its energy. Keep one.`,
    );
  if (given.length === 0 && !peaks)
    throw faultAt(
      scenario,
      path,
      'needs one of "total", "mean", "yearly_total", "monthly_totals" and "bills", to scale it.',
    );
  if (bills && peaks)
    throw faultAt(
      scenario,
      [...path, "monthly_peaks"],
      'cannot stand beside "bills". Give the peaks a column in their file.',
    );
  if (!totals && !peaks && !bills && deviation === undefined)
    return { values: scaledShape(setting, path, spec), notes: [] };

  // Months are fitted whole where the weather allows it, and on steps that can show a peak.
  const isWhole =
    (totals || bills || (peaks && (spec.total ?? spec.mean) === undefined)) && !hasRealWeather(scenario.value);
  const years = yearsAround(calendar);
  const step = totals || peaks || bills ? Math.min(calendar.step, HOUR) : calendar.step;
  const [from, to] = isWhole
    ? [years[0].start, instantAt(years[years.length - 1], years[years.length - 1].count)]
    : [calendar.start, instantAt(calendar, calendar.count)];
  const start = calendar.start - Math.floor((calendar.start - from) / step) * step;
  const on = {
    ...calendar,
    start,
    step,
    count: Math.max(Math.floor((to - start) / step), Math.ceil((instantAt(calendar, calendar.count) - start) / step)),
  };
  const plain = scaledShape(
    { ...setting, calendar: hasRealWeather(scenario.value) ? calendar : on },
    path,
    totals || bills || given.length === 0 ? { ...spec, yearly_total: undefined, mean: 1 } : spec,
  );
  const { shape, targets, notes } =
    totals || peaks || bills
      ? targetsOf(setting, path, spec, on, plain)
      : { shape: plain, targets: [{ steps: Int32Array.from(range(on.count)), mean: mean(plain) }], notes: [] };
  const onCalendar = (values: Float64Array) => resample(values, on.start, step, calendar);
  const { values, reach } = fitted(shape, targets, deviation, onCalendar);
  if (reach)
    throw faultAt(
      scenario,
      [...path, "deviation"],
      `is ${deviation} kW, but with its other figures, and never below zero, this profile can have only ${showNumber(reach[0])} to ${showNumber(reach[1])}. Check them.`,
    );
  return { values: onCalendar(values), notes: notes.map((note) => `${showPath(path.slice(0, 2))}: ${note}`) };
}

/** Driven by the scenario's own weather series if it names them. */
function scaledShape({ scenario, calendar, series, location }: Setting, path: Path, spec: ProfileSpec): Float64Array {
  const { building, use, seed = 1, total, mean, yearly_total: yearly } = spec;
  const { latitude } = locationOf(scenario, calendar, path, location);
  const shapeOn = (on: Calendar, temperature: Float64Array, irradiance: Float64Array) =>
    demandShape(
      spec.shifts ? factoryOf(spec.shifts) : BUILDINGS[building],
      use,
      { calendar: on, latitude, temperature, irradiance },
      [building, seed, on.start],
    );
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
