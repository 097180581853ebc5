// Finds where the data stand in a sheet.

import { InputError } from "../../basics/errors.js";
import { range } from "../../basics/numbers.js";
import { isMissing, isNumber } from "../../files/number-cells.js";
import { type Cells, commonest, plainName, type Sheet, sampleOf } from "../../files/sheet.js";
import { looksLikeDate, looksLikeTime, looksLikeZone } from "./dates.js";
import { unitIn } from "./units.js";

export type Kind = "date" | "time" | "zone" | "number" | "text" | "blank";

/** Where the data stand in a sheet, apart from titles, units, repeated headers and totals. */
export interface Layout {
  readonly sheet: Sheet;
  /** Empty names where there is no header. */
  readonly header: Cells;
  /** Each column's name with what a units row adds. */
  readonly headings: Cells;
  readonly kinds: readonly Kind[];
  readonly rows: readonly number[];
  /** How many rows below the header are not data. */
  readonly skipped: number;
}

const TOTALS =
  /\btotal\b|^(sub|grand )?(totale?s?|totaal|sum(me|a)?|somme|gesamt|mean|average|avg|min(imum)?|max(imum)?|count)\b/i;

function kindOf(cell = ""): Kind {
  if (isMissing(cell)) return "blank";
  if (looksLikeTime(cell)) return "time";
  if (looksLikeZone(cell)) return "zone";
  // Eight digits may be a date or a meter reading; the header decides.
  if (isNumber(cell)) return "number";
  return looksLikeDate(cell) ? "date" : "text";
}

/** A word such as "total" marks a row as a total, unless its column is full of it, or the row has a time of its own. */
function totalsTest(sample: readonly Cells[], dateColumn: number, timeColumn: number): (cells: Cells) => boolean {
  const isUsual = (column: number) =>
    sample.filter((cells) => TOTALS.test(cells[column] ?? "")).length > Math.max(1, sample.length / 2);
  const isTimed = (cells: Cells) =>
    kindOf(cells[dateColumn]) === "date" &&
    (timeColumn < 0 ? /\d:\d\d/.test(cells[dateColumn]) : kindOf(cells[timeColumn]) === "time");
  const usual = sample[0].map((_, column) => isUsual(column));
  return (cells) => cells.some((cell, column) => !usual[column] && TOTALS.test(cell)) && !isTimed(cells);
}

