// A CSV file or a worksheet, as rows of cells with their places.
import { InputError, type Place } from "../basics/errors.js";
import { range } from "../basics/numbers.js";
import { suggest } from "../basics/suggest.js";
import { dialectOf, eachRecord, splitter } from "./delimited.js";
import { asUtf8 } from "./text.js";
import { isWorkbook, readWorksheet } from "./workbook.js";

export type Cells = readonly string[];

/** A delimited file or a worksheet, as trimmed text cells. Blank rows and comments are left out. */
export interface Sheet {
  readonly file: string;
  /** Empty for a workbook, and for a single column. */
  readonly delimiter: string;
  readonly workbook?: {
    readonly sheet: string;
    /** What its serial days lack of those that count from 1900. */
    readonly daysBehind: number;
    /** A cell that is stored as a number. */
    numberAt(row: number, column: number): number | undefined;
  };
  readonly count: number;
  /** The comments above the first row. */
  readonly comments: readonly string[];
  /** Beyond the last row, no cells. */
  row(index: number): Cells;
  lineOf(row: number): number;
  at(row: number): Place;
}

export const firstRows = (sheet: Sheet, count: number): Cells[] => range(Math.min(count, sheet.count)).map(sheet.row);

export interface SheetOptions {
  readonly sheet?: string;
  readonly encoding?: string;
}

const MOST_LINES = 8_000_000;
/** Up to so many rows are kept as cells. */
const MOST_KEPT = 120_000;

const isContent = (cells: Cells) => cells.some(Boolean) && !/^(#(?!N\/A|[A-Z/0]+[!?]$)|\/\/|sep=)/.test(cells[0]);

/** A header may be written as a comment. Its index among those above the first row, or −1. */
const headerAmong = (comments: readonly Cells[], first: Cells) =>
  /\d/.test(first.join(""))
    ? comments.findLastIndex((cells) => cells.length > 1 && cells.length === first.length && cells[0].startsWith("#"))
    : -1;

const uncommented = (cells: Cells) =>
  cells[0]?.startsWith("#") && !isContent(cells) ? cells.with(0, cells[0].replace(/^#\s*/, "")) : cells;

export function parseSheet(bytes: Uint8Array, file: string, { sheet: worksheet, encoding }: SheetOptions = {}): Sheet {
  const sheet = isWorkbook(bytes)
    ? sheetOfWorkbook(bytes, file, worksheet)
    : sheetOfText(asUtf8(bytes, encoding, file), file);
  if (sheet.count === 0) throw new InputError({ file }, "This file is empty. It needs rows of values.");
  return sheet;
}

function sheetOfWorkbook(bytes: Uint8Array, file: string, worksheet: string | undefined): Sheet {
  const { name, daysBehind, rows: stored } = readWorksheet(bytes, file, worksheet);
  const all = stored.map((cells) => cells.map(String));
  const kept = range(all.length).filter((line) => isContent(all[line]));
  const header = kept.length > 0 ? headerAmong(all.slice(0, kept[0]), all[kept[0]]) : -1;
  const comments = all.slice(0, kept[0]).map((cells) => cells.join(" "));
  if (header >= 0) kept.unshift(header);
  const rows = kept.map((line) => uncommented(all[line]));
  const numberAt = (row: number, column: number) => {
    const cell = stored[kept[row]][column];
    return typeof cell === "number" ? cell : undefined;
  };
  return {
    file,
    delimiter: "",
    workbook: { sheet: name, daysBehind, numberAt },
    count: rows.length,
    comments,
    row: (index) => rows[index] ?? [],
    lineOf: (row) => kept[row] + 1,
    at: (row) => ({ file, line: kept[row] + 1, text: rows[row].join(" | ") }),
  };
}

const beginsPlainly = (byte: number) => (byte >= 48 && byte <= 57) || (byte >= 65 && byte <= 90);

function sheetOfText(text: Buffer, file: string): Sheet {
  if (text.subarray(0, Math.min(4096, text.indexOf(10) >>> 0)).includes(0))
    throw new InputError({ file }, "This is neither text nor an xlsx workbook. Save it as CSV or xlsx.");
  const dialect = dialectOf(text);
  const split = splitter(dialect);
  const textOf = (from: number, to: number) => text.toString("utf8", from, to);
  /** The first byte, the last and the line of each row. Pages that are never written take no memory. */
  const index = new Int32Array(3 * Math.min(text.length + 1, MOST_LINES + 1));
  const above: (readonly [from: number, to: number, line: number])[] = [];
  let count = 0;
  const keep = (from: number, to: number, line: number) => {
    index[3 * count] = from;
    index[3 * count + 1] = to;
    index[3 * count++ + 2] = line;
  };
  eachRecord(text, dialect, file, (from, to, line) => {
    if (line > MOST_LINES)
      throw new InputError({ file }, `It has more than ${MOST_LINES} lines. Keep only the dates you need.`);
    if (!beginsPlainly(text[text[from] === 34 ? from + 1 : from]) && !isContent(split(textOf(from, to)))) {
      if (count === 0) above.push([from, to, line]);
      return;
    }
    const header =
      count === 0
        ? headerAmong(
            above.map(([first, last]) => split(textOf(first, last))),
            split(textOf(from, to)),
          )
        : -1;
    if (header >= 0) keep(...above[header]);
    keep(from, to, line);
  });
  const recordOf = (row: number) => textOf(index[3 * row], index[3 * row + 1]);
  const kept = new Array<Cells | undefined>(Math.min(count, MOST_KEPT));
  let last = { row: -1, cells: [] as Cells };
  return {
    file,
    delimiter: dialect.delimiter,
    count,
    comments: above.map(([from, to]) => textOf(from, to)),
    row(row) {
      if (!(row >= 0 && row < count)) return [];
      if (row < MOST_KEPT) kept[row] ??= row === 0 ? uncommented(split(recordOf(row))) : split(recordOf(row));
      else if (row !== last.row) last = { row, cells: split(recordOf(row)) };
      return kept[row] ?? last.cells;
    },
    lineOf: (row) => index[3 * row + 2],
    at: (row) => ({ file, line: index[3 * row + 2], text: recordOf(row).split(/[\r\n]/)[0] }),
  };
}

export const plainName = (name: string): string => name.normalize("NFKC").trim().replace(/\s+/g, " ").toLowerCase();

/** Finds a column by its exact name or, failing that, whatever its case and spacing. A number counts columns from 1. */
export function columnIndex(header: Cells, name: string | number, namedAt: Place): number {
  const indices = (same: (cell: string) => boolean) => header.flatMap((cell, index) => (same(cell) ? [index] : []));
  if (typeof name === "number" && name <= header.length) return name - 1;
  const exact = indices((cell) => cell === name);
  const matches = exact.length > 0 ? exact : indices((cell) => plainName(cell) === plainName(String(name)));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw new InputError(
      namedAt,
      `${matches.length} columns are named "${name}". Give the number of one: ${matches.map((index) => index + 1).join(" or ")}.`,
    );
  const remedy = header.some(Boolean)
    ? suggest(String(name), header.filter(Boolean))
    : `It has no header, so give a number from 1 to ${header.length}.`;
  throw new InputError(namedAt, `The file has no column "${name}". ${remedy}`);
}
