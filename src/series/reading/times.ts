import { DAY, HOUR, MINUTE } from "../../config/duration.js";
import { InputError } from "../../config/errors.js";
import { remember } from "../../config/memo.js";
import { extent, range } from "../../config/numbers.js";
import { commonest, sampleOf } from "../../config/sheet.js";
import type { Stamp } from "../stamps.js";
import { type DateOrder, dateIn, splitStamp, stampOfNumber, type Written } from "./dates.js";
import type { Layout } from "./layout.js";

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
}

const TIME_NAME = /time|date|stamp|zeit|datum|fecha|^data$|tijd|epoch|^start|^utc$/i;
const END_NAME = /\bend(ing|e|s)?\b|_end|\bto\b|\bbis\b|\bfine?\b|\buntil\b|^he$/i;
const START_NAME = /start|begin|\bfrom\b|\bvon\b|\bd[eé]but\b/i;
const PARTS = [/^(year|yr|jahr|a[nñ]n?[oé]e?)$/i, /^(month|mo|monat|mes|mois)$/i, /^(day|dy|tag|d[ií]a|jour)$/i];
const PERIOD_NAME = /hour|^hr$|^he$|period|interval|stunde|^h?ora$|^sp$|slot/i;

/** The time of each row, or nothing if the file has none. `values` are the columns that are known not to be times. */
export function timesOf(
  layout: Layout,
  rows: readonly number[],
  values: readonly number[],
  stated?: DateOrder,
): Times | undefined {
  const { sheet, header, kinds } = layout;
  const cell = (row: number, column: number) => sheet.rows[row][column] ?? "";
  const where = (test: (column: number) => boolean) =>
    range(kinds.length).filter((column) => !values.includes(column) && test(column));
  const numbered = (name: RegExp) => where((column) => kinds[column] === "number" && name.test(header[column]));
  const startFirst = (columns: number[]) =>
    columns.find((column) => START_NAME.test(header[column])) ??
    columns.find((column) => !END_NAME.test(header[column])) ??
    columns[0];

  const parts = PARTS.map((name) => numbered(name)[0]);
  const compact = numbered(TIME_NAME).filter((column) => /^(19|20)\d{6}(\d{4}(\d\d)?)?$/.test(cell(rows[0], column)));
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
    if (unread !== undefined)
      throw new InputError(
        sheet.at(rows[0]),
        `"${cell(rows[0], unread)}" is not a full date and time. Write it like 2025-01-31 06:00, or remove the column and give "start" and "step".`,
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
    return `${day}${time === undefined ? "" : ` ${cell(row, time)}`}${zone === undefined ? "" : ` ${cell(row, zone)}`}`;
  });
  const { stamps, ranged, order, late } = parseAll(layout, rows, texts, stated);

  const named = columns.map((column) => header[column]).join(" ");
  const utc = /\b(utc|gmt)\b(?![+-])/i.test(
    columns
      .map((column) => layout.headings[column])
      .join(" ")
      .replaceAll("_", " "),
  );
  const zoned = utc ? stamps.map(({ wall, offset = 0 }) => ({ wall, offset })) : stamps;
  const position = ranged || START_NAME.test(named) ? "start" : END_NAME.test(named) || late ? "end" : undefined;
  const [period] = stamps.every(({ wall }) => wall % DAY === 0) ? numbered(PERIOD_NAME) : [];
  if (period === undefined) return { stamps: zoned, columns, position, order };
  const [minute] = numbered(/^min(ute)?s?$/i);
  const numbers = rows.map((row) => Number(cell(row, period)));
  if (minute === undefined && extent(numbers).min === 1 && rows.length > new Set(texts).size)
    return { stamps: zoned, columns: [...columns, period], periods: numbers.map((number) => number - 1), order };
  const clocked = zoned.map((stamp, index) => ({
    ...stamp,
    wall: stamp.wall + numbers[index] * HOUR + (minute === undefined ? 0 : Number(cell(rows[index], minute)) * MINUTE),
  }));
  return {
    stamps: clocked,
    columns: [...columns, period, ...(minute === undefined ? [] : [minute])],
    position: END_NAME.test(header[period]) ? "end" : position,
    order,
  };
}

const expanded = (cell: string) => (/^\d{12,14}$/.test(cell) ? `${cell.slice(0, 8)} ${cell.slice(8)}` : cell);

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
    commonest(walls.slice(1).map((wall, index) => Math.abs(wall - walls[index]))).value === DAY;
  const chosen = differ ? valid.filter(daily) : valid.slice(0, 1);
  if (chosen.length !== 1)
    throw new InputError(
      sheet.at(rows[0]),
      `The dates, such as "${dates[0]}", could have the day or the month first. Say which with date_order: day_first or date_order: month_first.`,
    );

  const [{ order, walls }] = chosen;
  const midnights = new Map(dates.map((date, index) => [date, walls[index]]));
  const stamps = written.map(({ date, time = 0, offset }) => ({
    wall: remember(midnights, date, () => 0) + time,
    offset,
  }));
  return {
    stamps,
    ranged: written[0].ranged,
    order: /^\d\d?\D\d\d?\D/.test(dates[0]) ? order : undefined,
    late: written.some(({ time }) => time === DAY),
  };
}
