// Lets a search reuse the steps in which one more engine changes nothing.
import { blank, Floats, floats, setTwo, twoAt } from "../../basics/kernel/arrays";

export const BLOCK_STEPS = 6;
/** Of the channels in ../plant.ts: those in kW, all of them, and the first of the two that are unmet. */
export const SUMMED = 22;
export const TRACED = 25;
export const UNMET = 18;

/**
 * What the last run of a plant did in each block of steps. A design that differs only in its count of engines does the
 * same in every block that it enters at the same levels, and in which it has all the engines that are called for.
 */
export class Memory {
  /** The battery's and the tank's level as each block began, and as it ended. */
  readonly levels: Floats;
  /** The most engines called for in each block; Infinity where too few were there, or nothing is known. */
  readonly enginesNeeded: Floats;
  readonly sums: Floats;
  private readonly overall: Floats = floats(SUMMED);

  constructor(steps: i32) {
    const blocks = (steps + BLOCK_STEPS - 1) / BLOCK_STEPS;
    this.levels = floats(4 * blocks);
    this.enginesNeeded = blank<f64>(blocks).fill(Infinity);
    this.sums = floats(SUMMED * blocks);
  }

  forget(): void {
    this.enginesNeeded.fill(Infinity);
  }

  clear(block: i32): void {
    const sums = this.sums;
    for (let at = SUMMED * block; at < SUMMED * (block + 1); at += 2) setTwo(sums, at, f64x2.splat(0));
  }

  totals(): Floats {
    const sums = this.sums;
    const overall = this.overall.fill(0);
    for (let at = 0; at < sums.length; at += SUMMED)
      for (let channel = 0; channel < SUMMED; channel += 2)
        setTwo(overall, channel, f64x2.add(twoAt(overall, channel), twoAt(sums, at + channel)));
    return overall;
  }
}
