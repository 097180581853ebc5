// Finds where the data stand in a sheet.

import { indicesWhere } from "../../basics/arrays.js";
import { InputError } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import { commonest } from "../../files/delimited.js";
import { amountIn, isMissing, isNumber } from "../../files/number-cells.js";
import type { Cells, Sheet } from "../../files/sheet.js";
import { firstRows, plainName } from "../../files/sheet.js";
import { unitIn } from "../../files/unit-text.js";
import { looksLikeDate, looksLikeTime, looksLikeZone } from "./dates.js";

/** An `amount` is a number with its unit. */
export type Kind = "date" | "time" | "zone" | "number" | "amount" | "text" | "blank";

/** Where the data stand in a sheet, apart from titles, units, repeated headers and totals. */
export interface Layout {
  readonly sheet: Sheet;
  /** Empty names where there is no header. */
  readonly header: Cells;
  /** Each column's name with what a units row adds. */
  readonly headings: Cells;
  readonly kinds: readonly Kind[];
  readonly rows: Int32Array;
  /** The rows above the header. */
  readonly titles: readonly Cells[];
  /** The headers of other blocks of rows, which give something else for the same times. */
  readonly otherHeaders: readonly Cells[];
  /** How many rows below the header are not data. */
  readonly skipped: number;
}

const TOTALS =
  /\btotal\b|^(sub|grand )?(totale?s?|totaal|sum(me|a)?|somme|gesamt|mean|average|avg|min(imum)?|max(imum)?|count)\b/i;
const MOST_TITLES = 200;

function kindOf(cell = ""): Kind {
  if (isMissing(cell)) return "blank";
  if (looksLikeTime(cell)) return "time";
  if (looksLikeZone(cell)) return "zone";
  // Eight digits may be a date or a meter reading; the header decides.
  if (isNumber(cell)) return "number";
  return looksLikeDate(cell) ? "date" : amountIn(cell) ? "amount" : "text";
}

/** The kind of each column, from the rows in the lower part of the sheet. */
function columnKinds(sheet: Sheet): { kinds: Kind[]; width: number; sample: Cells[] } {
  const isFigure = (cell: string) => !["blank", "text", "zone"].includes(kindOf(cell));
  const stride = Math.max(1, sheet.count / 200);
  const all = range(Math.min(200, sheet.count))
    .map((index) => sheet.row(Math.floor(index * stride)))
    .filter((cells) => cells.some(isFigure));
  if (all.length === 0)
    throw new InputError(
      sheet.at(sheet.count - 1),
      "This file has no numbers. It needs rows of values below its header.",
    );
  const sample = all.slice(Math.floor(all.length / 3));
  const width = commonest(sample.map((cells) => cells.length));
  // A header may name the periods of a long day, which no row happens to fill.
  const widest = Math.max(width, ...sample.map((cells) => cells.length), width > 23 ? sheet.row(0).length : 0);
  const kinds = range(widest).map((column): Kind => {
    const filled = sample.map((cells) => kindOf(cells[column])).filter((kind) => kind !== "blank");
    return filled.length > 0
      ? commonest(filled.toReversed().sort((a, b) => Number(a === "text") - Number(b === "text")))
      : "blank";
  });
  return { kinds, width, sample };
}

/** Tells rows of data from others. */
class RowTest {
  readonly dateColumn: number;
  /** Whether the first column counts the rows. */
  readonly isIndexed: boolean;
  private readonly timeColumn: number;
  private readonly figures: readonly number[];
  private readonly isUsual: readonly boolean[];

  constructor(sheet: Sheet, kinds: readonly Kind[], sample: readonly Cells[]) {
    [this.dateColumn, this.timeColumn] = [kinds.indexOf("date"), kinds.indexOf("time")];
    this.figures = range(kinds.length).filter((column) => kinds[column] === "number" || kinds[column] === "amount");
    const middle = Math.floor(sheet.count / 2);
    this.isIndexed =
      this.dateColumn < 0 &&
      this.figures.length > 1 &&
      [1, 2, 3].every((ahead) => Number(sheet.row(middle + ahead)[0]) === Number(sheet.row(middle)[0]) + ahead);
    this.isUsual = sample[0].map(
      (_, column) => sample.filter((cells) => TOTALS.test(cells[column] ?? "")).length > Math.max(1, sample.length / 2),
    );
  }

