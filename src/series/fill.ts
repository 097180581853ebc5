// Fills gaps in a series.

import { DAY } from "../basics/duration.js";
import type { SeriesSpec } from "../scenario/schema/series.js";

/** Straight lines across the gaps, and level before the first value and after the last. */
export function interpolated(values: Float64Array): Float64Array {
  const filled = values.slice();
  let before = -1;
  for (let after = 0; after <= values.length; after++) {
    if (after < values.length && Number.isNaN(values[after])) continue;
    const [from, to] = [values[before] ?? values[after], values[after] ?? values[before]];
    for (let gap = before + 1; gap < after; gap++)
      filled[gap] = from + ((to - from) * (gap - before)) / (after - before);
    before = after;
  }
  return filled;
}

const MOST_DAYS_AWAY = 56;

/** Each gap takes the same time of the nearest week that has it; of the nearest day, if weekdays do not matter or no week has. */
function fromSimilarDays(values: Float64Array, step: number, weekdays: boolean): Float64Array {
  const distances = [...(weekdays ? [7] : []), 1].flatMap((days) =>
    Array.from({ length: MOST_DAYS_AWAY / days }, (_, index) => [-(index + 1) * days, (index + 1) * days]).flat(),
  );
  const offsets = distances.map((days) => (days * DAY) / step);
  return values.map((value, index) =>
    Number.isNaN(value)
      ? values[index + (offsets.find((offset) => !Number.isNaN(values[index + offset] ?? Number.NaN)) ?? 0)]
      : value,
  );
}

export const FILLS = ["similar_days", "linear", "zero"] as const;

export function filled(values: Float64Array, how: SeriesSpec["fill"], step: number, weekdays: boolean): Float64Array {
  if (how === "zero") return values.map((value) => value || 0);
  if (how === "linear") return interpolated(values);
  return how === "similar_days" ? fromSimilarDays(values, step, weekdays) : values;
}
