import { InputError } from "./errors.js";

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const HOURS_A_YEAR = 8760;

const UNITS: Record<string, number> = { d: DAY, h: HOUR, min: MINUTE, s: 1000 };

/** Milliseconds in a duration that has passed the schema, such as `15min`. */
export function milliseconds(duration: string): number {
  return Math.round(Number.parseFloat(duration) * UNITS[duration.replace(/[\d. ]/g, "")]);
}

/** A duration given on the command line. */
export function durationOption(option: string, written: string): number {
  if (/^\d+(\.\d+)?(s|min|h|d)$/.test(written)) return milliseconds(written);
  throw new InputError({ file: option }, "Give a duration with its unit, such as 30s, 10min or 30d.");
}

export const hoursIn = (duration: string | undefined): number => (duration ? milliseconds(duration) / HOUR : 0);

export function showDuration(length: number): string {
  const [unit, size] = Object.entries(UNITS).find(([, size]) => length % size === 0) ?? ["s", 1000];
  return `${length / size}${unit}`;
}
