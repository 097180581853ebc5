import { DAY, HOUR, MINUTE } from "../../basics/duration.js";
import { parseOffset, type Stamp } from "../stamps.js";

export type DateOrder = "day_first" | "month_first" | "year_first";

/** How months begin in English, German, French, Spanish, Italian, Dutch and Portuguese. */
const MONTH_NAMES = [
  /^(jan|jän|ene|gen)/,
  /^(feb|f[eé]v)/,
  /^(mar(?!t[ei])|mär|mrz|mrt|maa)/,
  /^(apr|avr|abr)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^(sep|set)/,
  /^(o[ckt]t|out)/,
  /^nov/,
  /^(d[eé][cz]|dic)/,
];

const ZONES: Partial<Record<string, number>> = {
  z: 0,
  utc: 0,
  gmt: 0,
  wet: 0,
  bst: 1,
  west: 1,
  cet: 1,
  mez: 1,
  cest: 2,
  mesz: 2,
  eet: 2,
  eest: 3,
  edt: -4,
  est: -5,
  cdt: -5,
  cst: -6,
  mdt: -6,
  mst: -7,
  pdt: -7,
  pst: -8,
};

const DATE = String.raw`\d{1,4}[-/.] ?\d\d?[-/.] ?\d{1,4}\.?|(?:19|20)\d{6}|\d\d?(?:st|nd|rd|th|\.)?[- /]?\p{L}{3,}\.?[- /,]*(?:\d{4}|\d\d(?!:))|\p{L}{3,}\.?[- /]\d\d?(?:st|nd|rd|th)?[-,/ ]+(?:\d{4}|\d\d(?!:))|\d{4}[- /]\p{L}{3,}[- /]\d\d?`;
const TIME = String.raw`(\d\d?)(?:[:.h](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)?|(\d\d)(\d\d)?|(?= ?[ap]\.?m))(?: ?([ap])\.?m\.?)?`;
const ZONE = String.raw`(?:utc|gmt)?[+-]\d\d?(?::?\d\d)?|${Object.keys(ZONES).join("|")}`;
const STAMP = new RegExp(
  String.raw`^(?:\p{L}{2,}\.?,? )??(${DATE})(?:(?:t|[ ,:_]+|-)${TIME}(?: ?uhr)?(?: ?\(?(${ZONE})\)?)?(?:\[.*\])?)?$`,
  "u",
);

/** What follows the start of a range. An offset such as -05:00 is told from an end time by the caller. */
const RANGE =
  /^(.*?\d.*?) ?(?: [-–/] |–| to | bis |(?<=(?:t| )\d\d:\d\d(?::\d\d)?(?:z|[+-]\d\d:\d\d)?)\/(?=\d{4}-))(.*\d:\d\d.*)$/;

export const looksLikeDate = (cell: string): boolean =>
  /\d/.test(cell) &&
  !/^[\d.,]{1,7}$|^\d+[.,]\d+$|^\d{1,3}(\.\d{3})+$/.test(cell.replace(/^\d\d?\.\d\d?\.\d\d$/, "date 1")) &&
  splitStamp(cell) !== undefined;

/** Such as 00 - 01. */
export const HOUR_RANGE = /^([01]?\d|2[0-3])\s*[-–]\s*([01]?\d|2[0-4])$/;

export const looksLikeTime = (cell: string): boolean =>
  HOUR_RANGE.test(cell) ||
  /^\d\d?(:\d\d(:\d\d(\.\d+)?)?( ?[ap]\.?m\.?)?| ?[ap]m)( ?(uhr|z|[+-]\d\d:?\d\d))?( ?[-–] ?\d\d?:\d\d(:\d\d)?( ?[ap]\.?m\.?)?)?$/i.test(
    cell,
  );

export const looksLikeZone = (cell: string): boolean =>
  /^(utc|gmt)?[+-]\d\d:\d\d$/i.test(cell) || ZONES[cell.toLowerCase()] !== undefined;

export interface Written {
  /** The date's text, which needs an order before it means anything. */
  readonly date: string;
  /** Milliseconds after midnight, if a time is given. */
  readonly time?: number;
  readonly offset?: number;
  /** Whether it is the start of a range. */
  readonly ranged: boolean;
}

const PLAIN_ISO = /^(\d{4}-\d\d-\d\d)[T ]([01]\d|2[0-3]):([0-5]\d)(?::00)?(Z|\+00:00)?$/;

export function splitStamp(cell: string, dashMeansRange = false): Written | undefined {
  // The commonest spelling is read without the general pattern, which is several times slower.
  const iso = dashMeansRange ? null : PLAIN_ISO.exec(cell);
  if (iso)
    return {
      date: iso[1],
      time: Number(iso[2]) * HOUR + Number(iso[3]) * MINUTE,
      offset: iso[4] ? 0 : undefined,
      ranged: false,
    };
  const text = cell.toLowerCase().replace(/\s+/g, " ");
  const start = (
    dashMeansRange ? /^(.*\d:\d\d)-\d\d?:\d\d(?::\d\d)?$/.exec(text) : text.length > 19 ? RANGE.exec(text) : null
  )?.[1];
  const match = STAMP.exec((start && STAMP.test(start) && start.includes(":") ? start : text).trim());
  if (!match) return undefined;
  const [, date, hours, minutes = match[5] ?? "0", seconds = match[6] ?? "0", , , half, zone] = match;
  if (/\p{L}/u.test(date) && monthIn(date) < 0) return undefined;
  if (Number(minutes) > 59 || Number(seconds) > 59 || Number(hours) > (half ? 12 : 24)) return undefined;
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const offset =
    zone === undefined ? undefined : (ZONES[zone] ?? parseOffset(zone.replace(/^[a-z]+/, "")) / HOUR) * HOUR;
  return {
    date,
    time: hours === undefined ? undefined : hour * HOUR + Number(minutes) * MINUTE + 1000 * Number(seconds),
    offset,
    ranged: match.input !== text,
  };
}

/** From 0; −1 if it names none. */
export const monthIn = (date: string): number =>
  MONTH_NAMES.findIndex((name) => name.test(/\p{L}{3,}/u.exec(date.replace(/(?<=\d)(st|nd|rd|th)/, ""))?.[0] ?? ""));

/** Midnight on that date, as a wall time; NaN if there is no such date in that order. */
export function dateIn(date: string, order: DateOrder): number {
  const parts = /^\d{8}$/.test(date) ? [date.slice(0, 4), date.slice(4, 6), date.slice(6)] : (date.match(/\d+/g) ?? []);
  const [a, b, c] = parts.map(Number);
  const yearFirst = parts[0]?.length === 4;
  const named = monthIn(date) + 1;
  const orders = { day_first: [c, b, a], month_first: [c, a, b], year_first: parts[2]?.length === 4 ? [] : [a, b, c] };
  const [year, month, day] =
    named > 0 ? (yearFirst ? [a, named, b] : [b, named, a]) : yearFirst ? [a, b, c] : orders[order];
  const wall = Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day);
  return month >= 1 && month <= 12 && new Date(wall).getUTCDate() === day ? wall : Number.NaN;
}

/** A spreadsheet's serial day, or seconds or milliseconds since 1970. */
export function stampOfNumber(value: number, daysBehind = 0): Stamp | undefined {
  if (value > 20_000 && value < 80_000)
    return { wall: Math.round(((value + daysBehind - 25_569) * DAY) / MINUTE) * MINUTE };
  if (value > 3e8 && value < 5e9) return { wall: value * 1000, offset: 0 };
  return value > 3e11 && value < 5e12 ? { wall: value, offset: 0 } : undefined;
}
