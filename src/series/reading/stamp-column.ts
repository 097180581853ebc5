// Reads the date and time of every row. Most dates and times of day repeat, and each is worked out once.
import { DAY, HOUR, MINUTE } from "../../basics/duration.js";
import type { Place } from "../../basics/errors.js";
import { InputError } from "../../basics/errors.js";
import { remember } from "../../basics/memo.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import { commonest } from "../../files/delimited.js";
import type { Sheet } from "../../files/sheet.js";
import type { DateOrder, Written } from "./dates.js";
import { dateIn, splitStamp } from "./dates.js";
import type { Stamps } from "./stamped.js";

export interface StampColumn extends Stamps {
  /** Whether its cells are ranges, of which the start was taken. */
  readonly isRanged: boolean;
  /** Whether some day ends at 24:00. */
  readonly isLate: boolean;
  readonly order?: DateOrder;
}

const MOST_KNOWN = 100_000;

/** Each row's date, as an index into the distinct ones, its time of day and its offset. */
function split(sheet: Sheet, rows: Int32Array, textOf: (row: number) => string) {
  // In "06:00-07:00" the dash starts an offset only if what follows stays much the same from row to row.
  const firstTexts = Array.from(rows.subarray(0, 50), textOf);
  const endings = new Set(firstTexts.map((text) => /:\d\d-(\d\d?:\d\d)(:\d\d)?$/.exec(text)?.[1]));
  const dashMeansRange = endings.size > 2 || (endings.size === rows.length && rows.length > 1);

  const [dateOfRow, times, offsets] = [
    new Int32Array(rows.length),
    new Int32Array(rows.length),
    new Float32Array(rows.length),
  ];
  const [dates, heads, tails] = [new Map<string, number>(), new Map<string, number>(), new Map<string, Written>()];
  for (let index = 0; index < rows.length; index++) {
    const text = textOf(rows[index]);
    const cut = text.search(/[ T]\d\d?:/);
    const [head, tail] = cut > 0 ? [text.slice(0, cut), text.slice(cut)] : [text, ""];
    let [date, written] = [heads.get(head), cut > 0 ? tails.get(tail) : undefined];
    if (date === undefined || !written) {
      written = splitStamp(text, dashMeansRange);
      if (!written)
        throw new InputError(
          sheet.at(rows[index]),
          `"${text}" is not a date and time that Cogent can read. Correct it, for example to 2025-01-31 06:00.`,
        );
      date = remember(dates, written.date, () => dates.size);
      if (cut > 0 && tails.size < MOST_KNOWN) tails.set(tail, written);
      if (cut > 0) heads.set(head, date);
    }
    dateOfRow[index] = date;
    times[index] = written.time ?? 0;
    offsets[index] = (written.offset ?? Number.NaN) / MINUTE;
  }
  return {
    dates: [...dates.keys()],
    dateOfRow,
    times,
    offsets,
    isRanged: splitStamp(firstTexts[0], dashMeansRange)?.ranged ?? false,
  };
}

/** Midnight on each of these dates, in the one order that they allow. */
export function midnightsOf(
  dates: readonly string[],
  stated: DateOrder | undefined,
  placeOf: (date: number) => Place,
  isLikely: (walls: readonly number[]) => boolean,
): { order: DateOrder; walls: number[] } {
  const readings = (stated ? [stated] : (["day_first", "month_first"] as const)).map((order) => ({
    order,
    walls: dates.map((date) => dateIn(date, order)),
  }));
  const valid = readings.filter(({ walls }) => !walls.some(Number.isNaN));
  if (valid.length === 0) {
    const date = Math.max(...readings.map(({ walls }) => walls.findIndex(Number.isNaN)));
    const trouble = `"${dates[date]}" is no date${stated ? ` with date_order: ${stated}` : ", read in the order of the others"}.`;
    const others = ["day_first", "month_first", "year_first"].filter((order) =>
      stated ? order !== stated : order === "year_first",
    );
    throw new AmbiguousInput(placeOf(date), trouble, {
      tries: others.map((order) => ({ date_order: order })),
      otherwise: "Correct it.",
    });
  }
  const differ = valid.length > 1 && valid[0].walls.some((wall, index) => wall !== valid[1].walls[index]);
  const chosen = differ ? valid.filter(({ walls }) => isLikely(walls)) : valid.slice(0, 1);
  if (chosen.length === 1) return chosen[0];
  throw new AmbiguousInput(placeOf(0), `The dates, such as "${dates[0]}", could have the day or the month first.`, {
    tries: [{ date_order: "day_first" }, { date_order: "month_first" }],
  });
}

export function stampColumn(
  sheet: Sheet,
  rows: Int32Array,
  textOf: (row: number) => string,
  stated?: DateOrder,
): StampColumn {
  const { dates, dateOfRow, times, offsets, isRanged } = split(sheet, rows, textOf);
  // Hours within days settle it where one order makes the days follow each other. Daily rows could be monthly ones.
  const followDaily = (walls: readonly number[]) =>
    walls.length > 1 &&
    dates.length < rows.length &&
    commonest(walls.slice(1).map((wall, index) => Math.abs(wall - walls[index]))) === DAY;
  const { order, walls: midnights } = midnightsOf(
    dates,
    stated,
    (date) => sheet.at(rows[dateOfRow.indexOf(date)]),
    followDaily,
  );
  const isEvening = (index: number, date: number) => dateOfRow[index] === date && times[index] > 18 * HOUR;
  const walls = new Float64Array(rows.length);
  let isLate = false;
  for (let index = 0; index < rows.length; index++) {
    const date = dateOfRow[index];
    // Some files end a day with 00:00 on its own date, which then stands beside the evening.
    const time =
      times[index] === 0 && (isEvening(index - 1, date) || isEvening(index + 1, date)) && !isMorning(index, date)
        ? DAY
        : times[index];
    walls[index] = midnights[date] + time;
    isLate ||= time === DAY;
  }
  return {
    walls,
    offsets,
    isRanged,
    isLate,
    order:
      /^\d\d?\D\d\d?\D/.test(dates[0]) &&
      dates.some((date) => dateIn(date, "day_first") !== dateIn(date, "month_first"))
        ? order
        : undefined,
  };

  /** Where two downloads overlap, a day's end is followed by its own beginning. */
  function isMorning(index: number, date: number): boolean {
    return [index - 1, index + 1].some(
      (other) => dateOfRow[other] === date && times[other] > 0 && times[other] <= 6 * HOUR,
    );
  }
}
