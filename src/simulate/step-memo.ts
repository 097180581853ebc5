// Lets a search reuse the steps in which one more engine changes nothing.

import { CHANNELS, type Totals } from "./plant.js";

export const BLOCK_STEPS = 6;
export const SUMMED = CHANNELS.indexOf("running");

/**
 * What the last run of a plant did in each block of steps. A design that differs only in its count of engines does the
 * same in every block that it enters at the same levels, and in which it has all the engines that are called for.
 */
export class Memory {
  /** The battery's and the tank's level as each block began, and as it ended. */
  readonly levels: Float64Array;
  /** The most engines called for in each block; Infinity where too few were there, or nothing is known. */
  readonly enginesNeeded: Float64Array;
  readonly sums: Float64Array;

  constructor(steps: number) {
    const blocks = Math.ceil(steps / BLOCK_STEPS);
    this.levels = new Float64Array(4 * blocks);
    this.enginesNeeded = new Float64Array(blocks).fill(Infinity);
    this.sums = new Float64Array(SUMMED * blocks);
  }

  forget(): void {
    this.enginesNeeded.fill(Infinity);
  }

  totals(): Totals {
    const { sums } = this;
    const totals: Record<string, number> = {};
    for (let channel = 0; channel < SUMMED; channel += 2) {
      // Two at once, since each addition waits for the one before it.
      let one = 0;
      let other = 0;
      for (let at = channel; at < sums.length; at += SUMMED) {
        one += sums[at];
        other += sums[at + 1];
      }
      totals[CHANNELS[channel]] = one;
      totals[CHANNELS[channel + 1]] = other;
    }
    return totals as Totals;
  }
}
