// The values in one column of a table of cases. A formatted number is read only where its format fits the key.

import type { AnySchemaObject } from "ajv";
import { InputError } from "../../../basics/errors.js";
import { tidy } from "../../../basics/numbers.js";
import { type Path, parsePath, showPath, valueAt } from "../../../basics/tree.js";
import { canMean, isCurrency } from "../../../files/currency.js";
import { type FormattedNumber, formattedNumber } from "../../../files/formatted-number.js";
import { type Decimal, isNumber, numberColumn, parsed, provenBy } from "../../../files/number-cells.js";
import { formsAt } from "../../../files/schema-paths.js";
import { generatedSchema } from "../../../files/schemas.js";
import { plainName, type Sheet } from "../../../files/sheet.js";
import type { Source } from "../../../files/yaml.js";

/** A value, or why the cell has none. */
type TypedCell = string | number | boolean | InputError;

/** Keys whose numbers are never money. Others may be: a schedule's `value` can be a price. */
const NEVER_MONEY =
  /\.(size|units|area|age|life|load|efficiency|yield|loss|degradation|min|max|rate|share|times|yearly_change|\w+_rate|years|project_life|above_kwh?)$|\.(outputs|impacts)\./;
/** Keys whose numbers are never shares. */
const NEVER_SHARES = /\.((size|units|area)(\.min|\.max)?|age|life|load|(capex|replacement|upkeep|fee)\.\w+)$/;
/** Shares that can be negative. Elsewhere, +10 % or -10 % is meant as a change. */
const SIGNED_SHARES = /(yearly_change|rate|coefficient)$/;
/** Currencies that have a decimal point wherever their symbol leads. */
const WITH_A_POINT = /^(USD|GBP|AUD|CAD|NZD|SGD|HKD)$/;

interface Column {
  readonly sheet: Sheet;
  readonly path: Path;
  readonly variants: readonly Source[];
  readonly currency?: string;
}

/** The unit that a key's money is per, where the scenario leaves no doubt. */
function perOf({ sheet, path, variants }: Column): string | undefined {
  const [, named] = /\.per_(\w+)(?:\.value)?$/.exec(showPath(path)) ?? [];
  const isPrice = /\.price(\.value)?$/.test(showPath(path));
  const quantity = path.at(-1) === "value" ? path.slice(0, -1) : path;
  if (sheet.row(0).includes(showPath([...quantity, "per"]))) return undefined;
  const stated = variants.map(({ value }) => valueAt(value, [...quantity, "per"]) ?? named ?? (isPrice ? "kWh" : ""));
  return new Set(stated).size === 1 && stated[0] ? String(stated[0]) : undefined;
}

/** What stands beside the digits, as in `$5 USD`. */
const marksOf = ({ prefix, suffix }: FormattedNumber) => `${prefix} ${suffix}`.split(/\s+/).filter(Boolean);

/** Why this format does not fit the key; nothing, if it does. */
function misfit(number: FormattedNumber, column: Column): string | undefined {
  const [{ sign, per }, { currency }, marks] = [number, column, marksOf(number)];
  const dotted = showPath(column.path).replace(/\.value$/, "");
  if (marks.join() === "%" && !per)
    return NEVER_SHARES.test(dotted) || (sign && !SIGNED_SHARES.test(dotted))
      ? "is in per cent, but a cell takes the place of the value and does not scale it. Write the new value."
      : undefined;
  const expected = NEVER_MONEY.test(dotted) ? undefined : perOf(column);
  const remedy = `Write a plain number, in ${expected ? `${currency ?? "money"} per ${expected}` : "the unit of that key"}.`;
  const foreign = marks.filter((mark) => currency === undefined || !canMean(mark, currency));
  const unknown = foreign.filter((mark) => !isCurrency(mark));
  if (unknown.length > 0) return `has "${unknown.join(" ")}" beside its number. ${remedy}`;
  if (marks.length > 0 && NEVER_MONEY.test(dotted)) return `is money, which that key is not. ${remedy}`;
  if (foreign.length > 0) return `is not in ${currency}, and Cogent converts no currency. ${remedy}`;
  return per && plainName(per) !== plainName(expected ?? "") ? `is per ${per}. ${remedy}` : undefined;
}

/** The one convention that these cells prove. A number that a workbook stores as such proves none. */
function decimalProvenIn(sheet: Sheet, rows: readonly number[], columns: readonly number[]): Decimal | undefined {
  const texts = rows.flatMap((row) =>
    columns.flatMap((at) => (sheet.workbook?.numberAt(row, at) === undefined ? (sheet.row(row)[at] ?? []) : [])),
  );
  const proven = new Set(texts.flatMap((cell) => provenBy(formattedNumber(cell)?.digits ?? "") ?? []));
  return proven.size === 1 ? [...proven][0] : undefined;
}

