// Reads a sheet with a row for each bill.

import { DAY } from "../../basics/duration.js";
import type { Place } from "../../basics/errors.js";
import { InputError } from "../../basics/errors.js";
import { range } from "../../basics/numbers.js";
import { listOf } from "../../basics/tree.js";
import type { Unit } from "../../basics/units.js";
import { isPerInterval, isVolume } from "../../basics/units.js";
import { amountIn, isNumber, numberColumn } from "../../files/number-cells.js";
import type { Cells, Sheet } from "../../files/sheet.js";
import { columnIndex, plainName } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import type { BillsSpec } from "../../scenario/schema/series.js";
import { dateOf } from "../clock.js";
import { monthIn, splitStamp } from "./dates.js";
import { heatingValueHint, wordsIn } from "./headings.js";
import { midnightsOf } from "./stamp-column.js";
import { END_NAME, START_NAME } from "./times.js";

export interface PastBill {
  /** Midnight before its first day and after its last, on the local clock. */
  readonly from: number;
  readonly to: number;
  readonly kwh: number;
  readonly peak?: number;
  readonly place: Place;
}

/** Bills for a month that names no year are put in this one. */
const ANY_YEAR = 2001;

/** The first day of a month such as 2025-03, 03/2025, Mar 2025, Mar-25 or March. */
function monthOf(cell: string): number | undefined {
  const [, year = "", month, later] =
    /^(?:(\d{4})[-/. ])?(\d\d?|\p{L}{3,}\.?)(?:[-/. ]+(\d{4}|\d\d))?$/u.exec(cell) ?? [];
  const index = /^\d/.test(month ?? "") ? Number(month) - 1 : monthIn(plainName(month ?? ""));
  const written = Number(year || (later ?? ANY_YEAR));
  return index >= 0 && index < 12 ? Date.UTC(written < 100 ? 2000 + written : written, index) : undefined;
}

const monthsAfter = (wall: number, count: number) => new Date(wall).setUTCMonth(new Date(wall).getUTCMonth() + count);
const datesIn = (cell: string) =>
  cell.split(/ (?:[-–]|to|bis) |–|\.\./).flatMap((part) => splitStamp(part.trim())?.date ?? []);

export function readBills(sheet: Sheet, spec: BillsSpec, at: (key: string) => Place): PastBill[] {
  const all = range(sheet.count);
  const isPeriod = (cell: string, column: number) =>
    datesIn(cell).length > 0 || (monthOf(cell) !== undefined && (column === 0 || !isNumber(cell)));
  const rows = Int32Array.from(
    all.filter(
      (row) =>
        sheet.row(row).some(isPeriod) &&
        sheet.row(row).some((cell, column) => !isPeriod(cell, column) && (isNumber(cell) || amountIn(cell))),
    ),
  );
  if (rows.length < 2)
    throw new InputError(
      { file: sheet.file },
      "It needs a row for each bill, with its month or its first and last day, and its energy: From,To,kWh.",
    );
  const above = all
    .slice(0, rows[0])
    .map(sheet.row)
    .filter((cells) => cells.filter(Boolean).length > 1)
    .slice(-2);
  const isUnitsRow =
    above.length === 2 && above[1].every((cell) => /^[-–—]*$/.test(cell) || (cell.length < 9 && unitIn(cell)));
  const header = sheet.row(rows[0]).map((_, column) =>
    (isUnitsRow ? above : above.slice(-1))
      .map((cells) => cells[column] ?? "")
      .join(" ")
      .trim(),
  );
  const timed = range(header.length).filter((column) =>
    rows.every((row) => isPeriod(sheet.row(row)[column] ?? "", column)),
  );
  const stray = all.find((row) => row > rows[0] && row < rows[rows.length - 1] && !rows.includes(row));
  if (timed.length === 0 || stray !== undefined)
    throw new InputError(
      sheet.at(stray ?? rows[0]),
      "This bill lacks its dates or its energy. Write each like 2025-01-15,2025-02-13,1840.",
    );

  const periods = periodsOf(sheet, rows, timed, header, spec);
  const [kwh, peaks] = amountsOf(sheet, rows, header, timed, spec, at);
  const bills = periods.map(([from, to], index) => ({
    from,
    to,
    kwh: kwh[index],
    peak: Number.isNaN(peaks?.[index]) ? undefined : peaks?.[index],
    place: sheet.at(rows[index]),
  }));
  return inSequence(bills.sort((a, b) => a.from - b.from));
}

