// Reads the samples of a series that has a `file` or `values`.

import { DAY, milliseconds } from "../basics/duration.js";
import type { Place } from "../basics/errors.js";
import { sortedEntries } from "../basics/tree.js";
import { AmbiguousInput } from "../files/ambiguous-input.js";
import type { Scenario } from "../scenario/scenario.js";
import { faultAt } from "../scenario/scenario.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { instantOfText } from "./calendar.js";
import { clockOf } from "./clock.js";
import type { DataFile } from "./files.js";
import type { Reading } from "./reading/read.js";
import { readSeries } from "./reading/read.js";
import { differenced, looksCumulative } from "./reading/register.js";
import type { ReadRequest } from "./reading/stamped.js";

const SOURCES = ["file", "values", "schedule", "profile", "weather", "curve", "heat_pump", "pv"] as const;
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

/** All that reading an entry of `series` takes, beside its keys. */
export interface Entry {
  /** As errors call it. */
  readonly name: string;
  readonly files: readonly DataFile[];
  readonly time: NonNullable<ScenarioSpec["time"]>;
  at(key: string): Place;
}

export function requestOf({ time, at }: Entry, spec: SeriesSpec): ReadRequest {
  return {
    spec,
    at,
    clock: clockOf(spec.zone ?? time.zone ?? "UTC", at("zone")),
    year: time.start ? Number(time.start.slice(0, 4)) : undefined,
  };
}

export function readSamples(entry: Entry, spec: SeriesSpec): Reading {
  const { name, files, time, at } = entry;
  const request = requestOf(entry, spec);
  const read: Reading = spec.values
    ? { values: Float64Array.from(spec.values), place: at("values"), units: [], found: [], notes: [], idle: [] }
    : readSeries(files, request);
  const step = spec.step ? milliseconds(spec.step) : undefined;
  const needless = spec.start && !read.isYearless ? "start" : (step ?? read.step) !== read.step && "step";
  if (read.stamped && needless)
    throw new AmbiguousInput(
      at(needless),
      `${name}.${needless} is for values without time stamps, but the file has them.`,
      {
        tries: [{ [needless]: undefined }],
        otherwise: "Remove it.",
      },
    );
  if (!spec.values && spec.cumulative === undefined && !read.weather && looksCumulative(read.values))
    throw new AmbiguousInput(
      at("file"),
      `${name} only ever rises, like a meter's register. To use it as it is, say cumulative: false.`,
      {
        tries: [{ cumulative: true }],
        otherwise: "To use its differences, say cumulative: true.",
        isSure: true,
      },
    );
  const start =
    read.start ??
    (spec.start === undefined ? undefined : instantOfText(spec.start, request.clock, at("start"), `${name}.start`));
  const samples = {
    ...read,
    start,
    stamped: start !== undefined,
    idle: [...read.idle, ...(start === undefined ? ["zone", "keep"] : [])],
    step: read.step ?? step ?? (time.step ? undefined : stepOfYear(read.values.length)),
  };
  return spec.cumulative ? differenced(samples, spec) : samples;
}

/** Series that follow the sun keep their dates when moved to another year. All others keep their weekdays. */
export function followsWeather({ value: { weather = {}, renewables, series } }: Scenario, name: string): boolean {
  const used = [
    ...[weather.temperature, weather.irradiance, weather.wind],
    ...sortedEntries(renewables).flatMap(([, spec]) => [spec.yield, spec.irradiance]),
    ...sortedEntries(series).flatMap(([, { curve, heat_pump: pump }]) => [curve?.of, pump?.source, pump?.sink]),
  ];
  return used.some((quantity) => (typeof quantity === "object" ? quantity.value : quantity) === name);
}
