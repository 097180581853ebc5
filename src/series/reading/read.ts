import { DAY, HOUR, milliseconds } from "../../config/duration.js";
import { InputError, type Place } from "../../config/errors.js";
import { groupBy } from "../../config/memo.js";
import { numberColumn } from "../../config/number-cells.js";
import { counted, extent, range } from "../../config/numbers.js";
import { columnIndex, plainName, type Sheet } from "../../config/sheet.js";
import { suggest } from "../../config/suggest.js";
import { listOf, sortedEntries } from "../../config/tree.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Clock } from "../clock.js";
import type { Samples } from "../samples.js";
import { columnRuns, periodsOfDays, pickRun, usualPeriods } from "./day-rows.js";
import { type Layout, layoutOf } from "./layout.js";
import { type Stamped, spaceEvenly } from "./spacing.js";
import { type Position, type Times, timesOf } from "./times.js";
import { type WeatherFile, weatherFileOf } from "./weather-files.js";

export interface Reading extends Samples {
  /** The headings of the columns that were read. */
  readonly headings: readonly string[];
  /** What was detected, in words. */
  readonly found: readonly string[];
}

export interface Request {
  readonly spec: SeriesSpec;
  readonly clock: Clock;
  /** The place of one of the series' keys. */
  at(key: string): Place;
}

const added = (columns: readonly Float64Array[]) =>
  columns.reduce((total, column) => total.map((value, row) => value + column[row]));

/** The values that a series asks of a file, in the file's own unit and on its own steps. */
export function readSeries(sheet: Sheet, request: Request): Reading {
  const weather = weatherFileOf(sheet);
  if (weather) return readWeather(sheet, weather, request);
  const { spec, at } = request;
  const names = listOf(spec.column);
  const layout = layoutOf(
    sheet,
    names.find((name) => typeof name === "string"),
  );
  const rows = filtered(layout, request);
  const runs = columnRuns(layout);
  const byName =
    names.length > 0 &&
    names.every(
      (name) => typeof name === "number" || layout.header.some((cell) => plainName(cell) === plainName(name)),
    );
  const own = byName ? names.map((name) => columnIndex(layout.header, name, at("column"))) : [];
  const times = timesOf(layout, rows, [...own, ...runs.flatMap(({ columns }) => columns)], spec.date_order);
  const found = [
    ...(layout.skipped > 0 ? [`${counted(layout.skipped, "row")} of headers, totals or notes skipped`] : []),
    ...(times?.order ? [`dates ${times.order.replace("_", " ")}`] : []),
  ];

  const inRun = own.length === 0 || runs.some(({ columns }) => columns.includes(own[0]));
  if (times && runs.length > 0 && inRun && !times.periods && times.stamps.every(({ wall }) => wall % DAY === 0)) {
    const run = pickRun(layout, runs, names.length > 0 ? String(names[0]) : undefined, at("column"));
    const columns = run.columns.map((column) =>
      numberColumn(sheet, rows, column, spec.decimal ?? decimalOfRun(sheet, rows, run.columns)),
    );
    const days = rows.map((row, index) => ({
      midnight: times.stamps[index],
      values: columns.map((column) => column[index]),
      place: sheet.at(row),
    }));
    const stamped = periodsOfDays(days, usualPeriods(columns.length) ?? 24, request.clock);
    return spaced(sheet, stamped, request, "start", {
      headings: [layout.headings[run.columns[0]]],
      found: [`one row a day, with ${columns.length} columns`, ...found],
    });
  }

  const columns =
    names.length > 0
      ? names.map((name) => columnIndex(layout.header, name, at("column")))
      : [soleColumn(layout, times, at("file"))];
  const values = added(columns.map((column) => numberColumn(sheet, rows, column, spec.decimal)));
  const about = { headings: columns.map((column) => layout.headings[column]), found };
  if (!times) return { ...about, values, place: { file: sheet.file }, found: ["no time stamps", ...found] };
  const stamped = { stamps: times.stamps, values, at: (index: number) => sheet.at(rows[index]) };
  if (times.periods)
    return spaced(sheet, numberedPeriods(stamped, times.periods, request.clock), request, "start", about);
  return spaced(sheet, stamped, request, spec.cumulative ? "start" : (spec.stamps ?? times.position), about);
}

/** One column of a run may hold only doubtful numbers, so all of them are asked. */
function decimalOfRun(sheet: Sheet, rows: readonly number[], columns: readonly number[]): "comma" | undefined {
  return rows.some((row) => columns.some((column) => /^-?0,\d|,\d\d?$/.test(sheet.rows[row][column] ?? "")))
    ? "comma"
    : undefined;
}

