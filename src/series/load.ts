import { basename } from "node:path";
import { hashOf } from "../basics/hash.js";
import { recent, remember } from "../basics/memo.js";
import { type Path, showPath, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { BASE_UNITS, type UnitKind } from "../basics/units.js";
import { faultAt, requireName, type Scenario } from "../scenario/scenario.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { align, sampledInstants } from "./align.js";
import { type Calendar, settleCalendar } from "./calendar.js";
import { conversionOf } from "./convert.js";
import { type DataFiles, type Files, filePathsIn } from "./files.js";
import type { Fleet } from "./fleet.js";
import { generate } from "./generated.js";
import { holidaysOf } from "./holidays.js";
import type { Reading } from "./reading/read.js";
import type { StatedUnit } from "./reading/stamped.js";
import { inScenario, readAdvised } from "./remedies.js";
import type { Samples } from "./samples.js";
import { loadFleets } from "./sessions.js";
import { checkSource, type Entry, followsWeather } from "./sources.js";

export interface Series {
  readonly values: Float64Array;
  readonly unit: string;
  /** What it measures, where that is known. Its values are then in that kind's base unit. */
  readonly kind?: UnitKind;
  /** Of one with no `unit`: what its files say, and their step. */
  readonly unconverted?: { readonly units: readonly StatedUnit[]; readonly step: number };
  /** How many steps were filled in, not measured. */
  readonly filled: number;
  readonly synthetic: boolean;
  /** Its highest value before it was averaged over longer steps. */
  readonly finerPeak?: number;
  /** What the reader of the results must know of it. */
  readonly notes: readonly string[];
  /** What was detected in its file. */
  readonly found?: readonly string[];
}

export interface Dataset {
  readonly calendar: Calendar;
  readonly series: Readonly<Record<string, Series>>;
  /** By the name of the vehicles. */
  readonly fleets?: Readonly<Record<string, Fleet>>;
}

/** With each file's content in place of its path. */
export function withContent(scenario: Scenario, files: Files): ScenarioSpec {
  const contentAt = (path: Path) =>
    files
      .at(scenario, path)
      // Notes name a log's files, and others only where there are several.
      .map(
        ({ hash, path: file }, _, all) => `#${hash}${all.length > 1 || path[0] === "vehicles" ? basename(file) : ""}`,
      )
      .join();
  const filled = (tree: unknown, path: Path) => withValue(tree, path, contentAt(path));
  return filePathsIn(scenario.value).reduce(filled, scenario.value) as ScenarioSpec;
}

/** All that a dataset depends on. */
export function dataKeyParts(scenario: Scenario, files: Files): object {
  const { time: { stands_for: _standsFor, ...time } = {}, series, weather, vehicles } = withContent(scenario, files);
  const each = sortedEntries(series).map(([name, spec]) => [
    name,
    spec.file === undefined ? spec : { ...spec, weather_driven: followsWeather(scenario, name) },
  ]);
  const sessions = vehicles && sortedEntries(vehicles).map(([name, own]) => [name, own.sessions]);
  return { time, weather, series: Object.fromEntries(each), ...(sessions && { sessions }) };
}

const MOST_READINGS = 48;

/** Variants and the cases of a sweep mostly read the same. */
function readingOf(scenario: Scenario, name: string, spec: SeriesSpec, files: DataFiles): Reading {
  const path = ["series", name];
  const entry: Entry = {
    name: showPath(path),
    files: spec.file === undefined ? [] : files.at(scenario, [...path, "file"]),
    time: scenario.value.time ?? {},
    at: (key) => scenario.at(key === "zone" && !spec.zone ? ["time", key] : [...path, key]),
  };
  const read = () => readAdvised(entry, spec, inScenario(name));
  const key = () =>
    hashOf([entry.files.map((file) => file.path), entry.time, { ...spec, times: spec.times && 1, plus: undefined }]);
  return spec.values ? read() : (recent(files.readings, key(), MOST_READINGS, read) as Reading);
}

export function loadDataset(scenario: Scenario, files: DataFiles): Dataset {
  const specs = sortedEntries(scenario.value.series);
  const sources = new Map<string, Reading>();
  for (const [name, spec] of specs) {
    checkSource(scenario, name, spec);
    if (spec.file !== undefined || spec.values) sources.set(name, readingOf(scenario, name, spec, files));
  }
  const steps = settleCalendar(scenario, sources);
  const calendar = { ...steps, holidays: holidaysOf(scenario, steps) };
  refuseUnanchored(scenario, sources, calendar);

  const sunshine = sources.get(scenario.value.weather?.irradiance ?? "");
  const [location, sunTimes] = [sunshine?.weather?.location, sunshine && sampledInstants(sunshine, calendar)];
  const done = new Map<string, Series>();
  const seriesOf = (name: string, waiting: readonly string[]): Series =>
    remember(done, name, () => {
      const spec = scenario.value.series?.[name] ?? {};
      const used: Series[] = [];
      const series = (path: Path) => {
        const other = valueAt(scenario.value, path);
        if (typeof other !== "string")
          throw faultAt(scenario, path, `is needed by the series "${name}". Name a series there.`);
        requireName(
          scenario,
          path,
          other,
          "series",
          specs.map(([known]) => known),
        );
        if ([...waiting, name].includes(other))
          throw faultAt(scenario, path, `makes "${other}" depend on itself. Name another series.`);
        used.push(seriesOf(other, [...waiting, name]));
        return used[used.length - 1].values;
      };
      const samples = sources.get(name);
      if (samples) return fromSamples(scenario, name, samples, calendar);
      const {
        values,
        unit,
        kind,
        synthetic,
        notes = [],
      } = generate({ scenario, calendar, files, series, location, sunTimes }, ["series", name], spec);
      return {
        values: values.map((value) => value * (spec.times ?? 1) + (spec.plus ?? 0)),
        unit: (spec.times ?? 1) === 1 ? unit : "",
        kind,
        notes,
        filled: Math.max(0, ...used.map(({ filled }) => filled)),
        synthetic: synthetic || used.some((other) => other.synthetic),
      };
    });
  const series = Object.fromEntries(specs.map(([name]) => [name, seriesOf(name, [])]));
  return { calendar, series, ...(scenario.value.vehicles && { fleets: loadFleets(scenario, calendar, files) }) };
}

function fromSamples(scenario: Scenario, name: string, samples: Reading, calendar: Calendar): Series {
  const spec = scenario.value.series?.[name] ?? {};
  const step = samples.step ?? calendar.step;
  const { factor, offset, kind } = conversionOf(
    { spec, at: (key) => scenario.at(["series", name, key]) },
    `series.${name}`,
    samples,
    step,
  );
  const weekdays = spec.keep
    ? spec.keep === "weekdays"
    : !samples.weather && !samples.typicalYear && !followsWeather(scenario, name);
  const { values, filled, finerPeak, notes } = align(scenario, name, samples, calendar, weekdays);
  const [times, plus] = [spec.times ?? 1, offset * (spec.times ?? 1) + (spec.plus ?? 0)];
  for (let index = 0; index < values.length; index++) values[index] = values[index] * factor * times + plus;
  return {
    values,
    unit: kind ? BASE_UNITS[kind] : "",
    kind,
    unconverted: kind ? undefined : { units: samples.units, step },
    filled,
    finerPeak: finerPeak && finerPeak * factor * times + plus,
    synthetic: spec.synthetic ?? false,
    notes: [
      ...notes,
      ...elsewhere(scenario, name, samples),
      ...samples.idle.flatMap((key) => (key in spec ? `series.${name}.${key} has no effect on these data.` : [])),
      ...samples.notes.map((note) => `series.${name}: ${note}`),
    ],
    found: samples.found,
  };
}

function elsewhere({ value: { weather } }: Scenario, name: string, samples: Samples): string[] {
  const [stated, own] = [weather?.latitude, samples.weather?.location.latitude];
  return name === weather?.irradiance && Math.abs(Number(stated) - Number(own)) > 1
    ? [`weather.latitude is ${stated}, but the file of ${name} is for ${own}. Remove it to use the file's.`]
    : [];
}

/** When `time.start` picks from longer data, it cannot also be where longer unstamped values begin. */
function refuseUnanchored(scenario: Scenario, sources: ReadonlyMap<string, Samples>, calendar: Calendar): void {
  if (
    ![...sources.values()].some(({ start = calendar.start, typicalYear }) => start !== calendar.start && !typicalYear)
  )
    return;
  for (const [name, { start, step = calendar.step, values }] of sources) {
    if (start !== undefined || values.length * step <= calendar.count * calendar.step) continue;
    throw faultAt(
      scenario,
      ["series", name],
      'has no time stamps and is longer than the span. Say when it begins with "start".',
    );
  }
}
