import { DAY, HOUR, MINUTE } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { remember } from "../../basics/memo.js";
import { range } from "../../basics/numbers.js";
import { commonest, sampleOf } from "../../files/sheet.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Stamp } from "../stamps.js";
import { type DateOrder, dateIn, HOUR_RANGE, splitStamp, stampOfNumber, type Written } from "./dates.js";
import { clockIn, wordsIn } from "./headings.js";
import type { Layout } from "./layout.js";
import { timesOfDay } from "./periods.js";

export type Position = "start" | "middle" | "end";

export interface Times {
  /** One for each row. */
  readonly stamps: readonly Stamp[];
  /** The columns that they come from. */
  readonly columns: readonly number[];
  /** Where the file itself says what its stamps mark. */
  readonly position?: Position;
  /** Of rows that number the periods of a day: which period each is, from 0. Their stamps are midnights. */
  readonly periods?: readonly number[];
  readonly order?: DateOrder;
  /** A name in the header, such as CET, which does not say whether the clocks change. */
  readonly clockName?: string;
}

const TIME_NAME = /time|date|stamp|zeit|datum|fecha|^data$|tijd|epoch|^start|^utc$/i;
export const END_NAME = /\bend(ing|e|s)?\b|\bto\b|\bbis\b|\bfine?\b|\buntil\b|^he$/i;
export const START_NAME = /start|begin|\bfrom\b|\bvon\b|\bd[eé]but\b/i;
const PARTS = [/^(year|yr|jahr|a[nñ]n?[oé]e?)$/i, /^(month|mo|monat|mes|mois)$/i, /^(day|dy|tag|d[ií]a|jour)$/i];

/** The time of each row, or nothing if the file has none. `values` are the columns that are known not to be times. */
export function timesOf(
  layout: Layout,
  rows: readonly number[],
  values: readonly number[],
  { date_order: stated, start, step }: SeriesSpec,
): Times | undefined {
  const { sheet, header, kinds } = layout;
  const cell = (row: number, column: number) => sheet.rows[row][column] ?? "";
  const where = (test: (column: number) => boolean) =>
    range(kinds.length).filter((column) => !values.includes(column) && test(column));
  const numbered = (name: RegExp) => where((column) => kinds[column] === "number" && name.test(header[column]));
  const startFirst = (columns: number[]) =>
    columns.find((column) => START_NAME.test(wordsIn(header[column]))) ??
    columns.find((column) => !END_NAME.test(wordsIn(header[column]))) ??
    columns[0];

  const parts = PARTS.map((name) => numbered(name)[0]);
  const compact = numbered(TIME_NAME).filter((column) =>
    sampleOf(rows).every((row) => COMPACT.test(cell(row, column))),
  );
  const dates = [...where((column) => kinds[column] === "date"), ...compact];
  const serial = startFirst(
    where(
      (column) =>
        kinds[column] === "number" &&
        (TIME_NAME.test(header[column]) || (column === 0 && !header[0])) &&
        sampleOf(rows).every((row) => stampOfNumber(Number(cell(row, column).replace(",", ".")))),
    ),
  );
  const date = startFirst(dates);
  const byParts = parts.every((part) => part !== undefined);
  const times = where((column) => kinds[column] === "time");
  if (date === undefined && !byParts && serial === undefined) {
    const [unread] = [
      ...times,
      ...where(
        (column) =>
          kinds[column] === "text" &&
          /\d[-/.:]\d|\d{6}/.test(cell(rows[0], column)) &&
          cell(rows[0], column) !== cell(rows[rows.length - 1], column),
      ),
    ];
    if (unread !== undefined && !(start && step))
      throw new InputError(
        sheet.at(rows[0]),
        `"${cell(rows[0], unread)}" is not a full date and time. Write it like 2025-01-31 06:00, or give "start" and "step".`,
      );
    return undefined;
  }

  const hasTime = date !== undefined && sampleOf(rows).some((row) => splitStamp(expanded(cell(row, date)))?.time);
  const [time, zone] = [hasTime ? undefined : startFirst(times), where((column) => kinds[column] === "zone")[0]];
  const columns = [...(date !== undefined ? [date] : byParts ? parts : [serial]), time, zone].filter(
    (column) => column !== undefined,
  );
  const dateText = (row: number) => {
    if (date !== undefined) return expanded(cell(row, date));
    if (byParts) return parts.map((part) => cell(row, part)).join("-");
    const stamp = stampOfNumber(Number(cell(row, serial).replace(",", ".")));
    return stamp
      ? `${new Date(stamp.wall)
          .toISOString()
          .slice(0, 19)
          .replace("T00:00:00", stamp.offset === 0 ? "T00:00:00" : "")}${stamp.offset === 0 ? "Z" : ""}`
      : cell(row, serial);
  };
  let lastDate = "";
  const texts = rows.map((row) => {
    lastDate = dateText(row) || (time === undefined ? "" : lastDate);
    const day = time === undefined ? lastDate : lastDate.replace(/[ T]0?0:00(:00)?$/, "");
    return `${day}${time === undefined ? "" : ` ${cell(row, time).replace(HOUR_RANGE, "$1:00")}`}${zone === undefined ? "" : ` ${cell(row, zone)}`}`;
  });
  const { stamps, ranged, order, late } = parseAll(layout, rows, texts, stated);

  const named = (some: readonly number[]) => some.map((column) => wordsIn(header[column])).join(" ");
  const clock = clockIn(columns.map((column) => layout.headings[column]).join(" "));
  const zoned =
    typeof clock === "number" ? stamps.map(({ wall, offset = clock * MINUTE }) => ({ wall, offset })) : stamps;
  const hourRanges = time !== undefined && HOUR_RANGE.test(cell(rows[0], time));
  const position =
    ranged || hourRanges || START_NAME.test(named(columns))
      ? "start"
      : END_NAME.test(named(columns)) || late
        ? "end"
        : undefined;
  const found = {
    stamps: zoned,
    columns,
    position,
    order,
    clockName: typeof clock === "string" && stamps[0].offset === undefined ? clock : undefined,
  } as const;

  const sharingDates = rows.length > new Set(texts).size && stamps.every(({ wall }) => wall % DAY === 0);
  const ofDay =
    sharingDates &&
    timesOfDay(
      layout,
      rows,
      where((column) => kinds[column] === "number" && !columns.includes(column)),
    );
  if (!ofDay) return found;
  const all = [...columns, ...ofDay.columns];
  if ("periods" in ofDay) return { ...found, columns: all, position: undefined, periods: ofDay.periods };
  const clocked = zoned.map((stamp, index) => ({ ...stamp, wall: stamp.wall + ofDay.times[index] }));
  return { ...found, stamps: clocked, columns: all, position: END_NAME.test(named(ofDay.columns)) ? "end" : position };
}

