// Reads a file as a series would, says what it found, and drafts the entry that reads it.

import { DAY, HOUR, showDuration } from "../basics/duration.js";
import { InputError } from "../basics/errors.js";
import { counted, extent, showNumber, sum } from "../basics/numbers.js";
import type { Unit } from "../basics/units.js";
import { isVolume, rateKindOf } from "../basics/units.js";
import { AmbiguousInput } from "../files/ambiguous-input.js";
import { sampleOf } from "../files/delimited.js";
import { unitIn } from "../files/unit-text.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { isoTime } from "./clock.js";
import { factorOf, unitKeys } from "./convert.js";
import { DataFiles, matching } from "./files.js";
import { FILLS, filled } from "./fill.js";
import { channelNames } from "./reading/channels.js";
import { columnRuns } from "./reading/column-runs.js";
import { columnNames } from "./reading/columns.js";
import { isXml } from "./reading/green-button.js";
import { layoutOf } from "./reading/layout.js";
import type { Reading } from "./reading/read.js";
import { channelsOf } from "./reading/read.js";
import { timeColumnsOf } from "./reading/times.js";
import { weatherFileOf } from "./reading/weather-files.js";
import type { Wording } from "./remedies.js";
import { advised, readChecked, withKeys, workingRemedies } from "./remedies.js";
import { gapCount } from "./samples.js";
import type { Entry } from "./sources.js";
import { requestOf } from "./sources.js";

export interface Inspection {
  /** Lines of a label and a finding. */
  readonly facts: readonly (readonly [string, string])[];
  /** An entry for `series`, and what the user must still settle. */
  readonly entry: SeriesSpec;
  readonly advice: readonly string[];
  /** What the entry reads, in the file's own unit. */
  readonly reading: Reading;
}

const DELIMITERS: Record<string, string> = {
  ",": "separated by commas",
  ";": "separated by semicolons",
  "\t": "separated by tabs",
  "|": "separated by bars",
  " ": "separated by spaces",
  "": "in one column",
};

export function entryFor(names: readonly string[]): Entry {
  const store = new DataFiles();
  const files = [...new Set(names.flatMap((name) => matching(name)))].map((file) => store.open(file));
  return { name: "The series", files, time: {}, at: (key) => ({ file: key === "zone" ? "--zone" : files[0].path }) };
}

export interface Offered {
  /** Nothing, for a file's only values. */
  readonly column: string | number | undefined;
  readonly unit?: Unit;
}

/** All that could be read, with the likeliest first: energy and power, then other units, then what names none. */
export function columnsOf(entry: Entry, spec: SeriesSpec): Offered[] {
  const [file] = entry.files;
  const channels = channelsOf(file, requestOf(entry, spec));
  if (channels)
    return channelNames(channels).map((column) => ({
      column,
      unit: unitIn(channels.channels.find(({ name }) => name === column)?.unit ?? ""),
    }));
  const sheet = file.sheet(spec);
  const weather = weatherFileOf(sheet);
  if (weather)
    return Object.keys(weather.common)
      .sort((a, b) => Number(b === "irradiance") - Number(a === "irradiance"))
      .map((column) => ({ column }));
  const layout = layoutOf(sheet);
  const runs = columnRuns(layout);
  if (runs.length > 0 && layout.kinds.includes("date"))
    return runs.map(({ name }) => ({ column: name || undefined, unit: unitIn(name) }));
  const names = columnNames(layout, timeColumnsOf(layout));
  const offered = names.map((column) => ({
    column: typeof column === "number" && names.length === 1 ? undefined : column,
    unit: unitIn(
      layout.headings[typeof column === "number" ? column - 1 : layout.header.indexOf(column)] ?? String(column),
    ),
  }));
  const sample = sampleOf(layout.rows).map(sheet.row);
  const isSteady = (index: number) => sample.length > 2 && new Set(sample.map((cells) => cells[index])).size === 1;
  const rank = ({ unit, column }: Offered) =>
    (unit ? Number(rateKindOf(unit) !== "power") : 2) +
    3 *
      Number(
        isSteady(typeof column === "number" ? column - 1 : layout.header.indexOf(column ?? "")) &&
          layout.otherHeaders.length === 0,
      );
  return offered.sort((a, b) => rank(a) - rank(b));
}

/** Adds each key that is the only one to settle a trouble, where that needs no asking. */
function settled(entry: Entry, spec: SeriesSpec, wording: Wording): { spec: SeriesSpec; reading: Reading } {
  try {
    const own = spec.column === undefined ? withKeys(spec, { column: columnsOf(entry, spec)[0]?.column }) : spec;
    return settledWith(entry, own, wording);
  } catch (error) {
    if (!(error instanceof AmbiguousInput)) throw error;
    throw new InputError(error.place, `${error.trouble} ${wording(error.remedies.tries, spec)}`);
  }
}

