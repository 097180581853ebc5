// A CSV file or a worksheet, as rows of cells with their places.

import { createRequire } from "node:module";
import { InputError, type Place } from "../basics/errors.js";
import { groupBy } from "../basics/memo.js";
import { suggest } from "../basics/suggest.js";
import { decodeText } from "./text.js";
import { isWorkbook, workbookRows } from "./workbook.js";

export type Cells = readonly string[];

/** A delimited file or a worksheet, as trimmed text cells. Blank rows and comments are left out. */
export interface Sheet {
  readonly file: string;
  /** Empty for a workbook, and for a single column. */
  readonly delimiter: string;
  readonly workbook: boolean;
  readonly rows: readonly Cells[];
  at(row: number): Place;
}

const MOST_LINES = 8_000_000;
const SAMPLE = 200;

/** Some rows from all through a file. */
export function sampleOf<T>(rows: readonly T[]): T[] {
  const stride = Math.max(1, rows.length / SAMPLE);
  return Array.from({ length: Math.min(SAMPLE, rows.length) }, (_, index) => rows[Math.floor(index * stride)]);
}

export function commonest<T>(values: readonly T[]): T {
  const [[value]] = [...groupBy(values, (each) => each)].sort(([, a], [, b]) => b.length - a.length);
  return value;
}

/** The mark that cuts most lines into the same number of cells. A comma comes last, since it may be a decimal. */
function delimiterOf(lines: readonly string[]): string {
  const stated = /^"?sep=(.)/.exec(lines[0])?.[1];
  if (stated) return stated;
  const sample = sampleOf(lines.filter((line) => /\d/.test(line))).map((line) => line.replace(/"[^"]*"/g, '""'));
  const found = ["\t", ";", "|", ","].find(
    (mark) => sample.filter((line) => line.includes(mark)).length > sample.length / 2,
  );
  const decimals = (line: string) => /^\s*-?[\d.]+(,\d+)?\s*$/.test(line);
  const oneColumn =
    found === "," &&
    lines.some((line) => line.trim() && !line.includes(",")) &&
    sample.filter(decimals).length >= sample.length - 2;
  const headed = lines.some((line) => line.includes(",") && /[a-z]/i.test(line));
  if (found === undefined)
    return ["\t", ";", ","].find((mark) => sample.length <= 2 && lines.some((line) => line.includes(mark))) ?? "";
  return oneColumn && !headed ? "" : found;
}

export interface Opening {
  readonly sheet?: string;
  readonly encoding?: string;
}

export function parseSheet(bytes: Uint8Array, file: string, { sheet: worksheet, encoding }: Opening = {}): Sheet {
  const workbook = isWorkbook(bytes);
  const lines = workbook ? [] : decodeText(bytes, encoding, file).split(/\r*\n|\r/);
  if (lines[0]?.includes("\0"))
    throw new InputError({ file }, "This is neither text nor an xlsx workbook. Save it as CSV or xlsx.");
  if (lines.length > MOST_LINES)
    throw new InputError({ file }, `It has more than ${MOST_LINES} lines. Keep only the dates you need.`);
  const delimiter = workbook ? "" : delimiterOf(lines);
  const all = workbook ? workbookRows(bytes, file, worksheet) : records(lines, delimiter, file);

  const lineOf = all.flatMap((cells, line) =>
    cells.some(Boolean) && !/^(#(?!N\/A|[A-Z/0]+[!?]$)|\/\/|sep=)/.test(cells[0]) ? line : [],
  );
  // A header may be written as a comment.
  const commented = all.findLastIndex(
    (cells, line) =>
      line < lineOf[0] && cells.length > 1 && cells.length === all[lineOf[0]].length && /^#/.test(cells[0]),
  );
  if (commented >= 0 && /\d/.test(all[lineOf[0]].join(""))) {
    all[commented][0] = all[commented][0].replace(/^#\s*/, "");
    lineOf.unshift(commented);
  }
  if (lineOf.length === 0) throw new InputError({ file }, "This file is empty. It needs rows of values.");
  const at = (row: number) => ({
    file,
    line: lineOf[row] + 1,
    text: lines[lineOf[row]] ?? all[lineOf[row]].join(" | "),
  });
  return { file, delimiter, workbook, rows: lineOf.map((line) => all[line]), at };
}

/** One record for each line. A record that runs over several lines stands at the first of them. */
function records(lines: readonly string[], delimiter: string, file: string): string[][] {
  const tidy = (cell: string) => cell.trim().replace(/^="(.*)"$/, "$1");
  // Splitting is several times faster than parsing, and the same where there are no quotes.
  if (!lines.some((line) => line.includes('"')))
    return lines.map((line) => (delimiter ? line.split(delimiter).map((cell) => cell.trim()) : [line.trim()]));
  const { parse } = createRequire(import.meta.url)("csv-parse/sync") as typeof import("csv-parse/sync");
  const uncommented = lines.map((line) => (line.startsWith("#") ? line.replaceAll('"', "") : line));
  try {
    const options = {
      delimiter: delimiter || "\0",
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
    };
    const parsed: string[][] = parse(uncommented.join("\n"), options);
    return parsed.flatMap((cells) => [
      cells.map(tidy),
      ...cells
        .join("")
        .split("\n")
        .slice(1)
        .map(() => []),
    ]);
  } catch (error) {
    const { lines: line = 1, message } = error as Error & { lines?: number };
    throw new InputError(
      { file, line, text: lines[line - 1] },
      `This cannot be read as CSV: ${message}. Check its quotes.`,
    );
  }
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
