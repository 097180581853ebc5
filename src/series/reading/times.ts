// Finds the columns that give each row's time, and reads them.

import { DAY } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { range } from "../../basics/numbers.js";
import { listOf } from "../../basics/tree.js";
import { sampleOf } from "../../files/delimited.js";
import type { Cells } from "../../files/sheet.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Stamp } from "../stamps.js";
import type { DateOrder } from "./dates.js";
import { HOUR_RANGE, splitStamp, stampOfNumber } from "./dates.js";
import { clockIn, wordsIn } from "./headings.js";
import type { Kind, Layout } from "./layout.js";
import { timesOfDay } from "./periods.js";
import { stampColumn } from "./stamp-column.js";
import type { Position, Stamps } from "./stamped.js";

export interface Times extends Stamps {
  /** The columns that they come from. */
  readonly columns: readonly number[];
  /** Where the file itself says what its stamps mark. */
  readonly position?: Position;
  /** Of rows that number the periods of a day: which period each is, from 0. Their stamps are midnights. */
  readonly periods?: Float64Array;
  readonly order?: DateOrder;
  /** A name in the header, such as CET, which does not say whether the clocks change. */
  readonly clockName?: string;
  readonly isYearless: boolean;
}

const TIME_NAME = /time|date|stamp|zeit|datum|fecha|^data$|tijd|epoch|^start|^utc$|^last.(changed|updated)/i;
export const END_NAME = /\bend(ing|e|s)?\b|\bto\b|\bbis\b|\bfine?\b|\buntil\b|^he$/i;
export const START_NAME = /start|begin|\bfrom\b|\bvon\b|\bd[eé]but\b/i;
const PARTS = [
  /^(year|yr|yyyy|jjjj|jahr|a[nñ]n?[oé]e?)$/i,
  /^(month|mo|mm|monat|mes|mois)$/i,
  /^(day|dy|dd|tt|tag|d[ií]a|jour)$/i,
];

