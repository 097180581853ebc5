// Numbers as meters and spreadsheets write them.

import { InputError } from "../basics/errors.js";
import { type Sheet, sampleOf } from "./sheet.js";

export type Decimal = "point" | "comma";

const MISSING =
  /^(|-+|–|—|n\/?a|#(n\/a|div\/0!|value!|ref!|num!|name\?|null!)|unavailable|unknown|nan|null|none|missing|\?|-9999?([.,][09]+)?)$/i;
const SPACED = /(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}(\D|$))/g;

const NUMBER: Record<Decimal, RegExp> = {
  point: /^[+-]?((\d+|[1-9]\d{0,2}(,\d{2,3})*,\d{3})(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i,
  comma: /^[+-]?((\d+|[1-9]\d{0,2}(\.\d{3})+)(,\d*)?|,\d+)(e[+-]?\d+)?$/i,
};

const bare = (cell: string) => cell.replace("−", "-").replace(SPACED, "");

export const isMissing = (cell = ""): boolean => MISSING.test(cell);
export const isNumber = (cell = ""): boolean => NUMBER.point.test(bare(cell)) || NUMBER.comma.test(bare(cell));

/** The convention that a cell proves, by being a number in only one. */
function provenBy(cell: string): Decimal | undefined {
  if (!cell.includes(".") && !cell.includes(",")) return undefined;
  const [point, comma] = [NUMBER.point.test(bare(cell)), NUMBER.comma.test(bare(cell))];
  return point === comma ? undefined : point ? "point" : "comma";
}

/** From the column's own cells; failing that, from the rest of the file; failing that, only where nothing hangs on it. */
function decimalOf(sheet: Sheet, rows: readonly number[], column: number): Decimal {
  const cell = (row: number) => sheet.rows[row][column] ?? "";
  for (const row of rows) {
    const proven = provenBy(cell(row));
    if (proven) return proven;
  }
  const doubtful = rows.find((row) => /[.,]/.test(cell(row)) && isNumber(cell(row)));
  if (doubtful === undefined) return "point";
  const elsewhere = new Set(sampleOf(rows).flatMap((row) => sheet.rows[row].flatMap((other) => provenBy(other) ?? [])));
  if (elsewhere.size === 1) return [...elsewhere][0];
  const besideHundreds = rows.some((row) => /^-?\d{3}$/.test(cell(row)));
  if (
    cell(doubtful).includes(".") &&
    (sheet.workbook || sheet.delimiter === "," || (sheet.delimiter !== ";" && !besideHundreds))
  )
    return "point";
  throw new InputError(
    sheet.at(doubtful),
    `"${cell(doubtful)}" could have a decimal mark or a thousands separator. Say which with decimal: point or decimal: comma.`,
  );
}

/** A column's numbers in these rows, with NaN where a value is missing. */
export function numberColumn(sheet: Sheet, rows: readonly number[], column: number, stated?: Decimal): Float64Array {
  const decimal = stated ?? decimalOf(sheet, rows, column);
  const values = new Float64Array(rows.length);
  rows.forEach((row, index) => {
    const cell = sheet.rows[row][column] ?? "";
    if (isMissing(cell)) {
      values[index] = Number.NaN;
      return;
    }
    const text = bare(cell);
    values[index] = NUMBER[decimal].test(text)
      ? Number(decimal === "point" ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."))
      : Number.NaN;
    if (Number.isFinite(values[index])) return;
    const remedy = isNumber(cell)
      ? `The column has a decimal ${decimal} elsewhere. Write it the same way.`
      : "Write a plain number with no unit, or leave the cell blank.";
    throw new InputError(sheet.at(row), `"${cell}" in column ${column + 1} is not a number. ${remedy}`);
  });
  return values;
}
