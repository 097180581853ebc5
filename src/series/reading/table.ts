// Reads a sheet that has a row for each interval, or a row for each day.

import { DAY } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { counted, range, sum } from "../../basics/numbers.js";
import { listOf } from "../../basics/tree.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import type { NumberColumn } from "../../files/number-cells.js";
import { decimalOf, numberColumn } from "../../files/number-cells.js";
import type { Sheet } from "../../files/sheet.js";
import { columnIndex, plainName } from "../../files/sheet.js";
import { clockOf } from "../clock.js";
import type { ColumnRun } from "./column-runs.js";
import { columnRuns, pickRun } from "./column-runs.js";
import { filtered, filtersFor, soleColumn } from "./columns.js";
import { numberedPeriods, periodsOfDays, usualPeriods } from "./day-rows.js";
import { unitsOf, zonesCalled } from "./headings.js";
import type { Layout } from "./layout.js";
import { layoutOf } from "./layout.js";
import type { Excerpt, ReadRequest, StatedUnit } from "./stamped.js";
import { added, stampAt, zeroedNotes } from "./stamped.js";
import type { Times } from "./times.js";
import { timesOf } from "./times.js";
import { inAYear } from "./yearless.js";

const isNamed = ({ header }: Layout, name: string | number) =>
  typeof name === "number" || header.some((cell) => plainName(cell) === plainName(name));

export function readTable(sheet: Sheet, request: ReadRequest): Excerpt {
  const { spec, at } = request;
  const names = listOf(spec.column);
  const layout = layoutOf(
    sheet,
    names.find((name) => typeof name === "string"),
  );
  const elsewhere = names.find(
    (name) => !isNamed(layout, name) && layout.otherHeaders.some((header) => isNamed({ ...layout, header }, name)),
  );
  if (elsewhere)
    throw new InputError(
      at("column"),
      `"${elsewhere}" stands in other rows than "${names[0]}". Read the two as two series.`,
    );
  const rows = filtered(layout, request);
  const runs = columnRuns(layout);
  const own = names.every((name) => isNamed(layout, name))
    ? names.map((name) => columnIndex(layout.header, name, at("column")))
    : [];
  const written = timesOf(layout, rows, [...own, ...runs.flatMap(({ columns }) => columns)], spec);
  if (written?.clockName && spec.zone === undefined && request.clock === clockOf("UTC"))
    throw new AmbiguousInput(
      at("file"),
      `Its header gives the times in ${written.clockName}, which may or may not keep summer time.`,
      {
        tries: zonesCalled(written.clockName).map((zone) => ({ zone })),
        otherwise: 'Give the series that "zone".',
      },
    );
  const { times, typicalYear } = written?.isYearless
    ? inAYear(written, request)
    : { times: written, typicalYear: false };
  const about = {
    order: times?.order,
    isYearless: times?.isYearless,
    typicalYear,
    found: [
      ...(sheet.workbook ? [`the sheet "${sheet.workbook.sheet}"`] : []),
      ...(times ? [] : ["no time stamps"]),
      ...(layout.skipped > 0 ? [`${counted(layout.skipped, "row")} of headers, totals or notes skipped`] : []),
      ...(times?.order ? [`dates ${times.order.replace("_", " ")}`] : []),
    ],
  };
  const inRun =
    own.length === 0 || (typeof names[0] === "string" && runs.some(({ columns }) => columns.includes(own[0])));
  if (times && runs.length > 0 && inRun && !times.periods && times.walls.every((wall) => wall % DAY === 0)) {
    const picked = (names.length > 0 ? names.map(String) : [undefined]).map((name) =>
      pickRun(layout, runs, name, at("column")),
    );
    const read = readDayRows(layout, rows, picked, times, request);
    return { ...about, ...read, found: [...read.found, ...about.found] };
  }
  const columns =
    names.length > 0
      ? names.map((name) => columnIndex(layout.header, name, at("column")))
      : [soleColumn(layout, times, at("file"))];
  return { ...about, ...readColumns(layout, rows, columns, times, request) };
}

/** Times that have no year come from a simulation, whose clock does not change. */
const clockFor = ({ isYearless }: Times, { clock }: ReadRequest) => (isYearless ? clockOf("UTC") : clock);

const inCells = (cells: readonly NumberColumn[]): StatedUnit[] =>
  cells.flatMap(({ unit }) => (unit ? [{ unit, by: "the cells" }] : []));

function statedUnits(layout: Layout, rows: Int32Array, column: number, cells: readonly NumberColumn[]): StatedUnit[] {
  const [own, around] = [inCells(cells), unitsOf(layout, rows, column)];
  return [...own, ...around.filter(({ isApart }) => !isApart || own.length === 0)];
}

function readColumns(
  layout: Layout,
  rows: Int32Array,
  columns: readonly number[],
  times: Times | undefined,
  request: ReadRequest,
): Omit<Excerpt, "found"> {
  const { sheet, header } = layout;
  const cells = columns.map((column) => numberColumn(sheet, rows, column, request.spec.decimal));
  const { values, zeroed } = added(
    cells.map((column) => column.values),
    request.spec,
  );
  const filters = () => filtersFor(layout, rows, [...columns, ...(times?.columns ?? [])], request.spec);
  const about = {
    units: columns.flatMap((column, index) => statedUnits(layout, rows, column, [cells[index]])),
    names: columns.map((column) => header[column]),
    notes: zeroedNotes(zeroed),
    filters,
  };
  if (!times) return { ...about, rows: { values }, idle: ["date_order", "stamps"] };
  const stamped = { walls: times.walls, offsets: times.offsets, values, at: (index: number) => sheet.at(rows[index]) };
  return times.periods
    ? {
        ...about,
        rows: numberedPeriods(stamped, times.periods, clockFor(times, request), filters),
        position: "start",
        idle: ["stamps"],
      }
    : { ...about, rows: stamped, position: times.position };
}

function readDayRows(
  layout: Layout,
  rows: Int32Array,
  runs: readonly ColumnRun[],
  times: Times,
  request: ReadRequest,
): Excerpt {
  const { sheet } = layout;
  const { spec, at } = request;
  const { length } = runs[0].columns;
  if (runs.some(({ columns }) => columns.length !== length))
    throw new InputError(at("column"), "These have different numbers of periods. Read them as two series.");
  const all = runs.flatMap(({ columns }) => columns);
  const decimal = spec.decimal ?? decimalOf(sheet, rows, all);
  const cells = runs.map(({ columns }) => columns.map((column) => numberColumn(sheet, rows, column, decimal)));
  const periods = range(length).map((period) =>
    added(
      cells.map((run) => run[period].values),
      spec,
    ),
  );
  const days = Array.from(rows, (row, index) => ({
    midnight: stampAt(times, index),
    values: periods.map(({ values }) => values[index]),
    place: sheet.at(row),
  }));
  return {
    rows: periodsOfDays(days, usualPeriods(length) ?? 24, clockFor(times, request)),
    position: "start",
    units: runs.flatMap(({ columns }, index) => statedUnits(layout, rows, columns[0], cells[index])),
    names: runs.map(({ name }) => name),
    found: [`one row a day, with ${length} columns`],
    notes: zeroedNotes(sum(periods.map(({ zeroed }) => zeroed))),
    idle: ["stamps"],
    filters: () => filtersFor(layout, rows, [...all, ...times.columns], spec),
  };
}
