// Reads the time of day from columns of hours, minutes or period numbers.

import { DAY, HOUR, MINUTE } from "../../basics/duration.js";
import { extent } from "../../basics/numbers.js";
import { wordsIn } from "./headings.js";
import type { Layout } from "./layout.js";

const PERIOD_NAME = /hour|^hr$|^hh$|^he$|period|interval|stunde|^h?ora$|^sp$|slot|^time$|hhmm|^zeit$/i;

/** The time of day of rows that share a date: as milliseconds after midnight, or as the number of a period, from 0. */
export type TimesOfDay = { readonly columns: readonly number[] } & (
  | { readonly times: Float64Array }
  | { readonly periods: Float64Array }
);

/** Reads it from those of the `free` columns of numbers that are named for it. */
export function timesOfDay(
  { sheet, header }: Layout,
  rows: Int32Array,
  free: readonly number[],
): TimesOfDay | undefined {
  const named = (name: RegExp) => free.filter((column) => name.test(wordsIn(header[column])));
  const numbersIn = (column: number) =>
    Float64Array.from(rows, (row) => Number(sheet.row(row)[column]?.replace(",", ".")));
  const [[column, inner], [minute]] = [named(PERIOD_NAME), named(/^min(ute)?s?$/i)];
  if (column === undefined) return undefined;
  const numbers = numbersIn(column);
  const { min, max } = extent(numbers);

  if (minute !== undefined) {
    const minutes = numbersIn(minute);
    return { columns: [column, minute], times: numbers.map((hour, row) => hour * HOUR + minutes[row] * MINUTE) };
  }
  if (max <= 1 && !numbers.every(Number.isInteger))
    return { columns: [column], times: numbers.map((share) => Math.round((share * DAY) / MINUTE) * MINUTE) };
  if (max > 300 && numbers.every((clock) => clock % 100 < 60))
    return {
      columns: [column],
      times: numbers.map((clock) => Math.floor(clock / 100) * HOUR + (clock % 100) * MINUTE),
    };
  const parts = inner === undefined ? [] : numbersIn(inner);
  const { min: firstPart, max: lastPart } = extent(parts);
  if (firstPart === 1 && [2, 4, 12].includes(lastPart) && parts.every(Number.isInteger))
    return {
      columns: [column, inner],
      periods: numbers.map((hour, row) => (hour - Math.min(1, min)) * lastPart + parts[row] - 1),
    };
  if (min === 1 || max > 24) return { columns: [column], periods: numbers.map((number) => number - Math.min(1, min)) };
  return { columns: [column], times: numbers.map((hour) => hour * HOUR) };
}
