// Which columns of a sheet hold values, and which rows belong to one meter.

import type { Place } from "../../basics/errors.js";
import { InputError } from "../../basics/errors.js";
import { groupBy, remember } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import { suggest } from "../../basics/suggest.js";
import { listOf, sortedEntries } from "../../basics/tree.js";
import type { Keys } from "../../files/ambiguous-input.js";
import { sampleOf } from "../../files/delimited.js";
import { columnIndex, plainName } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import { looksLikeDate, looksLikeTime } from "./dates.js";
import { wordsIn } from "./headings.js";
import type { Kind, Layout } from "./layout.js";
import type { ReadRequest } from "./stamped.js";
import type { Times } from "./times.js";

const LABEL =
  /^(id|t|index|no\.?|mpan|meter( id)?|channel|register|year|yr|month|mo|day|dy|hour|hr|minute|mm|dd|hh|week(day)?|(.* )?(code|type|record|status|flag|quality|version|serial|id|number))$/i;

/** The columns that hold values, as against times, codes and the number of the meter. */
export function valueColumns(
  { kinds, sheet, rows, header }: Layout,
  times: Pick<Times, "columns"> | undefined,
): number[] {
  const sample = sampleOf(rows).map(sheet.row);
  const isCode = (column: number) =>
    !header[column] &&
    sample.length > 2 &&
    sample.every((cells) => /^[1-9]\d*$/.test(cells[column] ?? "") && cells[column] === sample[0][column]);
  const isLabel = (column: number) =>
    (/^\d{8,}$/.test(sample[0][column] ?? "") || LABEL.test(wordsIn(header[column]))) && !unitIn(header[column]);
  const ofKind = (kind: Kind) =>
    range(kinds.length).filter(
      (column) => kinds[column] === kind && !times?.columns.includes(column) && !isLabel(column),
    );
  const all = ofKind("number").length > 0 ? ofKind("number") : ofKind("amount");
  return all.length > 1 ? all.filter((column) => !isCode(column)) : all;
}

/** The names by which a series can ask for each column of values, in this block and in the others. */
export function columnNames(layout: Layout, times: Pick<Times, "columns"> | undefined): (string | number)[] {
  const columns = valueColumns(layout, times);
  return [layout.header, ...layout.otherHeaders].flatMap((header) =>
    columns.map((column) =>
      header[column] &&
      header.indexOf(header[column]) === header.lastIndexOf(header[column]) &&
      !/^\d+$/.test(header[column])
        ? header[column]
        : column + 1,
    ),
  );
}

export function soleColumn(layout: Layout, times: Times | undefined, place: Place): number {
  const names = columnNames(layout, times);
  if (names.length === 1) return valueColumns(layout, times)[0];
  throw new InputError(
    place,
    names.length === 0
      ? 'No column of values was found. Name one with "column", or check that the file holds data.'
      : `The file has ${names.length} columns of values. Say which to read with "column": ${names.join(", ")}.`,
  );
}

/** YAML drops the leading zeros of a meter's number. */
export const isWanted = (cell: string, wanted: string | number): boolean =>
  plainName(cell) === plainName(String(wanted)) ||
  (typeof wanted === "number" && cell !== "" && Number(cell) === wanted);

export function filtered(
  { sheet, header, rows }: Pick<Layout, "sheet" | "header" | "rows">,
  { spec, at }: { spec: Pick<SeriesSpec, "where">; at: ReadRequest["at"] },
): Int32Array {
  return sortedEntries(spec.where).reduce((kept, [name, wanted]) => {
    const column = columnIndex(header, /^\d+$/.test(name) && !header.includes(name) ? Number(name) : name, at("where"));
    const passes = new Map<string, boolean>();
    const passing = kept.filter((row) => {
      const cell = sheet.row(row)[column] ?? "";
      return remember(passes, cell, () => listOf(wanted).some((each) => isWanted(cell, each)));
    });
    const absent = listOf(wanted).find((each) => ![...passes.keys()].some((cell) => isWanted(cell, each)));
    if (absent === undefined || (typeof absent === "number" && passing.length > 0)) return passing;
    throw new InputError(
      at("where"),
      `No row has "${absent}" under "${name}". ${suggest(String(absent), [...passes.keys()].slice(0, 1e4))}`,
    );
  }, rows);
}

const MOST_METERS = 4;

/** Each value of each column that might tell meters or registers apart; and those that begin alike, such as tariffs, together. */
export function filtersFor(layout: Layout, rows: Int32Array, read: readonly number[], { where }: SeriesSpec): Keys[] {
  const [{ sheet, header }, used] = [layout, [...read, ...valueColumns(layout, undefined)]];
  const some = [...rows.subarray(0, 100), ...sampleOf(rows)].map(sheet.row);
  return range(header.length).flatMap((column) => {
    const cells = [...new Set(some.map((row) => row[column] ?? ""))].filter(Boolean);
    const isFigure = cells.some((cell) => /^-?\d*[.,]\d+$/.test(cell) || looksLikeDate(cell) || looksLikeTime(cell));
    if (used.includes(column) || isFigure || cells.length < 2 || cells.length > Math.max(MOST_METERS, some.length / 4))
      return [];
    const alike = [...groupBy(cells, (cell) => cell.split(/\W/)[0]).values()].filter(
      (own) => own.length > 1 && own.length < cells.length,
    );
    return [...alike, ...cells.slice(0, MOST_METERS)].map((value) => ({
      where: { ...where, [header[column] || column + 1]: value },
    }));
  });
}
