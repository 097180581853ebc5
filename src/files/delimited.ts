// Delimited text as records. A long file stays as its bytes, and a record is cut into cells when it is asked for.
import { InputError } from "../basics/errors.js";
import { groupBy } from "../basics/memo.js";
import { range } from "../basics/numbers.js";

const SAMPLE = 200;

/** Some rows from all through a file. */
export function sampleOf<T>(rows: ArrayLike<T>): T[] {
  const stride = Math.max(1, rows.length / SAMPLE);
  return range(Math.min(SAMPLE, rows.length)).map((index) => rows[Math.floor(index * stride)]);
}

export function commonest<T>(values: readonly T[]): T {
  const [[value]] = [...groupBy(values, (each) => each)].sort(([, a], [, b]) => b.length - a.length);
  return value;
}

/** All the lines of a short file. Of a long one, the first few, and some from all through it. */
function linesToJudgeBy(text: Buffer): string[] {
  const linesIn = (from: number, length: number) => text.toString("utf8", from, from + length).split(/\r*\n|\r/);
  if (text.length < 2 ** 20) return linesIn(0, text.length);
  const spread = range(100).flatMap((part) => linesIn(Math.floor((part / 100) * text.length), 8192).slice(1, -1));
  return [...linesIn(0, 8192).slice(0, -1), ...spread];
}

export interface Dialect {
  /** A space stands for any run of spaces. Empty for a single column. */
  readonly delimiter: string;
  /** Between spaces: whether a date and the time after it are one cell, as the header has them. */
  readonly joinsTimes?: boolean;
}

const ONE_NUMBER = /^\s*-?[\d.]+(,\d+)?\s*$/;
const SPACED_NUMBER = /^\s*-?\d{1,3}( \d{3})+([.,]\d+)?\s*$/;

/** The mark that cuts most lines into the same number of cells. A comma comes late, since it may be a decimal. */
export function dialectOf(text: Buffer): Dialect {
  const lines = linesToJudgeBy(text);
  const stated = /^"?sep=(.)/.exec(lines[0])?.[1];
  if (stated) return { delimiter: stated };
  const sample = sampleOf(lines.filter((line) => /\d/.test(line))).map((line) => line.replace(/"[^"]*"/g, '""'));
  const mostly = (holds: (line: string) => boolean) => sample.filter(holds).length > sample.length / 2;
  const found = ["\t", ";", "|", ","].find((mark) => mostly((line) => line.includes(mark)));
  const headed = lines.some((line) => line.includes(",") && /[a-z]/i.test(line));
  const isSpaced = mostly(
    (line) => /\S +[-+]?\d+([.,]\d+)?( |$)/.test(line) && !SPACED_NUMBER.test(line) && !/,\D|\D,/.test(line),
  );
  if (isSpaced && (found === undefined || (found === "," && !headed)))
    return { delimiter: " ", joinsTimes: joinsTimes(lines, sample) };
  if (found === undefined)
    return {
      delimiter: ["\t", ";", ","].find((mark) => sample.length <= 2 && lines.some((line) => line.includes(mark))) ?? "",
    };
  const oneColumn =
    found === "," &&
    lines.some((line) => line.trim() && !line.includes(",")) &&
    sample.filter((line) => ONE_NUMBER.test(line)).length >= sample.length - 2;
  return { delimiter: oneColumn && !headed ? "" : found };
}

function joinsTimes(lines: readonly string[], sample: readonly string[]): boolean {
  const width = commonest(sample.map((line) => betweenSpaces(line, false).length));
  const first = lines.findIndex((line) => /^\s*\d/.test(line) && betweenSpaces(line, false).length === width);
  const header = lines.slice(0, Math.max(0, first)).findLast((line) => /\p{L}/u.test(line)) ?? "";
  return betweenSpaces(header.replace(/^#/, ""), false).length !== width;
}

/** What stands in brackets belongs to the name before it. */
function betweenSpaces(line: string, joins: boolean): string[] {
  const cell = joins
    ? /"[^"]*"|\S+(?:(?<=\d) +\d\d?:\d\d\S*)?(?: [ap]m\b)?(?: +[[(][^\])]*[\])])?/gi
    : /"[^"]*"|\S+(?: [ap]m\b)?(?: +[[(][^\])]*[\])])?/gi;
  return (line.match(cell) ?? []).map((text) => text.replace(/^"(.*)"$/, "$1"));
}

/** Quotes are as in RFC 4180. One that does not open a cell is only a character. */
export function splitter({ delimiter, joinsTimes = false }: Dialect): (record: string) => string[] {
  if (delimiter === " ") return (record) => betweenSpaces(record.replace(/^\s*#\s*/, "#"), joinsTimes);
  const mark = `\\u{${(delimiter.codePointAt(0) ?? 0).toString(16)}}`;
  const field = new RegExp(` *(?:"((?:[^"]|"")*)" *|([^${mark}]*))(${mark}|$)`, "uy");
  return (record) => {
    if (!record.includes('"') || record.startsWith("#")) {
      const cells = record.replaceAll('"', "").split(delimiter || "\0");
      for (let at = 0; at < cells.length; at++) cells[at] = cells[at].trim();
      return cells;
    }
    const cells: string[] = [];
    field.lastIndex = 0;
    for (let match = field.exec(record); match; match = match[3] ? field.exec(record) : null)
      cells.push((match[1]?.replaceAll('""', '"') ?? match[2]).trim().replace(/^="(.*)"$/, "$1"));
    return cells;
  };
}

const [LF, CR, SPACE, QUOTE, HASH] = [10, 13, 32, 34, 35];

/** Visits each record with its bytes and its line. One that runs over several lines stands at the first of them. */
export function eachRecord(
  text: Buffer,
  { delimiter }: Dialect,
  file: string,
  visit: (from: number, to: number, line: number) => void,
): void {
  const mark = delimiter ? delimiter.charCodeAt(0) : -1;
  const { length } = text;
  for (let at = 0, line = 1; at < length; line++) {
    const from = at;
    const first = line;
    let opensCell = text[at] !== HASH;
    for (; at < length; at++) {
      const byte = text[at];
      if (byte === LF || byte === CR) break;
      if (byte === QUOTE && opensCell) {
        for (at++; text[at] !== QUOTE || text[at + 1] === QUOTE; at += text[at] === QUOTE ? 2 : 1) {
          if (text[at] === LF) line++;
          if (at >= length) throw unclosed(text, from, file, first);
        }
      }
      if (byte !== SPACE || byte === mark) opensCell = byte === mark && text[from] !== HASH;
    }
    visit(from, at, first);
    let next = at;
    while (text[next] === CR) next++;
    at = text[next] === LF ? next + 1 : at + 1;
  }
}

const unclosed = (text: Buffer, from: number, file: string, line: number) =>
  new InputError(
    { file, line, text: text.toString("utf8", from, from + 200).split(/[\r\n]/)[0] },
    "This cannot be read as CSV: a quote opens here, and is never closed. Check its quotes.",
  );
