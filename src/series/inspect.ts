import { DAY, HOUR, showDuration } from "../basics/duration.js";
import { InputError } from "../basics/errors.js";
import { counted, extent, showNumber, sum } from "../basics/numbers.js";
import { parseSheet, type Sheet } from "../files/sheet.js";
import { readBytes } from "../files/text.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { clockOf, isoTime } from "./clock.js";
import { differenced, looksCumulative } from "./convert.js";
import { columnRuns } from "./reading/column-runs.js";
import { layoutOf } from "./reading/layout.js";
import { readSeries, valueColumns } from "./reading/read.js";
import { timesOf } from "./reading/times.js";
import { unitIn } from "./reading/units.js";
import { weatherFileOf } from "./reading/weather-files.js";
import { stepOfYear } from "./sources.js";

export interface Inspection {
  /** Lines of a label and a finding. */
  readonly facts: readonly (readonly [string, string])[];
  /** An entry for `series`, and what the user must still settle. */
  readonly entry: SeriesSpec;
  readonly advice: readonly string[];
  /** All that could be read. */
  readonly columns: readonly (string | number | undefined)[];
}

const DELIMITERS: Record<string, string> = {
  ",": "separated by commas",
  ";": "separated by semicolons",
  "\t": "separated by tabs",
  "|": "separated by bars",
  "": "in one column",
};

function columnsOf(sheet: Sheet, spec: SeriesSpec): (string | number | undefined)[] {
  const weather = weatherFileOf(sheet);
  if (weather)
    return Object.keys(weather.common).sort((a, b) => Number(b === "irradiance") - Number(a === "irradiance"));
  const layout = layoutOf(sheet);
  const runs = columnRuns(layout);
  if (runs.length > 0 && layout.kinds.includes("date")) return runs.map(({ name }) => name || undefined);
  const columns = valueColumns(layout, timesOf(layout, layout.rows, [], spec));
  return columns.map((column) => layout.header[column] || (columns.length > 1 ? column + 1 : undefined));
}

/** Reads a file as a series would, and says what it found. Without a column, it takes the first. */
export function inspectFile(file: string, given: SeriesSpec = {}): Inspection {
  const sheet = parseSheet(readBytes(file), file, given);
  const columns = columnsOf(sheet, given);
  if (columns.length === 0)
    throw new InputError({ file }, "No column of numbers was found. Check that the file holds data.");
  const column = given.column ?? columns[0];
  const clock = clockOf(given.zone ?? "UTC", { file: "--zone" });
  const raw = readSeries(sheet, { spec: { ...given, column }, clock, at: () => ({ file }) });
  const cumulative = given.cumulative ?? (!raw.weather && looksCumulative(raw.values));
  const { values, start, step = stepOfYear(values.length) } = cumulative ? differenced(raw, given) : raw;

  const known = values.filter((value) => !Number.isNaN(value));
  const { min, max } = extent(known);
  const unit = unitIn(given.unit ?? raw.headings[0] ?? "");
  const timeOf = (index: number) =>
    start === undefined || !step ? `row ${index + 1}` : isoTime(clock, start + index * step);
  const gaps = values.length - known.length;
  const energy = unit && step && { power: (unit.factor * step) / HOUR, energy: unit.factor }[unit.kind as string];
  const facts: [string, string][] = [
    [
      "Format",
      [
        sheet.workbook ? "an xlsx workbook" : `text ${DELIMITERS[sheet.delimiter] ?? ""}`,
        ...raw.found,
        ...(cumulative ? ["a cumulative register"] : []),
      ].join("; "),
    ],
    ...(columns.length > 1
      ? [["Columns", columns.map((name) => JSON.stringify(name)).join(", ")] as [string, string]]
      : []),
    ["Reading", column === undefined ? "its only values" : JSON.stringify(column)],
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
      `sum ${Number(sum(known).toPrecision(10))}, from ${min + 0} to ${max}${energy ? `; ${showNumber(sum(known) * energy)} kWh in all` : ""}`,
    ],
  ];
  const mostlyEmpty = gaps > values.length / 4;
  const entry = {
    file,
    ...given,
    column,
    unit: given.unit ?? unit?.name,
    cumulative: cumulative || undefined,
    fill: gaps > 0 && !mostlyEmpty ? ("similar_days" as const) : undefined,
    ...(start === undefined ? { start: "2025-01-01", step: showDuration(step ?? HOUR) } : {}),
  };
  const advice = [
    ...(mostlyEmpty
      ? [
          "Too much of this column is empty to fill. Pick another, or cover only its dates with time.start and time.span.",
        ]
      : []),
    ...(columns.length > 1 && given.column === undefined
      ? ["This is the first column only. Repeat --column to add up several, such as the registers of a tariff."]
      : []),
    ...(unit || raw.weather
      ? []
      : ["The file names no unit. Add unit: kWh for energy in each interval, or unit: kW for power."]),
    ...(unit?.kind === "volume" ? ["Add kwh_per_m3, the heating value on the gas bill."] : []),
    ...(start === undefined ? ["The file has no times. Correct start and step."] : []),
    ...(start !== undefined && !given.zone && !raw.weather
      ? ["Times without an offset were taken as UTC. If they are local, add --zone, such as Europe/Berlin."]
      : []),
  ];
  return { facts, entry, advice, columns };
}
