import { DAY, HOUR } from "../../config/duration.js";
import { InputError, type Place } from "../../config/errors.js";
import { groupBy } from "../../config/memo.js";
import { range } from "../../config/numbers.js";
import { plainName } from "../../config/sheet.js";
import type { Clock } from "../clock.js";
import { instantsOf, type Stamp } from "../stamps.js";
import { looksLikeTime } from "./dates.js";
import type { Layout } from "./layout.js";
import type { Stamped } from "./spacing.js";

const PERIODS_A_DAY = [288, 144, 96, 48, 24];

/** The usual number of periods in a day that has up to this many, with the extra hour of autumn. */
export const usualPeriods = (most: number): number | undefined =>
  PERIODS_A_DAY.find((count) => most >= count && most <= count * (25 / 24));

export interface ColumnRun {
  /** What their names have in common, such as kWh. */
  readonly name: string;
  readonly columns: readonly number[];
}

/** Runs of columns that are the periods of a day: their names differ only in a number or a time. */
export function columnRuns({ header, kinds }: Layout): ColumnRun[] {
  const figures = range(kinds.length).filter(
    (column) => kinds[column] === "number" || (kinds[column] === "blank" && /\d/.test(header[column])),
  );
  const stem = (column: number) =>
    header[column] && !/\d/.test(header[column])
      ? `${column}`
      : header[column].replace(/\d+(:\d\d)*( ?[ap]m)?/gi, "").replace(/^[\s_:.-]+|[\s_:.-]+$/g, "");
  return [...groupBy(figures, stem)]
    .filter(([, columns]) => usualPeriods(columns.length))
    .map(([name, columns]) => ({ name, columns }));
}

export function pickRun(
  layout: Layout,
  runs: readonly ColumnRun[],
  wanted: string | undefined,
  namedAt: Place,
): ColumnRun {
  const matches = (run: ColumnRun) =>
    wanted === undefined ||
    [run.name, layout.header[run.columns[0]]].some((name) => plainName(wanted).split(/\s*\.\./)[0] === plainName(name));
  const [run, other] = runs.filter(matches);
  if (!run || other) {
    const remedy =
      runs.length > 1
        ? `Say which with "column": ${runs.map(({ name }) => name).join(" or ")}.`
        : 'Leave "column" out.';
    throw new InputError(namedAt, `This file has one row a day, and a column for each of its periods. ${remedy}`);
  }
  const first = layout.header[run.columns[0]];
  if (looksLikeTime(first) && !/^(0?0:|0?1:00(?! ?-)|12(:\d\d)? ?am|1 ?am)/i.test(first))
    throw new InputError(
      namedAt,
      `Its days start at ${first}, not at midnight. Save it with one row for each interval.`,
    );
  return run;
}

/** Periods counted from local midnight. A day on which the clocks change must have as many as it has time for. */
export function periodsOfDays(
  days: readonly { midnight: Stamp; values: readonly number[]; place: Place }[],
  usual: number,
  clock: Clock,
): Stamped {
  const step = DAY / usual;
  const stamps: Stamp[] = [];
  const values: number[] = [];
  const places: Place[] = [];
  for (const day of days) {
    const [start, end] = [0, DAY].map(
      (later) =>
        instantsOf({ ...day.midnight, wall: day.midnight.wall + later }, clock)[0] ??
        instantsOf({ wall: day.midnight.wall + later + HOUR }, clock)[0],
    );
    const count = (end - start) / step;
    const filled = day.values.filter((value) => !Number.isNaN(value));
    const own = count === usual ? day.values : filled;
    if (
      count === usual
        ? day.values.slice(usual).some((value) => !Number.isNaN(value))
        : filled.length !== count && filled.length > 0
    ) {
      const remedy =
        count === usual
          ? 'Give the series the "zone" whose clocks change that day.'
          : 'The file seems to ignore summer time: give the series a fixed "zone", such as UTC.';
      throw new InputError(
        day.place,
        `This day has ${filled.length} values, but time for ${count} on the series' clock. ${remedy}`,
      );
    }
    for (let period = 0; period < count; period++) {
      stamps.push({ wall: start + period * step, offset: 0 });
      values.push(own[period] ?? Number.NaN);
      places.push(day.place);
    }
  }
  return { stamps, values, at: (index) => places[index] };
}
