import { parse } from "csv-parse/sync";
import { InputError, type Place } from "./errors.js";
import { suggest } from "./suggest.js";
import { decodeText } from "./text.js";

/** A delimited file with a header row, as text cells. */
export interface Sheet {
  readonly file: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  /** The place of a row; -1 is the header. */
  at(row: number): Place;
}

export function parseSheet(bytes: Uint8Array, file: string): Sheet {
  const lines = decodeText(bytes).split(/\r\n|\r|\n/);
  if (lines[0].includes("\0") || lines[0].startsWith("PK\x03"))
    throw new InputError({ file }, "This is not a text file. Save it as CSV.");
  const first = lines.findIndex((line) => /[^\s,;]/.test(line) && !/^(#|"?sep=)/.test(line));
  if (first < 0) throw new InputError({ file }, "This file is empty. It needs a header row and rows of values.");
  const unquoted = lines[first].replace(/"[^"]*"/g, "");
  const delimiter = ["\t", ";", ","].find((mark) => unquoted.includes(mark)) ?? ",";

  const rows: string[][] = [];
  const lineOf: number[] = [];
  const place = (line: number): Place => ({ file, line: line + 1, text: lines[line] });
  let line = first;
  for (const record of records(lines.slice(first).join("\n"), delimiter, (offset) => place(first + offset))) {
    if (record.some((cell) => cell !== "")) {
      rows.push(record);
      lineOf.push(line);
    }
    line += record.join("").split("\n").length;
  }
  const header = rows.shift() ?? [];
  const at = (row: number) => place(lineOf[row + 1]);
  const tooWide = rows.findIndex((row) => row.length > header.length && row.slice(header.length).some(Boolean));
  if (tooWide >= 0) {
    const remedy = "The header must be the first row, and a number with a comma in it needs quotes.";
    throw new InputError(
      at(tooWide),
      `This row has ${rows[tooWide].length} cells, but the header has ${header.length}. ${remedy}`,
    );
  }
  return { file, header, rows, at };
}

function records(text: string, delimiter: string, place: (line: number) => Place): string[][] {
  try {
    return parse(text, { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, trim: true });
  } catch (error) {
    const { lines = 1, message } = error as Error & { lines?: number };
    throw new InputError(place(lines - 1), `This cannot be read as CSV: ${message}. Check its quotes.`);
  }
}

const plainName = (name: string) => name.normalize().trim().replace(/\s+/g, " ").toLowerCase();

/** Finds a column by its exact name or, failing that, whatever its case and spacing. */
export function columnIndex({ header, at }: Sheet, name: string, namedAt: Place): number {
  const indices = (same: (cell: string) => boolean) => header.flatMap((cell, index) => (same(cell) ? [index] : []));
  const exact = indices((cell) => cell === name);
  const matches = exact.length > 0 ? exact : indices((cell) => plainName(cell) === plainName(name));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw new InputError(at(-1), `${matches.length} columns are named "${name}". Rename all but one.`);
  throw new InputError(namedAt, `The file has no column "${name}". ${suggest(name, header)}`);
}

const POINT_DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const COMMA_DECIMAL = /^[+-]?\d+(,\d+)?(e[+-]?\d+)?$/i;
const COULD_BE_THOUSANDS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** A column's numbers, with NaN for blank cells. Decimal commas are taken only where some cell proves them. */
export function numberColumn(sheet: Sheet, column: number): Float64Array {
  const cells = sheet.rows.map((row) => (row[column] ?? "").replace("−", "-"));
  const commas = cells.some((cell) => cell.includes(",") && COMMA_DECIMAL.test(cell) && !COULD_BE_THOUSANDS.test(cell));
  return Float64Array.from(cells, (cell, row) => {
    if (cell === "") return Number.NaN;
    const value = (commas ? COMMA_DECIMAL : POINT_DECIMAL).test(cell) ? Number(cell.replace(",", ".")) : Number.NaN;
    if (Number.isFinite(value)) return value;
    const remedy = "Write plain numbers such as 1234.5, with no units or thousands separators.";
    throw new InputError(sheet.at(row), `"${cell}" in column "${sheet.header[column]}" is not a number. ${remedy}`);
  });
}
