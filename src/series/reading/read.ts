import { DAY, HOUR, milliseconds } from "../../basics/duration.js";
import { InputError, type Place } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { counted, extent, range, sum } from "../../basics/numbers.js";
import { suggest } from "../../basics/suggest.js";
import { listOf, sortedEntries } from "../../basics/tree.js";
import { numberColumn } from "../../files/number-cells.js";
import { columnIndex, plainName, type Sheet } from "../../files/sheet.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Clock } from "../clock.js";
import { clockOf } from "../clock.js";
import type { Samples } from "../samples.js";
import { type ColumnRun, columnRuns, pickRun } from "./column-runs.js";
import { periodsOfDays, usualPeriods } from "./day-rows.js";
import { headingsOf, wordsIn } from "./headings.js";
import { type Layout, layoutOf } from "./layout.js";
import { type Stamped, spaceEvenly } from "./spacing.js";
import { END_NAME, type Position, START_NAME, type Times, timesOf } from "./times.js";
import { type WeatherFile, weatherFileOf } from "./weather-files.js";

export interface Reading extends Samples {
  /** The headings of the columns that were read. */
  readonly headings: readonly string[];
  /** What was detected, in words. */
  readonly found: readonly string[];
  /** How many blank cells were taken as zero in adding columns up. */
  readonly zeroed?: number;
  /** The keys that mean nothing for this kind of file. */
  readonly idle?: readonly string[];
}

export interface Request {
  readonly spec: SeriesSpec;
  readonly clock: Clock;
  /** The place of one of the series' keys. */
  at(key: string): Place;
}

/** With `fill: zero`, a blank in one column leaves what the others hold. */
function added(
  columns: readonly Float64Array[],
  { fill, cumulative }: SeriesSpec,
): { values: Float64Array; zeroed: number } {
  let zeroed = 0;
  const values = columns[0].map((_, row) => {
    let [total, known] = [0, 0];
    for (const column of columns) if (!Number.isNaN(column[row])) [total, known] = [total + column[row], known + 1];
    if (known === columns.length) return total;
    if (known === 0 || fill !== "zero" || cumulative) return Number.NaN;
    zeroed += columns.length - known;
    return total;
  });
  return { values, zeroed };
}

/** The values that a series asks of a file, in the file's own unit and on its own steps. */
export function readSeries(sheet: Sheet, request: Request): Reading {
  const weather = weatherFileOf(sheet);
  if (weather) return readWeather(sheet, weather, request);
  if (sheet.rows[0][0] === "100" && /^NEM1[23]$/.test(sheet.rows[0][1]))
    throw new InputError(
      sheet.at(0),
      "This is an NEM12 or NEM13 file, which Cogent does not read. Export it with one row for each interval or each day.",
    );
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
  const times = timesOf(layout, rows, [...own, ...runs.flatMap(({ columns }) => columns)], spec);
  if (times?.clockName && spec.zone === undefined && request.clock === clockOf("UTC"))
    throw new InputError(
      at("file"),
      `Its header gives the times in ${times.clockName}. Give the series that "zone": a place such as Europe/Berlin if the clocks change, or else an offset such as UTC+1.`,
    );
  const found = [
    ...(layout.skipped > 0 ? [`${counted(layout.skipped, "row")} of headers, totals or notes skipped`] : []),
    ...(times?.order ? [`dates ${times.order.replace("_", " ")}`] : []),
  ];

  const inRun =
    own.length === 0 || (typeof names[0] === "string" && runs.some(({ columns }) => columns.includes(own[0])));
  if (times && runs.length > 0 && inRun && !times.periods && times.stamps.every(({ wall }) => wall % DAY === 0)) {
    const picked = (names.length > 0 ? names.map(String) : [undefined]).map((name) =>
      pickRun(layout, runs, name, at("column")),
    );
    return readDayRows(layout, rows, picked, times, request, found);
  }

  const columns =
    names.length > 0
      ? names.map((name) => columnIndex(layout.header, name, at("column")))
      : [soleColumn(layout, times, at("file"))];
  const { values, zeroed } = added(
    columns.map((column) => numberColumn(sheet, rows, column, spec.decimal)),
    spec,
  );
  const about = { headings: columns.flatMap((column) => headingsOf(layout, rows, column)), found, zeroed };
  if (!times)
    return {
      ...about,
      values,
      place: { file: sheet.file },
      found: ["no time stamps", ...found],
      idle: ["date_order", "stamps"],
    };
  const stamped = { stamps: times.stamps, values, at: (index: number) => sheet.at(rows[index]) };
  if (times.periods)
    return spaced(sheet, numberedPeriods(stamped, times.periods, request.clock), request, "start", about);
  if (!spec.cumulative) return spaced(sheet, stamped, request, spec.stamps ?? times.position, about);
  const reading = spaced(sheet, stamped, request, "start", about);
  return times.position === "start" && readAtTheEnd(about.headings[0], request)
    ? { ...reading, start: Number(reading.start) + Number(reading.step) }
    : reading;
}