function spaced(
  sheet: Sheet,
  stamped: Stamped,
  { spec, clock }: Request,
  position: Position | undefined,
  about: Pick<Reading, "headings" | "found">,
): Reading {
  const { position: marked, ...samples } = spaceEvenly(
    stamped,
    clock,
    position,
    spec.step ? milliseconds(spec.step) : undefined,
  );
  return {
    ...samples,
    ...about,
    stamped: true,
    place: { file: sheet.file },
    found: [...about.found, ...(marked === "start" ? [] : [`stamps at the ${marked} of each interval`])],
  };
}

function numberedPeriods({ stamps, values, at }: Stamped, periods: readonly number[], clock: Clock): Stamped {
  const usual = usualPeriods(extent(periods).max + 1);
  if (!usual)
    throw new InputError(
      at(0),
      `Its periods run up to ${extent(periods).max + 1}, which divides no day. Add the times of day.`,
    );
  const days = [...groupBy(range(stamps.length), (index) => stamps[index].wall).values()].map((own) => {
    const day = new Array<number>(usual + (usual * HOUR) / DAY).fill(Number.NaN);
    for (const index of own) {
      if (!Number.isNaN(day[periods[index]]))
        throw new InputError(
          at(index),
          'This period has come before. If the file holds several meters, pick one with "where".',
        );
      day[periods[index]] = values[index];
    }
    return { midnight: stamps[own[0]], values: day, place: at(own[0]) };
  });
  return periodsOfDays(days, usual, clock);
}

function filtered({ sheet, header, rows }: Layout, { spec, at }: Request): readonly number[] {
  return sortedEntries(spec.where).reduce((kept, [name, wanted]) => {
    const column = columnIndex(header, name, at("where"));
    // YAML drops the leading zeros of a meter's number.
    const same = (cell = "") =>
      plainName(cell) === plainName(String(wanted)) ||
      (typeof wanted === "number" && cell !== "" && Number(cell) === wanted);
    const passing = kept.filter((row) => same(sheet.rows[row][column]));
    if (passing.length > 0) return passing;
    throw new InputError(
      at("where"),
      `No row has "${wanted}" under "${name}". ${suggest(String(wanted), new Set(kept.slice(0, 1e5).map((row) => sheet.rows[row][column] ?? "")))}`,
    );
  }, rows);
}

/** The columns that hold values, as against times and the number of the meter. */
export function valueColumns({ kinds, sheet, rows, header }: Layout, times: Times | undefined): number[] {
  const isLabel = (column: number) =>
    /^\d{8,}$/.test(sheet.rows[rows[0]][column] ?? "") || /^(id|t|index|no\.?|mpan|meter( id)?)$/i.test(header[column]);
  return range(kinds.length).filter(
    (column) => kinds[column] === "number" && !times?.columns.includes(column) && !isLabel(column),
  );
}

function soleColumn(layout: Layout, times: Times | undefined, place: Place): number {
  const columns = valueColumns(layout, times);
  if (columns.length === 1) return columns[0];
  throw new InputError(
    place,
    `The file has ${columns.length} columns of values. Say which to read with "column": ${columns.map((column) => layout.header[column] || column + 1).join(", ")}.`,
  );
}

function readWeather(sheet: Sheet, weather: WeatherFile, request: Request): Reading {
  const { format, header, common, rows, stamps, location, typicalYear, missingFrom, offset } = weather;
  const names = listOf(request.spec.column);
  if (names.length === 0)
    throw new InputError(
      request.at("file"),
      `Say what to read from this ${format} file with "column": ${Object.keys(common).join(", ")}.`,
    );
  const all = [...header, ...Object.keys(common).filter((name) => !header.some((cell) => plainName(cell) === name))];
  const columns = names
    .map((name) => columnIndex(all, name, request.at("column")))
    .map((index) => (index < header.length ? index : common[all[index]]));
  const values = added(
    columns.map((column) =>
      numberColumn(sheet, rows, column, "point").map((value) =>
        value >= (missingFrom?.[column] ?? Infinity) || value <= -9900 ? Number.NaN : value + 0,
      ),
    ),
  );
  const found = [
    `${format} weather${typicalYear ? " for a typical year" : ""}, at ${location.latitude}° N, ${location.longitude}° E, on UTC${offset < 0 ? "" : "+"}${offset / HOUR}`,
  ];
  const reading = spaced(
    sheet,
    { stamps, values, at: (index) => sheet.at(rows[index]) },
    request,
    request.spec.stamps ?? weather.position,
    { headings: [], found },
  );
  return { ...reading, weather: { location, typicalYear } };
}