  /** A word such as "total" marks a row as a total, unless its column is full of it, or the row has a time of its own. */
  isTotal(cells: Cells): boolean {
    const { dateColumn, timeColumn, isUsual } = this;
    if (!cells.some((cell, column) => !isUsual[column] && TOTALS.test(cell))) return false;
    const isTimed = timeColumn < 0 ? /\d:\d\d/.test(cells[dateColumn] ?? "") : kindOf(cells[timeColumn]) === "time";
    return !(isTimed && kindOf(cells[dateColumn]) === "date");
  }

  /** Whether the data can begin here. */
  surelyFits(cells: Cells): boolean {
    const { dateColumn, timeColumn, figures } = this;
    if (this.isTotal(cells) || (this.isIndexed && !isNumber(cells[0]))) return false;
    const own = figures.map((column) => kindOf(cells[column]));
    if (dateColumn < 0)
      return own.some((kind) => kind !== "blank") && own.every((kind) => ["number", "amount", "blank"].includes(kind));
    return (
      kindOf(cells[dateColumn]) === "date" &&
      (timeColumn < 0 || kindOf(cells[timeColumn]) === "time") &&
      !own.includes("date")
    );
  }

  /** Further down, a row with a damaged date must be refused, not skipped. A title that holds a date stands alone. */
  fits(cells: Cells): boolean {
    const date = cells[this.dateColumn] ?? "";
    if (/^\d.*\d:\d\d/.test(date)) return true;
    if (this.isTotal(cells) || (this.isIndexed && !isNumber(cells[0]))) return false;
    if (this.dateColumn < 0)
      return this.figures.some(
        (column) => isNumber(cells[column]) || isMissing(cells[column]) || amountIn(cells[column]),
      );
    return (
      /^\W*\d/.test(date) ||
      (/^\p{L}+\W+.*\d:\d\d/u.test(date) && cells.filter(Boolean).length > 1) ||
      looksLikeDate(date) ||
      (!date && looksLikeTime(cells[this.timeColumn] ?? ""))
    );
  }
}

const isUnits = (cells: Cells) =>
  cells.every(
    (cell) =>
      !cell || /^[[(].*[\])]$|^units?:?$|yy|hh:mm|^-$/i.test(cell) || (cell.length < 10 && unitIn(cell) !== undefined),
  );

/** `wanted` is a column's name, which marks the header where several rows could be it. */
export function layoutOf(sheet: Sheet, wanted?: string): Layout {
  const { kinds, width, sample } = columnKinds(sheet);
  const test = new RowTest(sheet, kinds, sample);
  const isWide = (cells: Cells) =>
    cells.filter(Boolean).length >= Math.min(width, Math.max(2, 0.6 * kinds.filter((kind) => kind !== "blank").length));
  const names = (cells: Cells) => wanted !== undefined && cells.some((cell) => plainName(cell) === plainName(wanted));
  const naming = range(Math.min(MOST_TITLES, sheet.count)).filter(
    (row) => sheet.row(row).length > Math.min(1, width - 1) && names(sheet.row(row)),
  );
  const named = naming.find((row) => isWide(sheet.row(row))) ?? naming[0] ?? -1;
  // The header of a later block is not where the data begin.
  const isLater =
    test.dateColumn >= 0 && range(Math.max(0, named)).filter((row) => test.surelyFits(sheet.row(row))).length > 8;
  const below = isLater ? -1 : named;

  const first = firstRowOfData(sheet, test, below);
  const above = range(first).filter((row) => isWide(sheet.row(row)));
  const headerRow = below >= 0 ? below : (above.findLast((row) => !isUnits(sheet.row(row))) ?? above.at(-1) ?? -1);
  const all = indicesWhere(sheet.count, (row) => row >= first && test.fits(sheet.row(row)));
  const blocks =
    test.dateColumn < 0 || headerRow < 0 ? [{ headerRow, rows: all }] : blocksOf(sheet, kinds, headerRow, all, isWide);
  const own = blocks.find((block) => names(sheet.row(block.headerRow))) ?? blocks[0];

  const header = kinds.map((_, column) => sheet.row(own.headerRow)[column] ?? "");
  const between = range(own.headerRow < 0 ? 0 : own.rows[0] - own.headerRow - 1).map((offset) =>
    sheet.row(own.headerRow + 1 + offset),
  );
  const layout = {
    sheet,
    header,
    headings: header.map((name, column) => [name, ...between.map((cells) => cells[column] ?? "")].join(" ").trim()),
    kinds,
    rows: own.rows,
    titles: firstRows(sheet, Math.min(MOST_TITLES, headerRow < 0 ? first : headerRow)),
    otherHeaders: blocks.filter((block) => block !== own).map((block) => sheet.row(block.headerRow)),
    skipped: sheet.count - first - all.length,
  };
  refuseStrays(layout, own.headerRow, test);
  return layout;
}