/** Where each row is an interval, a register may have been read as it began or as it ended. */
function readAtTheEnd(heading: string, { spec, at }: Request): boolean {
  if (spec.stamps) return spec.stamps === "end";
  if ([END_NAME, START_NAME].some((name) => name.test(wordsIn(heading)))) return END_NAME.test(wordsIn(heading));
  throw new InputError(
    at("cumulative"),
    "Each row is an interval. Say when in it the register was read, with stamps: start or stamps: end.",
  );
}

function readDayRows(
  layout: Layout,
  rows: readonly number[],
  runs: readonly ColumnRun[],
  times: Times,
  request: Request,
  found: readonly string[],
): Reading {
  const { sheet } = layout;
  const { spec, at, clock } = request;
  const { length } = runs[0].columns;
  if (runs.some(({ columns }) => columns.length !== length))
    throw new InputError(at("column"), "These have different numbers of periods. Read them as two series.");
  const decimal =
    spec.decimal ??
    decimalOfRun(
      sheet,
      rows,
      runs.flatMap(({ columns }) => columns),
    );
  const periods = range(length).map((period) =>
    added(
      runs.map(({ columns }) => numberColumn(sheet, rows, columns[period], decimal)),
      spec,
    ),
  );
  const days = rows.map((row, index) => ({
    midnight: times.stamps[index],
    values: periods.map(({ values }) => values[index]),
    place: sheet.at(row),
  }));
  return spaced(sheet, periodsOfDays(days, usualPeriods(length) ?? 24, clock), request, "start", {
    headings: runs.flatMap(({ columns }) => headingsOf(layout, rows, columns[0])),
    found: [`one row a day, with ${length} columns`, ...found],
    zeroed: sum(periods.map(({ zeroed }) => zeroed)),
  });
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
  about: Pick<Reading, "headings" | "found" | "zeroed">,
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
      listOf(wanted).some(
        (each) =>
          plainName(cell) === plainName(String(each)) ||
          (typeof each === "number" && cell !== "" && Number(cell) === each),
      );
    const passing = kept.filter((row) => same(sheet.rows[row][column]));
    const absent = listOf(wanted).find(
      (each) =>
        typeof each === "string" &&
        !passing.some((row) => plainName(sheet.rows[row][column] ?? "") === plainName(each)),
    );
    if (passing.length > 0 && absent === undefined) return passing;
    throw new InputError(
      at("where"),
      `No row has "${absent ?? wanted}" under "${name}". ${suggest(String(absent ?? wanted), new Set(kept.slice(0, 1e5).map((row) => sheet.rows[row][column] ?? "")))}`,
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
  const { values } = added(
    columns.map((column) =>
      numberColumn(sheet, rows, column, "point").map((value) =>
        value >= (missingFrom?.[column] ?? Infinity) || value <= -9900 ? Number.NaN : value + 0,
      ),
    ),
    {},
  );
  const found = [
    `${format} weather${typicalYear ? " for a typical year" : ""}, at ${location.latitude}° N, ${location.longitude}° E, on UTC${offset < 0 ? "" : "+"}${offset / HOUR}`,
  ];
  const reading = spaced(
    sheet,
    { stamps, values, at: (index) => sheet.at(rows[index]) },
    request,
    request.spec.stamps ?? weather.position,
    { headings: columns.flatMap((column) => (format === "PVGIS" && header[column] === "P" ? "P (W)" : [])), found },
  );
  const { instantAfter } = weather;
  const instant =
    instantAfter === undefined || request.spec.stamps
      ? undefined
      : extent(stamps.map(({ wall }) => wall)).min - offset + instantAfter - Number(reading.start);
  return { ...reading, idle: ["where", "decimal", "date_order", "zone"], weather: { location, typicalYear, instant } };
}