function settledWith(entry: Entry, spec: SeriesSpec, wording: Wording): { spec: SeriesSpec; reading: Reading } {
  try {
    return { spec, reading: readChecked(entry, spec) };
  } catch (error) {
    if (!(error instanceof AmbiguousInput)) throw error;
    const working = workingRemedies(entry, spec, error);
    const isSure =
      error.remedies.isSure && working.length === 1 && !["where", "zone"].some((key) => key in working[0].keys);
    if (isSure) return settledWith(entry, withKeys(spec, working[0].keys), wording);
    throw advised(error, working, spec, wording);
  }
}

/** Without a column, it takes the likeliest. */
export function inspectFiles(names: readonly string[], given: SeriesSpec, wording: Wording): Inspection {
  const entry = entryFor(names);
  const { spec, reading } = settled(entry, given, wording);
  const columns = columnsOf(entry, spec).map(({ column }) => column);
  const { values, start, step = HOUR } = reading;
  const gaps = gapCount(values);
  const unit = unitIn(spec.unit ?? "") ?? reading.units[0]?.unit;
  const isMostlyEmpty = gaps > values.length / 4;
  const canFill = (how: SeriesSpec["fill"]) => gapCount(filled(values, how, step, !reading.weather)) === 0;
  const drafted = withKeys(spec, {
    ...(unit && spec.unit === undefined && !reading.weather && unit.kind !== "reactive" && spec.times === undefined
      ? unitKeys(unit)
      : {}),
    ...(unit?.name === "W" && reading.weather && spec.times === undefined ? { unit: "W" } : {}),
    fill: spec.fill ?? (gaps === 0 ? undefined : isMostlyEmpty ? "zero" : FILLS.find(canFill)),
    ...(start === undefined ? { start: "2025-01-01", step: showDuration(step) } : {}),
  });
  const advice = [
    isMostlyEmpty &&
      !given.fill &&
      "Much of this column is empty, which fill takes as zero. If it is not, pick another, or cover only its dates with time.start and time.span.",
    columns.length > 1 &&
      given.column === undefined &&
      "This is one column only. Repeat --column to add up several, such as the registers of a tariff.",
    !unit &&
      !reading.weather &&
      "The file names no unit. Add unit: kWh for energy in each interval, or unit: kW for power.",
    unit && isVolume(unit) && !given.kwh_per_m3 && "Correct kwh_per_m3 to the heating value on the bill.",
    start === undefined && "The file has no times. Correct start and step.",
    reading.isYearless && drafted.start && !given.start && "The file's times have no year. Correct that of start.",
    start !== undefined &&
      !given.zone &&
      !reading.idle.includes("zone") &&
      !reading.knowsItsUnit &&
      "Times without an offset were taken as UTC. If they are local, add --zone, such as Europe/Berlin.",
    ...reading.notes,
  ].filter((line) => typeof line === "string");
  const facts = factsOf(entry, drafted, reading, columns, unit);
  return { facts, entry: { file: names.length > 1 ? [...names] : names[0], ...drafted }, advice, reading };
}

function factsOf(
  entry: Entry,
  spec: SeriesSpec,
  reading: Reading,
  columns: readonly Offered["column"][],
  unit: Unit | undefined,
): [string, string][] {
  const { values, start, step, found } = reading;
  const [{ bytes, sheet }] = entry.files;
  const { clock } = requestOf(entry, spec);
  const known = values.filter((value) => !Number.isNaN(value));
  const { min, max } = extent(known);
  const timeOf = (index: number) =>
    start === undefined || !step ? `row ${index + 1}` : isoTime(clock, start + index * step);
  const gaps = values.length - known.length;
  const kwh =
    unit &&
    step &&
    (unit.kind === "power" || unit.kind === "energy") &&
    (sum(known) * factorOf(unit, step) * step) / HOUR;
  const format = isXml(bytes)
    ? "XML"
    : sheet(spec).workbook
      ? "an xlsx workbook"
      : `text ${DELIMITERS[sheet(spec).delimiter] ?? ""}`;
  return [
    ["Format", [format, ...found, ...(spec.cumulative ? ["a cumulative register"] : [])].join("; ")],
    ...(columns.length > 1
      ? [["Columns", columns.map((name) => JSON.stringify(name)).join(", ")] as [string, string]]
      : []),
    ["Reading", spec.column === undefined ? "its only values" : JSON.stringify(spec.column)],
    [
      "Span",
      start === undefined || !step
        ? "not stated"
        : `${timeOf(0)} to ${timeOf(values.length)} (${counted(Math.round((values.length * step) / DAY), "day")})`,
    ],
    ["Step", `${step ? showDuration(step) : "not stated"}, ${counted(values.length, "interval")}`],
    ["Gaps", gaps > 0 ? `${counted(gaps, "interval")}, first at ${timeOf(values.findIndex(Number.isNaN))}` : "none"],
    [
      "Values",
      `sum ${Number(sum(known).toPrecision(10))}, from ${min + 0} to ${max}${kwh ? `; ${showNumber(kwh)} kWh in all` : ""}`,
    ],
  ];
}