/** YYYYMMDD with the hour, and perhaps minutes and seconds, run together. */
const COMPACT = /^((?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d)([0-2]\d(?:\d\d){0,2})?$/;
const expanded = (cell: string) =>
  cell.replace(COMPACT, (_, date, time) => (time ? `${date} ${time.padEnd(4, "0")}` : date));

function parseAll({ sheet }: Layout, rows: readonly number[], texts: readonly string[], stated: DateOrder | undefined) {
  // In "06:00-07:00" the dash starts an offset only if what follows stays much the same from row to row.
  const endings = new Set(texts.slice(0, 50).map((text) => /:\d\d-(\d\d?:\d\d)(:\d\d)?$/.exec(text)?.[1]));
  const dashMeansRange = endings.size > 2 || (endings.size === texts.length && texts.length > 1);
  const written = texts.map((text, index): Written => {
    const split = splitStamp(text, dashMeansRange);
    if (!split)
      throw new InputError(
        sheet.at(rows[index]),
        `"${text}" is not a date and time that Cogent can read. Correct it, for example to 2025-01-31 06:00.`,
      );
    return split;
  });

  const dates = [...new Set(written.map(({ date }) => date))];
  const readings = (stated ? [stated] : (["day_first", "month_first"] as const)).map((order) => ({
    order,
    walls: dates.map((date) => dateIn(date, order)),
  }));
  const valid = readings.filter(({ walls }) => !walls.some(Number.isNaN));
  if (valid.length === 0) {
    const index = written.findIndex(
      ({ date }) => date === dates[Math.max(...readings.map(({ walls }) => walls.findIndex(Number.isNaN)))],
    );
    throw new InputError(
      sheet.at(rows[index]),
      `"${texts[index]}" is no date${stated ? ` with date_order: ${stated}` : ", read in the order of the others"}. Correct it.`,
    );
  }
  const differ = valid.length > 1 && valid[0].walls.some((wall, index) => wall !== valid[1].walls[index]);
  // Hours within days settle it where one order makes the days follow each other. Daily rows could be monthly ones.
  const daily = ({ walls }: (typeof valid)[number]) =>
    walls.length > 1 &&
    dates.length < texts.length &&
    commonest(walls.slice(1).map((wall, index) => Math.abs(wall - walls[index]))) === DAY;
  const chosen = differ ? valid.filter(daily) : valid.slice(0, 1);
  if (chosen.length !== 1)
    throw new InputError(
      sheet.at(rows[0]),
      `The dates, such as "${dates[0]}", could have the day or the month first. Say which with date_order: day_first or date_order: month_first.`,
    );

  const [{ order, walls }] = chosen;
  const midnights = new Map(dates.map((date, index) => [date, walls[index]]));
  // Some files end a day with 00:00 on its own date, which then stands beside the evening.
  const times = written.map(({ date, time = 0 }, index) =>
    time === 0 &&
    [written[index - 1], written[index + 1]].some((other) => other?.date === date && Number(other.time) > 18 * HOUR)
      ? DAY
      : time,
  );
  const stamps = written.map(({ date, offset }, index) => ({
    wall: remember(midnights, date, () => 0) + times[index],
    offset,
  }));
  return {
    stamps,
    ranged: written[0].ranged,
    order: /^\d\d?\D\d\d?\D/.test(dates[0]) ? order : undefined,
    late: times.includes(DAY),
  };
}
