import { HOUR, milliseconds } from "../config/duration.js";
import { remember } from "../config/memo.js";
import { listOf, type Path, sortedEntries, valueAt } from "../config/tree.js";
import { faultAt, requireName, type Scenario } from "../scenario/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { align } from "./align.js";
import { type Calendar, settleCalendar, statedInstant } from "./calendar.js";
import { clockOf } from "./clock.js";
import { readColumns } from "./file.js";
import type { DataFiles } from "./files.js";
import { generate } from "./generated.js";
import type { Samples } from "./samples.js";

export interface Series {
  readonly values: Float64Array;
  readonly unit: string;
  /** How many steps were filled in, not measured. */
  readonly filled: number;
  readonly synthetic: boolean;
}

export interface Dataset {
  readonly calendar: Calendar;
  readonly series: Readonly<Record<string, Series>>;
}

const SOURCES = ["file", "values", "schedule", "profile", "weather", "curve", "pv"] as const;

/** All that a dataset depends on, with each file's content in place of its path. */
export function dataIngredients(scenario: Scenario, files: DataFiles): object {
  const { time: { stands_for: _standsFor, ...time } = {}, series, weather } = scenario.value;
  const withContent = sortedEntries(series).map(([name, spec]) => {
    return [
      name,
      spec.file === undefined ? spec : { ...spec, file: `#${files.at(scenario, ["series", name, "file"]).hash}` },
    ];
  });
  return { time, weather, series: Object.fromEntries(withContent) };
}

export function loadDataset(scenario: Scenario, files: DataFiles): Dataset {
  const specs = sortedEntries(scenario.value.series);
  const sources = new Map<string, Samples>();
  for (const [name, spec] of specs) {
    checkSource(scenario, name, spec);
    if (spec.file !== undefined || spec.values) sources.set(name, readSamples(scenario, name, spec, files));
  }
  const calendar = settleCalendar(scenario, sources);
  refuseUnanchored(scenario, sources, calendar);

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
      const raw = samples
        ? { values: align(scenario, name, samples, calendar), unit: "", synthetic: false }
        : generate({ scenario, calendar, series }, ["series", name], spec);
      const toPower = spec.unit === "kWh" ? HOUR / (samples?.step ?? calendar.step) : 1;
      const values = raw.values.map((value) => value * toPower * (spec.times ?? 1) + (spec.plus ?? 0));
      const unit = spec.unit ? "kW" : (spec.times ?? 1) === 1 ? raw.unit : "";
      return { values, unit, filled: 0, synthetic: raw.synthetic || used.some(({ synthetic }) => synthetic) };
    });
  return { calendar, series: Object.fromEntries(specs.map(([name]) => [name, seriesOf(name, [])])) };
}

/** When `time.start` picks from longer data, it cannot also be where longer unstamped values begin. */
function refuseUnanchored(scenario: Scenario, sources: ReadonlyMap<string, Samples>, calendar: Calendar): void {
  if (![...sources.values()].some(({ start = calendar.start }) => start !== calendar.start)) return;
  for (const [name, { start, step = calendar.step, values }] of sources) {
    if (start !== undefined || values.length * step <= calendar.count * calendar.step) continue;
    throw faultAt(
      scenario,
      ["series", name],
      'has no time stamps and is longer than the span. Say when it begins with "start".',
    );
  }
}

function checkSource(scenario: Scenario, name: string, spec: SeriesSpec): void {
  const path = ["series", name];
  const given = SOURCES.filter((key) => spec[key] !== undefined);
  if (given.length === 0) throw faultAt(scenario, path, `needs one of: ${SOURCES.join(", ")}.`);
  if (given.length > 1) throw faultAt(scenario, path, `has both "${given[0]}" and "${given[1]}". Keep one.`);
  if (spec.file !== undefined && spec.column === undefined)
    throw faultAt(scenario, path, 'needs "column" beside "file".');
  const sampled = spec.file !== undefined || spec.values;
  const stray = [
    ...(spec.file === undefined ? ["column"] : []),
    ...(sampled ? [] : ["start", "step", "zone", "unit"]),
  ].find((key) => key in spec);
  if (stray) throw faultAt(scenario, [...path, stray], `means nothing beside "${given[0]}". Remove it.`);
}

function readSamples(scenario: Scenario, name: string, spec: SeriesSpec, files: DataFiles): Samples {
  const path = ["series", name];
  const clock = clockOf(
    spec.zone ?? scenario.value.time?.zone ?? "UTC",
    scenario.at(spec.zone ? [...path, "zone"] : ["time", "zone"]),
  );
  const samples = spec.values
    ? { values: Float64Array.from(spec.values), place: scenario.at(path) }
    : readColumns(
        files.at(scenario, [...path, "file"]).sheet(),
        listOf(spec.column),
        clock,
        scenario.at([...path, "column"]),
      );
  if (samples.step !== undefined && (spec.start || spec.step)) {
    throw faultAt(
      scenario,
      [...path, spec.start ? "start" : "step"],
      "is for values without time stamps, but the file has them. Remove it.",
    );
  }
  return {
    ...samples,
    start: samples.start ?? statedInstant(scenario, [...path, "start"], clock),
    step: samples.step ?? (spec.step ? milliseconds(spec.step) : undefined),
  };
}
