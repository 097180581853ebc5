// Values with the times that a file gives them, before they are put on even steps.

import { MINUTE } from "../../basics/duration.js";
import type { Place } from "../../basics/errors.js";
import { counted, sum } from "../../basics/numbers.js";
import type { Unit } from "../../basics/units.js";
import type { Keys } from "../../files/ambiguous-input.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Clock } from "../clock.js";
import type { Stamp } from "../stamps.js";
import type { Location } from "../sun.js";
import type { DateOrder } from "./dates.js";

/** By row. */
export interface Stamps {
  /** What the clock showed. */
  readonly walls: Float64Array;
  /** That clock's minutes ahead of UTC; NaN where the file does not say. */
  readonly offsets: Float32Array;
}

export interface TimestampedValues extends Stamps {
  readonly values: Float64Array;
  at(index: number): Place;
}

export type Position = "start" | "middle" | "end";

/** A unit, and where a file states it. */
export interface StatedUnit {
  readonly unit: Unit;
  /** Such as: the column "Load (MW)". */
  readonly by: string;
  /** It stands in a title or a register's name, and so may be meant for another column. */
  readonly isApart?: boolean;
}

/** What a series asks of one file, in the file's own unit. */
export interface Excerpt {
  readonly rows: TimestampedValues | { readonly values: Float64Array };
  /** Where the file itself says what its stamps mark. */
  readonly position?: Position;
  readonly units: readonly StatedUnit[];
  /** Its format defines its unit, which then needs no key. */
  readonly knowsItsUnit?: boolean;
  /** The names of the columns that were read. */
  readonly names: readonly string[];
  /** What was detected, in words. */
  readonly found: readonly string[];
  /** What the reader of the results must know. */
  readonly notes?: readonly string[];
  /** The keys that mean nothing for this kind of file. */
  readonly idle?: readonly string[];
  readonly order?: DateOrder;
  /** Its times have no year, and are simulated ones if they run on evenly. */
  readonly isYearless?: boolean;
  readonly typicalYear?: boolean;
  readonly weather?: { readonly location: Location; readonly instantAfter?: number };
  /** Keys that might pick one meter or register from several. */
  filters?(): Keys[];
}

export interface ReadRequest {
  readonly spec: SeriesSpec;
  readonly clock: Clock;
  /** The year that the scenario starts in, if it says. */
  readonly year?: number;
  /** The place of one of the series' keys. */
  at(key: string): Place;
}

export function stampedOf(
  stamps: readonly Stamp[],
  values: ArrayLike<number>,
  at: TimestampedValues["at"],
): TimestampedValues {
  return {
    walls: Float64Array.from(stamps, ({ wall }) => wall),
    offsets: Float32Array.from(stamps, ({ offset = Number.NaN }) => offset / MINUTE),
    values: Float64Array.from(values),
    at,
  };
}

export const stampAt = ({ walls, offsets }: Stamps, index: number): Stamp => ({
  wall: walls[index],
  offset: Number.isNaN(offsets[index]) ? undefined : offsets[index] * MINUTE,
});

/** The order matters only in the hour that autumn repeats. */
export function oldestFirst(stamped: TimestampedValues): TimestampedValues {
  const { walls, offsets, values, at } = stamped;
  let rises = 0;
  for (let index = 1; index < walls.length; index++) rises += Math.sign(walls[index] - walls[index - 1]);
  if (rises >= 0) return stamped;
  return {
    walls: walls.toReversed(),
    offsets: offsets.toReversed(),
    values: values.toReversed(),
    at: (index) => at(walls.length - 1 - index),
  };
}

export function concatenated<T extends Float64Array | Float32Array>(
  parts: readonly T[],
  into: new (length: number) => T,
): T {
  if (parts.length === 1) return parts[0];
  const all = new into(sum(parts.map(({ length }) => length)));
  parts.reduce((from, part) => {
    all.set(part, from);
    return from + part.length;
  }, 0);
  return all;
}

export function joined(files: readonly TimestampedValues[]): TimestampedValues {
  const parts = files.map(oldestFirst).sort((a, b) => a.walls[0] - b.walls[0]);
  const at = (index: number, part = 0): Place =>
    index < parts[part].walls.length ? parts[part].at(index) : at(index - parts[part].walls.length, part + 1);
  return {
    walls: concatenated<Float64Array>(
      parts.map(({ walls }) => walls),
      Float64Array,
    ),
    offsets: concatenated<Float32Array>(
      parts.map(({ offsets }) => offsets),
      Float32Array,
    ),
    values: concatenated<Float64Array>(
      parts.map(({ values }) => values),
      Float64Array,
    ),
    at: (index) => at(index),
  };
}

/** Adds columns up. With `fill: zero`, a blank in one leaves what the others hold, and is counted as `zeroed`. */
export function added(
  columns: readonly Float64Array[],
  { fill, cumulative }: SeriesSpec,
): { values: Float64Array; zeroed: number } {
  if (columns.length === 1) return { values: columns[0], zeroed: 0 };
  let zeroed = 0;
  const values = columns[0].map((_, row) => {
    const known = columns.filter((column) => !Number.isNaN(column[row]));
    if (known.length < columns.length && (known.length === 0 || fill !== "zero" || cumulative)) return Number.NaN;
    zeroed += columns.length - known.length;
    return known.reduce((total, column) => total + column[row], 0);
  });
  return { values, zeroed };
}

export const zeroedNotes = (zeroed: number): string[] =>
  zeroed > 0 ? [`In adding up its columns, ${counted(zeroed, "blank cell")} counted as zero.`] : [];
