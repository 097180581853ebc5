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
  readonly guessed?: Float64Array;
  readonly weather?: {
    readonly location: Location;
    readonly typicalYear: boolean;
    /** Where irradiance is that of an instant: how long after the start of its interval that was. */
    readonly instant?: number;
  };
}

/** Ten years at one minute are 5.3 million steps. */
export const MOST_STEPS = 6_000_000;