/** Whether a comma without quotes has cut an amount in two, and its end has landed in a note. */
function isCut(sheet: Sheet, row: number, column: number): boolean {
  const [cell, next = ""] = sheet.row(row).slice(column);
  const whole = formattedNumber(`${cell},${next}`);
  const isLost = /^note/i.test(sheet.row(0)[column + 1] ?? "") || sheet.row(row).length > sheet.row(0).length;
  if (sheet.delimiter !== "," || !isLost || !whole || !/^\d{1,3}(?!\d)/.test(next) || /[.,]/.test(cell)) return false;
  const marks = marksOf(whole);
  const isAmount = marks.length > 0 && marks.every((mark) => mark === "%" || isCurrency(mark));
  return isAmount && !sheet.at(row).text?.includes(`"${cell}"`);
}

/** A name may hold digits, as does `usd2025`. One that is misspelt is left for the scenario to refuse. */
function isSeriesName(cell: string, variants: readonly Source[], currency = ""): boolean {
  if (variants.some(({ value }) => valueAt(value, ["series", cell]) !== undefined)) return true;
  const [, word] = /^(\p{L}+)[\p{L}\d_-]*$/u.exec(cell) ?? [];
  return word !== undefined && !isCurrency(word) && !canMean(word, currency);
}

/** One for each of the rows. Where the scenario names no currency, the column must keep to its first. */
export function typedColumn(
  sheet: Sheet,
  rows: readonly number[],
  index: number,
  variants: readonly Source[],
  stated?: Decimal,
): TypedCell[] {
  const dotted = sheet.row(0)[index];
  const path = variants.map(({ value }) => parsePath(value, dotted)).reduce((a, b) => (b.length < a.length ? b : a));
  const isText = /\.(file|sheet|where\..*)$/.test(dotted);
  const takesNumber = formsAt(generatedSchema("scenario") as AnySchemaObject, path).some(({ type }) =>
    /^(number|integer)$/.test(type),
  );
  const named = variants.map(({ value }) => valueAt(value, ["currency"])).find((name) => typeof name === "string");
  const takesFormats = takesNumber && !isText && !/\.column$/.test(dotted);
  const cells = rows.map((row) => sheet.row(row)[index] ?? "");
  const formatted = cells.map((cell) =>
    takesFormats && !isNumber(cell) && !isSeriesName(cell, variants, named) ? formattedNumber(cell) : undefined,
  );
  const marks = formatted.flatMap((number) => (number ? marksOf(number) : []));
  const column = { sheet, path, variants, currency: named ?? marks.find(isCurrency) };

  const decimal = stated ?? decimalProvenIn(sheet, rows, [index]);
  const plainRows = Int32Array.from(rows.filter((_, at) => !isText && isNumber(cells[at])));
  const { values } = numberColumn(sheet, plainRows, index, decimal);
  const plain = new Map([...plainRows].map((row, at) => [row, values[at]]));
  const pathColumns = sheet.row(0).flatMap((heading, at) => (heading.includes(".") ? at : []));
  const elsewhere = decimalProvenIn(sheet, rows, pathColumns);

  return rows.map((row, at) => {
    const [cell, number] = [cells[at], formatted[at]];
    const refuse = (why: string) => new InputError(sheet.at(row), `"${cell}" under ${dotted} ${why}`);
    if (/^#(N\/A|[A-Z/0]+[!?])$/.test(cell))
      return refuse("is a formula's error. Mend the formula, or clear the cell.");
    if (takesNumber && isCut(sheet, row, index))
      return refuse("seems to run on into the next cell. Put the whole amount in quotes.");
    if (!number) return plain.get(row) ?? (/^(true|false)$/i.test(cell) ? cell.toLowerCase() === "true" : cell);
    const why = misfit(number, column);
    if (why) return refuse(why);
    const { sign, digits, prefix, suffix } = number;
    const isPlainlyPoint =
      !/[.,]/.test(digits) || (prefix && WITH_A_POINT.test(named ?? "") && sheet.delimiter !== ";");
    const own = provenBy(digits) ?? decimal ?? elsewhere ?? (isPlainlyPoint ? "point" : undefined);
    if (!own)
      return refuse(
        "could have a decimal mark or a thousands separator. Say which, as in cases: { file: …, decimal: point }.",
      );
    return tidy(((sign === "-" ? -1 : 1) * parsed(digits, own)) / (suffix === "%" || prefix === "%" ? 100 : 1));
  });
}