/** `wanted` is a column's name, which marks the header where several rows could be it. */
export function layoutOf(sheet: Sheet, wanted?: string): Layout {
  const { rows } = sheet;
  const isFigure = (cell: string) => ["number", "date", "time"].includes(kindOf(cell));
  const sample = sampleOf(rows).filter((cells) => cells.some(isFigure));
  if (sample.length === 0)
    throw new InputError(
      sheet.at(rows.length - 1),
      "This file has no numbers. It needs rows of values below its header.",
    );
  const lower = sample.slice(Math.floor(sample.length / 3));
  const width = commonest(lower.map((cells) => cells.length));
  // A header may name the periods of a long day, which no row happens to fill.
  const widest = Math.max(width, ...lower.map((cells) => cells.length), width > 23 ? rows[0].length : 0);
  const kinds = range(widest).map((column): Kind => {
    const filled = lower.map((cells) => kindOf(cells[column])).filter((kind) => kind !== "blank");
    return filled.length > 0
      ? commonest(filled.toReversed().sort((a, b) => Number(a === "text") - Number(b === "text")))
      : "blank";
  });

  const [dateColumn, timeColumn] = [kinds.indexOf("date"), kinds.indexOf("time")];
  const figures = range(kinds.length).filter((column) => kinds[column] === "number");
  const middle = Math.floor(rows.length / 2);
  const indexed =
    dateColumn < 0 &&
    figures.length > 1 &&
    [1, 2, 3].every((ahead) => Number(rows[middle + ahead]?.[0]) === Number(rows[middle][0]) + ahead);
  const isTotal = totalsTest(lower, dateColumn, timeColumn);
  const fits = (cells: Cells, strictly: boolean) => {
    if (isTotal(cells) || (indexed && !isNumber(cells[0]))) return false;
    if (dateColumn < 0)
      return (
        figures.some((column) => isNumber(cells[column]) || (!strictly && isMissing(cells[column]))) &&
        (!strictly || figures.every((column) => ["number", "blank"].includes(kindOf(cells[column]))))
      );
    if (strictly)
      return (
        kindOf(cells[dateColumn]) === "date" &&
        (timeColumn < 0 || kindOf(cells[timeColumn]) === "time") &&
        figures.every((column) => kindOf(cells[column]) !== "date")
      );
    // Further down, a row with a damaged date must be refused, not skipped.
    return (
      /^\W*\d|^\p{L}+\W+.*\d:\d\d/u.test(cells[dateColumn] ?? "") ||
      looksLikeDate(cells[dateColumn] ?? "") ||
      (!cells[dateColumn] && looksLikeTime(cells[timeColumn] ?? ""))
    );
  };

  const named =
    wanted === undefined
      ? -1
      : rows
          .slice(0, 200)
          .findIndex(
            (cells) =>
              cells.length > Math.min(1, width - 1) && cells.some((cell) => plainName(cell) === plainName(wanted)),
          );
  const isWide = (cells: Cells) =>
    cells.filter(Boolean).length >= Math.min(width, Math.max(2, 0.6 * kinds.filter((kind) => kind !== "blank").length));
  let first = rows.findIndex(
    (cells, row) =>
      row > named &&
      fits(cells, true) &&
      (row === rows.length - 1 || named >= 0 || fits(rows[row + 1], true) || isTotal(rows[row + 1])),
  );
  if (first < 0)
    throw new InputError(
      sheet.at(Math.max(0, named)),
      "No rows of values follow this. Check that the file holds data.",
    );
  while (first - 1 > named && dateColumn < 0 && rows[first - 1].every(isMissing)) first -= 1;
  const isUnits = (cells: Cells) =>
    cells.every(
      (cell) =>
        !cell ||
        /^[[(].*[\])]$|^units?:?$|yy|hh:mm|^-$/i.test(cell) ||
        (cell.length < 10 && unitIn(cell) !== undefined),
    );
  const above = range(first).filter((row) => isWide(rows[row]));
  const headerRow = named >= 0 ? named : (above.findLast((row) => !isUnits(rows[row])) ?? above.at(-1) ?? -1);
  const header = kinds.map((_, column) => rows[headerRow]?.[column] ?? "");
  const headings = header.map((name, column) =>
    [name, ...rows.slice(headerRow + 1, headerRow < 0 ? 0 : first).map((cells) => cells[column] ?? "")]
      .join(" ")
      .trim(),
  );

  const data = range(rows.length)
    .slice(first)
    .filter((row) => fits(rows[row], false));
  const layout = { sheet, header, headings, kinds, rows: data, skipped: rows.length - first - data.length };
  refuseStrays(layout, headerRow, dateColumn >= 0, indexed);
  return layout;
}

/** Without time stamps, a row that is lost shifts all that follow, so none may be dropped in doubt. */
function refuseStrays({ sheet, rows }: Layout, headerRow: number, dated: boolean, indexed: boolean): void {
  const heading = sheet.rows[headerRow];
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const cells = sheet.rows[row];
    if (heading && heading.length > 1 && cells.length > heading.length && cells.slice(heading.length).some(isNumber)) {
      throw new InputError(
        sheet.at(row),
        `This row has more cells than the header's ${heading.length}. A number with a comma in it needs quotes, or another separator.`,
      );
    }
    if (dated || index === 0) continue;
    const stray = range(row - rows[index - 1] - 1)
      .map((offset) => row - 1 - offset)
      .find((other) => sheet.rows[other].join() !== heading?.join());
    if (stray !== undefined)
      throw new InputError(sheet.at(stray), "This row among the values is not a value. Remove it, or correct it.");
    if (indexed && Number(cells[0]) > Number(sheet.rows[rows[index - 1]][0]) + 1)
      throw new InputError(
        sheet.at(row),
        "The first column counts the rows, and skips some before this one. Add them, with NA as their value.",
      );
    const skippedLines = (sheet.at(row).line ?? 0) - (sheet.at(row - 1).line ?? 0) - 1;
    if (!indexed && skippedLines > 0 && (sheet.at(rows[rows.length - 1]).line ?? 0) < 2 * rows.length) {
      throw new InputError(
        sheet.at(row),
        "A line above this one is blank, and may be a missing value. Remove it, or write NA in it.",
      );
    }
  }
}
