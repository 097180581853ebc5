// Numbers as meters and spreadsheets write them.

import { InputError } from "../basics/errors.js";
import { recent } from "../basics/memo.js";
import type { Unit } from "../basics/units.js";
import { AmbiguousInput } from "./ambiguous-input.js";
import { sampleOf } from "./delimited.js";
import type { Sheet } from "./sheet.js";
import { unitIn } from "./unit-text.js";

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

const SIGNED = /^([+−-]?) ?[€£$] ?(.+)$|^(.+?) ?[€£$]$/;
const AMOUNT = /^([+−-]?[\d.,'’\s]*\d(?:e[+-]?\d+)?)\s*([^\d\s.,].{0,11})$/i;
const units = new Map<string, Unit | undefined>();

/** A number with a unit after it, as in 0.3 kWh or 35 %. */
export function amountIn(cell = ""): { number: string; unit: Unit } | undefined {
  const [, number, written] = AMOUNT.exec(cell) ?? [];
  const unit = isNumber(number) ? recent(units, written, 100, () => unitIn(written)) : undefined;
  return unit && { number, unit };
}

const withoutCurrency = (cell: string) => cell.replace(SIGNED, "$1$2$3");
const numberPartOf = (cell = "") => (/\D$|[€£$]/.test(cell) ? (amountIn(cell)?.number ?? withoutCurrency(cell)) : cell);

/** The convention that a cell proves, by being a number in only one. */
export function provenBy(cell: string): Decimal | undefined {
  if (!cell.includes(".") && !cell.includes(",")) return undefined;
  const [point, comma] = [NUMBER.point.test(bare(cell)), NUMBER.comma.test(bare(cell))];
  return point === comma ? undefined : point ? "point" : "comma";
}

/** From the columns' own cells; failing that, from the rest of the file; failing that, only where nothing hangs on it. */
export function decimalOf(sheet: Sheet, rows: Int32Array, columns: readonly number[]): Decimal {
  const textOf = (row: number, column: number) =>
    sheet.workbook?.numberAt(row, column) === undefined ? numberPartOf(sheet.row(row)[column]) : "";
  let doubt: { row: number; cell: string } | undefined;
  let besideHundreds = false;
  for (const row of rows) {
    for (const column of columns) {
      const cell = textOf(row, column);
      const proven = provenBy(cell);
      if (proven) return proven;
      if (!doubt && /[.,]/.test(cell) && isNumber(cell)) doubt = { row, cell };
      besideHundreds ||= /^-?\d{3}$/.test(cell);
    }
  }
  if (!doubt) return "point";
  const elsewhere = new Set(
    sampleOf(rows).flatMap((row) => sheet.row(row).flatMap((_, other) => provenBy(textOf(row, other)) ?? [])),
  );
  if (elsewhere.size === 1) return [...elsewhere][0];
  if (
    doubt.cell.includes(".") &&
    (sheet.workbook || sheet.delimiter === "," || (sheet.delimiter !== ";" && !besideHundreds))
  )
    return "point";
  throw new AmbiguousInput(sheet.at(doubt.row), `"${doubt.cell}" could have a decimal mark or a thousands separator.`, {
    tries: [{ decimal: "point" }, { decimal: "comma" }],
  });
}

const PLAIN = { point: /^-?\d+(\.\d+)?$/, comma: /^-?\d+(,\d+)?$/ };

export function parsed(cell: string, decimal: Decimal): number {
  if (PLAIN[decimal].test(cell)) return Number(decimal === "point" ? cell : cell.replace(",", "."));
  const text = bare(cell);
  if (!NUMBER[decimal].test(text)) return Number.NaN;
  return Number(decimal === "point" ? text.replaceAll(",", "") : text.replaceAll(".", "").replace(",", "."));
}

export interface NumberColumn {
  /** NaN where a value is missing. */
  readonly values: Float64Array;
  /** The unit in its first cell that has one. Cells in other units of that kind are converted to it. */
  readonly unit?: Unit;
}

export function numberColumn(sheet: Sheet, rows: Int32Array, column: number, stated?: Decimal): NumberColumn {
  const decimal = stated ?? decimalOf(sheet, rows, [column]);
  const values = new Float64Array(rows.length);
  let unit: Unit | undefined;

  for (let index = 0; index < rows.length; index++) {
    const cell = sheet.row(rows[index])[column] ?? "";
    values[index] = isMissing(cell)
      ? Number.NaN
      : (sheet.workbook?.numberAt(rows[index], column) ?? parsed(cell, decimal));

    if (Number.isFinite(values[index]) || isMissing(cell)) continue;
    const amount = amountIn(cell);
    const number = amount?.number ?? withoutCurrency(cell);
    unit ??= amount?.unit;
    const fits = !amount || (amount.unit.kind === unit?.kind && amount.unit.offset === unit.offset);
    values[index] = parsed(number, decimal) * (amount && unit ? amount.unit.factor / unit.factor : 1);
    if (fits && Number.isFinite(values[index])) continue;
    const remedy = !fits
      ? `The column is in ${unit?.name} elsewhere. Write it in that.`
      : isNumber(number)
        ? `The column has a decimal ${decimal} elsewhere. Write it the same way.`
        : "Write a plain number, or leave the cell blank.";
    throw new InputError(sheet.at(rows[index]), `"${cell}" in column ${column + 1} is not a number. ${remedy}`);
  }
  return { values, unit };
}
