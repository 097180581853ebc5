import { remember } from "../basics/memo.js";
import { counted } from "../basics/numbers.js";
import { type Path, sortedEntries, valueAt } from "../basics/tree.js";
import { faultAt, requireName, type Scenario } from "../scenario/scenario.js";
import { align, sampledInstants } from "./align.js";
import { type Calendar, settleCalendar } from "./calendar.js";
import { conversionOf } from "./convert.js";
import type { DataFiles } from "./files.js";
import { generate } from "./generated.js";
import type { Reading } from "./reading/read.js";
import type { Samples } from "./samples.js";
import { checkSource, followsWeather, readSamples } from "./sources.js";

export interface Series {
  readonly values: Float64Array;
  readonly unit: string;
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
}

/** All that a dataset depends on, with each file's content in place of its path. */
export function dataKeyParts(scenario: Scenario, files: DataFiles): object {
  const { time: { stands_for: _standsFor, ...time } = {}, series, weather } = scenario.value;
  const withContent = sortedEntries(series).map(([name, spec]) => {
    return [
      name,
      spec.file === undefined
        ? spec
        : {
            ...spec,
            weather_driven: followsWeather(scenario, name),
            file: `#${files.at(scenario, ["series", name, "file"]).hash}`,
          },
    ];
  });
  return { time, weather, series: Object.fromEntries(withContent) };
}

export function loadDataset(scenario: Scenario, files: DataFiles): Dataset {
  const specs = sortedEntries(scenario.value.series);
  const sources = new Map<string, Reading>();
  for (const [name, spec] of specs) {
    checkSource(scenario, name, spec);
    if (spec.file !== undefined || spec.values) sources.set(name, readSamples(scenario, name, spec, files));
  }
  const calendar = settleCalendar(scenario, sources);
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
      const own = ["series", name];
      const samples = sources.get(name);
      const scaled = (values: Float64Array, factor: number) =>
        values.map((value) => value * factor * (spec.times ?? 1) + (spec.plus ?? 0));
      if (!samples) {
        const { values, unit, synthetic } = generate({ scenario, calendar, series, location, sunTimes }, own, spec);
        const inherited = {
          filled: Math.max(0, ...used.map(({ filled }) => filled)),
          synthetic: synthetic || used.some((other) => other.synthetic),
        };
        return { values: scaled(values, 1), unit: (spec.times ?? 1) === 1 ? unit : "", notes: [], ...inherited };
      }
      const { factor, unit, warnings } = conversionOf(
        scenario,
        own,
        spec,
        samples.headings,
        samples.step ?? calendar.step,
      );
      const weekdays = spec.keep ? spec.keep === "weekdays" : !samples.weather && !followsWeather(scenario, name);
      const { values, filled, finerPeak, notes } = align(scenario, name, samples, calendar, weekdays);
      return {
        values: scaled(values, factor),
        unit,
        filled,
        finerPeak: finerPeak && scaled(Float64Array.of(finerPeak), factor)[0],
        synthetic: spec.synthetic ?? false,
        notes: [
          ...warnings,
          ...notes,
          ...elsewhere(scenario, name, samples),
          ...(samples.idle ?? []).flatMap((key) =>
            key in spec ? `series.${name}.${key} has no effect on these data.` : [],
          ),
          ...(samples.zeroed
            ? [`In adding up the columns of ${name}, ${counted(samples.zeroed, "blank cell")} counted as zero.`]
            : []),
        ],
        found: samples.found,
      };
    });
  return { calendar, series: Object.fromEntries(specs.map(([name]) => [name, seriesOf(name, [])])) };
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
    ![...sources.values()].some(
      ({ start = calendar.start, weather }) => start !== calendar.start && !weather?.typicalYear,
    )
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
