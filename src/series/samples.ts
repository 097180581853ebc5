import type { Place } from "../config/errors.js";

/** Evenly spaced values, as their source has them. NaN marks a gap. */
export interface Samples {
  /** The start of the first interval, where the source tells it. */
  readonly start?: number;
  readonly step?: number;
  readonly values: Float64Array;
  readonly place: Place;
}

/** Ten years at one minute are 5.3 million steps. */
export const MOST_STEPS = 6_000_000;
