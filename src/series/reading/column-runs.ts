// Finds the columns of a file that has a row for each day and a column for each period.

import { InputError, type Place } from "../../basics/errors.js";
import { groupBy } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import { plainName } from "../../files/sheet.js";
import { looksLikeTime } from "./dates.js";
import { usualPeriods } from "./day-rows.js";
import type { Layout } from "./layout.js";

export interface ColumnRun {
  /** What their names have in common, such as kWh. */
  readonly name: string;
  /** In the order of the day. */
  readonly columns: readonly number[];
}

const FIGURE = /\d+(:\d\d)*( ?[ap]m)?/gi;
const trimmed = (name: string) => name.replace(/^[\s_:.-]+|[\s_:.-]+$/g, "");

/** Runs of columns that are the periods of a day: their names differ only in a number or a time. */
export function columnRuns({ header, kinds }: Layout): ColumnRun[] {
  const figures = range(kinds.length).filter(
    (column) => kinds[column] === "number" || (kinds[column] === "blank" && /\d/.test(header[column])),
  );
  const alike = groupBy(figures, (column) =>
    header[column] && !/\d/.test(header[column]) ? column : trimmed(header[column].replace(FIGURE, "")),
  );
  return [...alike.values()]
    .flatMap((columns) => runsAmong(header, columns))
    .filter(({ columns }) => usualPeriods(columns.length));
}

/** A figure with few values, such as a meter's number, is part of a run's name. So is a count, where all names repeat. */
function runsAmong(header: readonly string[], columns: readonly number[]): ColumnRun[] {
  const figuresOf = (column: number) => header[column].match(FIGURE) ?? [];
  const counts = figuresOf(columns[0]).map(
    (_, place) => new Set(columns.map((column) => figuresOf(column)[place])).size,
  );
  const period = counts.findIndex((count) => count >= 12);
  const nameOf = (column: number) => {
    let place = 0;
    return trimmed(header[column].replace(FIGURE, (figure) => (period < 0 || counts[place++] >= 12 ? "" : figure)));
  };
  return [...groupBy(columns, nameOf)].flatMap(([name, own]) => {
    const distinct = new Set(own.map((column) => header[column])).size;
    const blocks = distinct >= 24 && own.length % distinct === 0 ? own.length / distinct : 1;
    if (blocks > 1)
      return range(blocks).map((block) => ({
        name: `${name} block ${block + 1}`.trim(),
        columns: own.slice(block * distinct, (block + 1) * distinct),
      }));
    const numberOf = (column: number) => Number(figuresOf(column)[period]);
    const numbered = distinct === own.length && own.every((column) => numberOf(column) > 0);
    return { name, columns: numbered ? own.toSorted((a, b) => numberOf(a) - numberOf(b)) : own };
  });
}

export function pickRun(
  { header }: Layout,
  runs: readonly ColumnRun[],
  wanted: string | undefined,
  namedAt: Place,
): ColumnRun {
  const [run, other] = runs.filter(({ name }) => wanted === undefined || plainName(wanted) === plainName(name));
  if (!run || other) {
    const own = header.findIndex((name) => plainName(name) === plainName(wanted ?? "\0"));
    const remedy =
      runs.length > 1
        ? `Say which with "column": ${runs.map(({ name }) => name).join(" or ")}.`
        : 'Leave "column" out.';
    const alone = own < 0 ? "" : ` To read "${wanted}" alone, as one value a day, write column: ${own + 1}.`;
    throw new InputError(
      namedAt,
      `This file has one row a day, and a column for each of its periods. ${remedy}${alone}`,
    );
  }
  const first = header[run.columns[0]];
  if (looksLikeTime(first) && !/^(0?0:|0?1:00(?! ?-)|12(:\d\d)? ?am|1 ?am|0?0 ?[-–])/i.test(first))
    throw new InputError(
      namedAt,
      `Its days start at ${first}, not at midnight. Save it with one row for each interval.`,
    );
  return run;
}