/** Each with its last day, which may yet turn out to be the next one's first. */
function periodsOf(
  sheet: Sheet,
  rows: Int32Array,
  timed: readonly number[],
  header: Cells,
  spec: BillsSpec,
): [number, number][] {
  const named = timed.filter((column) => [START_NAME, END_NAME].some((name) => name.test(wordsIn(header[column]))));
  const written = Array.from(rows, (row) =>
    (named.length > 1 ? named : timed).flatMap((column) => datesIn(sheet.row(row)[column])).slice(0, 2),
  );
  if (written.some((dates) => dates.length !== written[0].length || dates.length === 0))
    return Array.from(rows, (row): [number, number] => {
      const first = monthOf(sheet.row(row)[timed[0]]);
      if (first === undefined) throw new InputError(sheet.at(row), "Write this bill's time as the others are written.");
      return [first, monthsAfter(first, 1) - DAY];
    });
  const each = written[0].length;
  const areMonthsApart = (walls: readonly number[]) =>
    walls
      .slice(each)
      .every((wall, index) => Math.abs(wall - walls[index]) > 13 * DAY && Math.abs(wall - walls[index]) < 190 * DAY);
  const { walls } = midnightsOf(
    written.flat(),
    spec.date_order,
    (date) => sheet.at(rows[Math.floor(date / each)]),
    areMonthsApart,
  );
  if (each === 2)
    return range(rows.length).map((row) => [
      Math.min(walls[2 * row], walls[2 * row + 1]),
      Math.max(walls[2 * row], walls[2 * row + 1]),
    ]);
  if (walls.every((wall) => new Date(wall).getUTCDate() === 1) && !END_NAME.test(wordsIn(header[timed[0]])))
    return walls.map((first) => [first, monthsAfter(first, 1) - DAY]);
  if (walls.every((wall) => new Date(wall + DAY).getUTCDate() === 1))
    return walls.map((last) => [monthsAfter(last + DAY, -1), last]);
  throw new InputError(
    sheet.at(rows[0]),
    "One date does not say which days a bill is for. Give each its first and its last day, in two columns.",
  );
}

function amountsOf(
  sheet: Sheet,
  rows: Int32Array,
  header: Cells,
  timed: readonly number[],
  spec: BillsSpec,
  at: (key: string) => Place,
): [Float64Array, Float64Array | undefined] {
  const unitOf = (column: number) => amountIn(sheet.row(rows[0])[column])?.unit ?? unitIn(header[column]);
  const figures = range(header.length).filter(
    (column) =>
      !timed.includes(column) &&
      rows.some((row) => isNumber(sheet.row(row)[column]) || amountIn(sheet.row(row)[column])),
  );
  const pick = (key: "column" | "peak_column", fits: (unit: Unit) => boolean, fallback: readonly number[]) => {
    if (spec[key] !== undefined) return columnIndex(header, spec[key], at(key));
    const fitting = figures.filter((column) => listOf(unitOf(column)).some(fits));
    const some = fitting.length > 0 ? fitting : fallback;
    if (some.length < 2) return some.at(0);
    throw new InputError(
      at("file"),
      `It has several such columns. Say which to read with "${key}": ${some.map((column) => header[column]).join(", ")}.`,
    );
  };
  const bare = figures.filter(
    (column) => !unitOf(column) && !/cost|price|amount|charge|days|[€£$]/i.test(header[column]),
  );
  const isPeak = (column: number) => /peak|demand|max/i.test(header[column]);
  const energy = pick(
    "column",
    isPerInterval,
    bare.filter((column) => !isPeak(column)),
  );
  const peak = pick("peak_column", ({ kind }) => kind === "power", bare.filter(isPeak));
  if (energy === undefined)
    throw new InputError(at("file"), 'It has no column of energy. Head one kWh, or name it with "column".');

  const [own, stated] = [unitOf(energy), spec.unit === undefined ? undefined : unitIn(spec.unit)];
  const unit = stated ?? own;
  if (own && stated && own.factor !== stated.factor)
    throw new InputError(
      at("unit"),
      `The unit is ${spec.unit}, but the column "${header[energy]}" says ${own.name}. Remove "unit".`,
    );
  if (!unit || !isPerInterval(unit))
    throw new InputError(
      at("unit"),
      `The column "${header[energy]}" names no unit of energy. Add one, such as unit: kWh.`,
    );
  if (isVolume(unit) && !spec.kwh_per_m3)
    throw new InputError(
      at("file"),
      `The bills are in ${unit.name}, so they need "kwh_per_m3".${heatingValueHint(unit)}`,
    );
  const read = (column: number, factor: number) =>
    numberColumn(sheet, rows, column, spec.decimal).values.map((value) => value * factor);
  return [
    read(energy, unit.factor * (isVolume(unit) ? Number(spec.kwh_per_m3) : 1)),
    peak === undefined ? undefined : read(peak, unitOf(peak)?.factor ?? 1),
  ];
}

/** A bill ends where the next begins, whether its last date is that day or the one before. */
function inSequence(bills: readonly PastBill[]): PastBill[] {
  const sharesDays = bills.slice(1).every(({ from }, index) => from === bills[index].to);
  return bills.map((bill, index) => {
    if (!(bill.kwh >= 0) || (bill.peak ?? 0) < 0)
      throw new InputError(bill.place, "This bill needs an energy of zero or more. Estimate it if it is not known.");
    const next = bills[index + 1]?.from;
    if (next === undefined) return { ...bill, to: sharesDays ? bill.to : bill.to + DAY };
    if ((next === bill.to || next === bill.to + DAY) && next > bill.from) return { ...bill, to: next };
    const trouble =
      next > bill.to
        ? `no bill covers the days from ${dateOf(bill.to + DAY)} to ${dateOf(next - DAY)}. Add one, with an estimate`
        : "the next one overlaps it. Correct their dates";
    throw new InputError(bill.place, `After this bill, ${trouble}.`);
  });
}