/** YYYYMMDD with the hour, and perhaps minutes and seconds, run together. */
const COMPACT = /^((?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d)([0-2]\d(?:\d\d){0,2})?$/;
const expanded = (cell: string) =>
  cell.replace(COMPACT, (_, date, time) => (time ? `${date} ${time.padEnd(4, "0")}` : date));

/** Dates with no year are read in this leap year, and then moved. */
const ANY_YEAR = 2000;
const YEARLESS =
  /^(?:(\d\d?)([-/.])(\d\d?)\.?|(\p{L}{3,}\.? \d\d?|\d\d?[ -]\p{L}{3,})),?(?:[ T]+(\d\d?(?::| ?[ap]m).*))?$/iu;
const withYear = (cell: string) =>
  cell.replace(YEARLESS, (_, a, mark, b, named, time = "") =>
    `${named ? `${named} ` : a + mark + b + mark}${ANY_YEAR} ${time}`.trim(),
  );

/** The columns that give a row's date, and its text. */
interface DateSource {
  readonly columns: readonly number[];
  readonly isYearless?: boolean;
  textOf(cells: Cells): string;
}

const startFirst = ({ header }: Layout, columns: readonly number[]): number | undefined =>
  columns.find((column) => START_NAME.test(wordsIn(header[column]))) ??
  columns.find((column) => !END_NAME.test(wordsIn(header[column]))) ??
  columns[0];

function dateSource(layout: Layout, sample: readonly Cells[], free: readonly number[]): DateSource | undefined {
  const { header, kinds, sheet } = layout;
  const ofKind = (kind: Kind) => free.filter((column) => kinds[column] === kind);
  const numbered = (name: RegExp) => ofKind("number").filter((column) => name.test(header[column]));
  const all = (holds: (cell: string) => unknown) => (column: number) =>
    sample.every((cells) => holds(cells[column] ?? ""));

  const date = startFirst(layout, [
    ...ofKind("date"),
    ...numbered(TIME_NAME).filter(all((cell) => COMPACT.test(cell))),
  ]);
  if (date !== undefined)
    return {
      columns: [date],
      textOf: kinds[date] === "date" ? (cells) => cells[date] ?? "" : (cells) => expanded(cells[date] ?? ""),
    };

  const [year, month, day] = PARTS.map((name): number | undefined => numbered(name)[0]);
  const byParts = (): DateSource | undefined =>
    month === undefined || day === undefined
      ? undefined
      : {
          columns: [month, day, ...listOf(year)],
          isYearless: year === undefined,
          textOf: (cells) => `${year === undefined ? ANY_YEAR : cells[year]}-${cells[month]}-${cells[day]}`,
        };
  if (year !== undefined && byParts()) return byParts();

  const stampOf = (cell = "") => stampOfNumber(Number(cell.replace(",", ".")), sheet.workbook?.daysBehind);
  const serial = startFirst(
    layout,
    ofKind("number")
      .filter((column) => TIME_NAME.test(header[column]) || (column === 0 && !header[0]))
      .filter(all(stampOf)),
  );
  if (serial !== undefined)
    return { columns: [serial], textOf: (cells) => textOfStamp(stampOf(cells[serial])) ?? cells[serial] ?? "" };

  const bare = startFirst(
    layout,
    ofKind("text").filter(all((cell) => YEARLESS.test(cell) && splitStamp(withYear(cell)))),
  );
  return bare === undefined
    ? byParts()
    : { columns: [bare], isYearless: true, textOf: (cells) => withYear(cells[bare] ?? "") };
}

function textOfStamp(stamp: Stamp | undefined): string | undefined {
  const text = stamp && new Date(stamp.wall).toISOString().slice(0, 19);
  return stamp?.offset === 0 ? `${text}Z` : text?.replace("T00:00:00", "");
}

function refuseUnread(
  { sheet, kinds }: Layout,
  rows: Int32Array,
  free: readonly number[],
  { start, step }: SeriesSpec,
): void {
  const [first, last] = [sheet.row(rows[0]), sheet.row(rows[rows.length - 1])];
  const unread =
    free.find((column) => kinds[column] === "time") ??
    free.find(
      (column) =>
        kinds[column] === "text" && /\d[-/.:]\d|\d{6}/.test(first[column] ?? "") && first[column] !== last[column],
    );
  if (unread === undefined || (start && step)) return;
  throw new InputError(
    sheet.at(rows[0]),
    `"${first[unread]}" is not a full date and time. Write it like 2025-01-31 06:00, or give "start" and "step".`,
  );
}

/** The columns that give the times, as far as a few rows tell, and without reading them. */
export function timeColumnsOf(layout: Layout): Pick<Times, "columns"> | undefined {
  const all = range(layout.kinds.length);
  const date = dateSource(layout, sampleOf(layout.rows).map(layout.sheet.row), all);
  const early = Array.from(layout.rows.subarray(0, 60), (row) => date?.textOf(layout.sheet.row(row)) ?? "");
  const shareDates =
    date &&
    !layout.kinds.includes("time") &&
    new Set(early).size < early.length &&
    !early.some((text) => text.includes(":"));
  const ofDay =
    shareDates &&
    timesOfDay(
      layout,
      layout.rows,
      all.filter((column) => layout.kinds[column] === "number" && !date.columns.includes(column)),
    );
  return date && { columns: [...date.columns, ...(ofDay ? ofDay.columns : [])] };
}

/** The time of each row, or nothing if the file has none. `values` are the columns that are known not to be times. */
export function timesOf(
  layout: Layout,
  rows: Int32Array,
  values: readonly number[],
  spec: SeriesSpec,
): Times | undefined {
  const { sheet, header, kinds } = layout;
  const free = range(kinds.length).filter((column) => !values.includes(column));
  const sample = sampleOf(rows).map(sheet.row);
  const date = dateSource(layout, sample, free);
  // With both `start` and `step`, times that have no year are not needed.
  if (!date || (date.isYearless && spec.start && spec.step)) {
    refuseUnread(layout, rows, free, spec);
    return undefined;
  }
  const hasTime = sample.some((cells) => splitStamp(date.textOf(cells))?.time);
  const time = hasTime
    ? undefined
    : startFirst(
        layout,
        free.filter((column) => kinds[column] === "time"),
      );
  const zone = free.find((column) => kinds[column] === "zone");
  const columns = [...date.columns, ...listOf(time), ...listOf(zone)];

  let lastDate = "";
  const textOf = (row: number) => {
    const cells = sheet.row(row);
    const after = zone === undefined ? "" : ` ${cells[zone] ?? ""}`;
    if (time === undefined) return date.textOf(cells) + after;
    lastDate = date.textOf(cells) || lastDate;
    return `${lastDate.replace(/[ T]0?0:00(:00)?$/, "")} ${(cells[time] ?? "").replace(HOUR_RANGE, "$1:00")}${after}`;
  };
  const { walls, offsets, isRanged, isLate, order } = stampColumn(sheet, rows, textOf, spec.date_order);

  const clock = clockIn(columns.map((column) => layout.headings[column]).join(" "));
  const clockName = typeof clock === "string" && Number.isNaN(offsets[0]) ? clock : undefined;
  if (typeof clock === "number")
    for (let index = 0; index < offsets.length; index++) if (Number.isNaN(offsets[index])) offsets[index] = clock;

  const named = (some: readonly number[]) => some.map((column) => wordsIn(header[column])).join(" ");
  const isStart =
    isRanged || (time !== undefined && HOUR_RANGE.test(sample[0][time] ?? "")) || START_NAME.test(named(columns));
  const position = isStart ? "start" : END_NAME.test(named(columns)) || isLate ? "end" : undefined;
  const found = { walls, offsets, columns, position, order, clockName, isYearless: date.isYearless ?? false } as const;

  const shareDates = walls.every((wall) => wall % DAY === 0) && new Set(walls).size < rows.length;
  const ofDay =
    shareDates &&
    timesOfDay(
      layout,
      rows,
      free.filter((column) => kinds[column] === "number" && !columns.includes(column)),
    );
  if (!ofDay) return found;
  const all = [...columns, ...ofDay.columns];
  if ("periods" in ofDay) return { ...found, columns: all, position: undefined, periods: ofDay.periods };
  return {
    ...found,
    walls: walls.map((wall, index) => wall + ofDay.times[index]),
    columns: all,
    position: END_NAME.test(named(ofDay.columns)) ? "end" : position,
  };
}
