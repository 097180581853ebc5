// Some dates, months, weekdays and hours on the local clock.

import { DAY, MINUTE } from "../basics/duration.js";
import { clamp, range, sum } from "../basics/numbers.js";
import { listOf, type Path, valueAt } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import { faultAt } from "../scenario/scenario.js";
import type { WindowSpec } from "../scenario/schema/series.js";
import { parseDates } from "./dates.js";

export interface Window {
  contains(wall: number): boolean;
  /** Whether it is open at any time in a step of this length. */
  overlaps(wall: number, length: number): boolean;
  /** The minutes of the day at which it opens or closes. */
  readonly edges: readonly number[];
}

export const MONTHS = "january february march april may june july august september october november december".split(
  " ",
);
const WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split(" ");

/** 0 for Monday, 6 for Sunday. */
export const weekdayOf = (wall: number): number => (((Math.floor(wall / DAY) + 3) % 7) + 7) % 7;
/** The same, with a holiday as a Sunday. */
export const dayTypeOf = (wall: number, { holidays }: Holidays): number =>
  holidays?.includes(Math.floor(wall / DAY)) ? 6 : weekdayOf(wall);

type Holidays = { readonly holidays?: readonly number[] };

export const monthOf = (wall: number): number => new Date(wall).getUTCMonth();
export const minuteOfDay = (wall: number): number => (((wall % DAY) + DAY) % DAY) / MINUTE;

const splitRanges = (written: WindowSpec["months"]) =>
  listOf(written)
    .flatMap((item) => String(item).toLowerCase().split(","))
    .map((item) => item.split(/[-–]/).map((end) => end.trim()));

/** From 0 for January; all, if none are written. */
export function parseMonths(months: WindowSpec["months"], source: Source, path: Path): Set<number> {
  const { contains } = parseWindow({ months }, source, path, {});
  return new Set(range(12).filter((month) => contains(Date.UTC(2001, month))));
}

export function parseWindow(spec: WindowSpec, source: Source, path: Path, calendar: Holidays): Window {
  const refuse = (key: string, ends: string[], example: string) =>
    faultAt(
      source,
      valueAt(source.value, [...path, key]) === undefined ? path : [...path, key],
      `cannot be "${ends.join("-")}". Write it like ${example}.`,
    );

  const members = (key: "months" | "weekdays", names: string[], example: string) => {
    if (spec[key] === undefined) return new Set(range(names.length));
    const index = (word: string) =>
      key === "months" && /^\d+$/.test(word)
        ? Number(word) - 1
        : names.findIndex((name) => word.length >= 3 && name.startsWith(word));
    const spans = splitRanges(spec[key]).flatMap((ends) => {
      const [first, last = first] = ends.map(index);
      if (ends.length > 2 || !names[first] || !names[last]) throw refuse(key, ends, example);
      return range(((last - first + names.length) % names.length) + 1).map((offset) => (first + offset) % names.length);
    });
    return new Set(spans);
  };
  const months = members("months", MONTHS, "jan or oct-mar");
  const weekdays = members("weekdays", WEEKDAYS, "sat or mon-fri");

  const dates = listOf(spec.dates ?? []).map((written) => {
    const falls = parseDates(written);
    if (!falls) throw refuse("dates", [written], "2025-03-10, 2025-03-10..2025-03-14 or 12-24..01-02");
    return falls;
  });
  const isOnADate = (wall: number) => spec.dates === undefined || dates.some((falls) => falls(wall));

  const hours = splitRanges(spec.hours ?? "0-24").map((ends) => {
    const [from, to] = ends.map(parseMinutes);
    if (ends.length !== 2 || !(from < 1440 && to <= 1440) || from === to)
      throw refuse("hours", ends, "7-19 or 22:30-06:00");
    return [from, to];
  });
  const edges = hours.flat();
  const turns = [0, ...edges].map((minute) => minute * MINUTE);
  // Times are mostly asked about in order, so the last day's answer is kept.
  let [day, isOpenThatDay] = [Number.NaN, false];
  const contains = (wall: number) => {
    if (Math.floor(wall / DAY) !== day) {
      day = Math.floor(wall / DAY);
      isOpenThatDay = weekdays.has(dayTypeOf(wall, calendar)) && months.has(monthOf(wall)) && isOnADate(wall);
    }
    if (!isOpenThatDay) return false;
    const minute = minuteOfDay(wall);
    for (let at = 0; at < edges.length; at += 2) {
      const from = edges[at];
      const to = edges[at + 1];
      if (from < to ? minute >= from && minute < to : minute >= from || minute < to) return true;
    }
    return false;
  };
  const overlaps = (wall: number, length: number) => {
    if (length > 0 && contains(wall)) return true;
    for (let midnight = Math.floor(wall / DAY) * DAY; midnight < wall + length; midnight += DAY)
      for (const turn of turns)
        if (midnight + turn > wall && midnight + turn < wall + length && contains(midnight + turn)) return true;
    return false;
  };
  return { edges, contains, overlaps };
}

function shareOpen(contains: Window["contains"], edges: readonly number[], wall: number, length: number): number {
  const times = new Set([wall, wall + length]);
  for (let midnight = Math.floor(wall / DAY) * DAY; midnight < wall + length; midnight += DAY)
    for (const minute of [0, ...edges]) times.add(clamp(midnight + minute * MINUTE, wall, wall + length));
  const inOrder = [...times].sort((a, b) => a - b);
  return sum(inOrder.slice(1).map((end, at) => (contains(inOrder[at]) ? end - inOrder[at] : 0))) / length;
}

/** The share of a step that lies within a window, and within any of those that it lists under `during`. */
export function parseWindows(
  { during, ...outer }: WindowSpec & { readonly during?: readonly WindowSpec[] },
  source: Source,
  path: Path,
  calendar: Holidays,
): (wall: number, length: number) => number {
  const own = parseWindow(outer, source, path, calendar);
  const inner = during?.map((spec, index) => parseWindow(spec, source, [...path, "during", index], calendar));
  const contains = (wall: number) => own.contains(wall) && (inner?.some((window) => window.contains(wall)) ?? true);
  const edges = [...new Set([own, ...(inner ?? [])].flatMap((window) => window.edges))];
  return (wall, length) => shareOpen(contains, edges, wall, length);
}

/** Minutes after midnight of `7` or `07:30`; NaN for anything else. */
export function parseMinutes(text: string): number {
  const [, hours, minutes = 0] = /^(\d\d?)(?::([0-5]\d))?$/.exec(text) ?? [];
  return Number(hours) * 60 + Number(minutes);
}
