// A series as its source has it, before it is aligned.

import type { Place } from "../basics/errors.js";
import type { Location } from "./sun.js";

/** Evenly spaced values, as their source has them. NaN marks a gap. */
export interface Samples {
  /** The start of the first interval, where the source tells it. */
  readonly start?: number;
  readonly step?: number;
  readonly values: Float64Array;
  readonly place: Place;
  /** Whether its start is its own, and not just the scenario's. */
  readonly stamped?: boolean;
  /** 1 where a value was made up across a gap, before it was aligned. */
  readonly guessed?: Uint8Array;
  /** Its times belong to no year in particular, so it fits any. */
  readonly typicalYear?: boolean;
  readonly weather?: {
    readonly location: Location;

    /** Where irradiance is that of an instant: how long after the start of its interval that was. */
    readonly instant?: number;
  };
}

export function gapCount(values: Float64Array): number {
  let count = 0;
  for (let index = 0; index < values.length; index++) if (Number.isNaN(values[index])) count++;
  return count;
}

/** Ten years at one minute are 5.3 million steps. */
export const MOST_STEPS = 6_000_000;