function firstRowOfData(sheet: Sheet, test: RowTest, headerRow: number): number {
  const isFollowed = (row: number) =>
    row === sheet.count - 1 ||
    headerRow >= 0 ||
    test.surelyFits(sheet.row(row + 1)) ||
    test.isTotal(sheet.row(row + 1));
  let first = headerRow + 1;
  while (first < sheet.count && !(test.surelyFits(sheet.row(first)) && isFollowed(first))) first++;
  if (first === sheet.count)
    throw new InputError(
      sheet.at(Math.max(0, headerRow)),
      "No rows of values follow this. Check that the file holds data.",
    );
  while (first - 1 > headerRow && test.dateColumn < 0 && sheet.row(first - 1).every(isMissing)) first -= 1;
  return first;
}

/** Rows under another header are another series if they begin at a time at which the first header's do. */
function blocksOf(
  sheet: Sheet,
  kinds: readonly Kind[],
  headerRow: number,
  rows: Int32Array,
  isWide: (cells: Cells) => boolean,
): { headerRow: number; rows: Int32Array }[] {
  const stampOf = (row: number) =>
    sheet
      .row(row)
      .filter((_, column) => kinds[column] === "date" || kinds[column] === "time")
      .join();
  const isHeader = (cells: Cells) => isWide(cells) && cells.every((cell) => ["text", "blank"].includes(kindOf(cell)));
  const runs = [{ headerRow, from: 0 }];
  for (let index = 1; index < rows.length; index++)
    if (rows[index] > rows[index - 1] + 1 && isHeader(sheet.row(rows[index] - 1)))
      runs.push({ headerRow: rows[index] - 1, from: index });
  const byHeader = [...groupBy(runs, (run) => sheet.row(run.headerRow).join()).values()];
  const starts = new Set(byHeader[0].map(({ from }) => stampOf(rows[from])));
  const others = byHeader.slice(1).filter((own) => own.some(({ from }) => starts.has(stampOf(rows[from]))));
  if (others.length === 0) return [{ headerRow, rows }];
  return [runs.filter((run) => !others.flat().includes(run)), ...others].map((own) => ({
    headerRow: own[0].headerRow,
    rows: Int32Array.from(own.flatMap((run) => [...rows.subarray(run.from, runs[runs.indexOf(run) + 1]?.from)])),
  }));
}

/** Without time stamps, a row that is lost shifts all that follow, so none may be dropped in doubt. */
function refuseStrays({ sheet, rows }: Layout, headerRow: number, { dateColumn, isIndexed }: RowTest): void {
  const heading = sheet.row(headerRow);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const cells = sheet.row(row);
    if (heading.length > 1 && cells.length > heading.length && cells.slice(heading.length).some(isNumber))
      throw new InputError(
        sheet.at(row),
        `This row has more cells than the header's ${heading.length}. A number with a comma in it needs quotes, or another separator.`,
      );
    if (dateColumn >= 0 || index === 0) continue;
    for (let other = row - 1; other > rows[index - 1]; other--)
      if (sheet.row(other).join() !== heading.join())
        throw new InputError(sheet.at(other), "This row among the values is not a value. Remove it, or correct it.");
    if (isIndexed && Number(cells[0]) > Number(sheet.row(rows[index - 1])[0]) + 1)
      throw new InputError(
        sheet.at(row),
        "The first column counts the rows, and skips some before this one. Add them, with NA as their value.",
      );
    if (
      !isIndexed &&
      sheet.lineOf(row) > sheet.lineOf(row - 1) + 1 &&
      sheet.lineOf(rows[rows.length - 1]) < 2 * rows.length
    )
      throw new InputError(
        sheet.at(row),
        "A line above this one is blank, and may be a missing value. Remove it, or write NA in it.",
      );
  }
}
