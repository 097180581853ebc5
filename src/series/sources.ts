// Reads the samples of a series that has a `file` or `values`.

import { DAY, milliseconds } from "../basics/duration.js";
import { type Path, sortedEntries } from "../basics/tree.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { statedInstant } from "./calendar.js";
import { clockOf } from "./clock.js";
import { differenced, looksCumulative } from "./convert.js";
import type { DataFiles } from "./files.js";
import { type Reading, readSeries } from "./reading/read.js";

const SOURCES = ["file", "values", "schedule", "profile", "weather", "curve", "pv"] as const;
const FILE_KEYS = ["column", "sheet", "encoding", "where", "decimal", "date_order", "stamps", "fill", "keep"];
const SAMPLE_KEYS = ["start", "step", "zone", "unit", "kwh_per_m3", "cumulative", "synthetic"];

export function checkSource(scenario: Scenario, name: string, spec: SeriesSpec): void {
  const path = ["series", name];
  const given = SOURCES.filter((key) => spec[key] !== undefined);
  if (given.length === 0) throw faultAt(scenario, path, `needs one of: ${SOURCES.join(", ")}.`);
  if (given.length > 1) throw faultAt(scenario, path, `has both "${given[0]}" and "${given[1]}". Keep one.`);
  const stray = (given[0] === "file" ? [] : given[0] === "values" ? FILE_KEYS : [...FILE_KEYS, ...SAMPLE_KEYS]).find(
    (key) => key in spec,
  );
  if (stray) throw faultAt(scenario, [...path, stray], `means nothing beside "${given[0]}". Remove it.`);
}

/** A count of values that can only be a whole year tells its step. */
export function stepOfYear(count: number): number | undefined {
  return [24, 48, 96].flatMap((aDay) => (count === 365 * aDay || count === 366 * aDay ? [DAY / aDay] : []))[0];
}

/** The values of a series that has a `file` or `values`. */
export function readSamples(scenario: Scenario, name: string, spec: SeriesSpec, files: DataFiles): Reading {
  const path: Path = ["series", name];
  const { time = {} } = scenario.value;
  const clock = clockOf(spec.zone ?? time.zone ?? "UTC", scenario.at(spec.zone ? [...path, "zone"] : ["time", "zone"]));
  const sheet = spec.values ? undefined : files.at(scenario, [...path, "file"]).sheet(spec);
  const read: Reading = !sheet
    ? { values: Float64Array.from(spec.values ?? []), place: scenario.at(path), headings: [], found: [] }
    : readSeries(sheet, {
        spec,
        clock,
        at: (key) => scenario.at([...path, key]),
      });
  const step = spec.step ? milliseconds(spec.step) : undefined;
  if (read.stamped && (spec.start || (step ?? read.step) !== read.step)) {
    throw faultAt(
      scenario,
      [...path, spec.start ? "start" : "step"],
      "is for values without time stamps, but the file has them. Remove it.",
    );
  }
  if (spec.file !== undefined && spec.cumulative === undefined && !read.weather && looksCumulative(read.values)) {
    throw faultAt(
      scenario,
      path,
      "only ever rises, like a meter's register. Add cumulative: true to use its differences, or cumulative: false to use it as it is.",
    );
  }
  const start = read.start ?? statedInstant(scenario, [...path, "start"], clock);
  const samples = {
    ...read,
    start,
    stamped: start !== undefined,
    idle: [
      ...(read.idle ?? []),
      sheet?.workbook ? "encoding" : "sheet",
      ...(start === undefined ? ["zone", "keep"] : []),
    ],
    step: read.step ?? step ?? (time.step ? undefined : stepOfYear(read.values.length)),
  };
  return spec.cumulative ? { ...samples, ...differenced(samples, spec) } : samples;
}

/** Series that follow the sun keep their dates when moved to another year. All others keep their weekdays. */
export function followsWeather({ value: { weather = {}, renewables, series } }: Scenario, name: string): boolean {
  const used = [
    ...[weather.temperature, weather.irradiance, weather.wind],
    ...sortedEntries(renewables).flatMap(([, spec]) => [spec.yield, spec.irradiance]),
    ...sortedEntries(series).map(([, { curve }]) => curve?.of),
  ];
  return used.some((quantity) => (typeof quantity === "object" ? quantity.value : quantity) === name);
}
