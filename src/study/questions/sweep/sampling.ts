// Latin hypercube draws.

import { randomLcg } from "d3-random";
import { probit, shuffle } from "simple-statistics";
import { hashOf } from "../../../basics/hash.js";
import { range, tidy } from "../../../basics/numbers.js";

export type Distribution =
  | { readonly min: number; readonly max: number; readonly likeliest?: number }
  | { readonly mean: number; readonly deviation: number };

/** The value below which this share of a distribution lies. */
function valueAtShare(distribution: Distribution, share: number): number {
  if ("mean" in distribution) return distribution.mean + distribution.deviation * probit(share);
  const { min, max, likeliest } = distribution;
  if (likeliest === undefined) return min + share * (max - min);
  return share * (max - min) < likeliest - min
    ? min + Math.sqrt(share * (max - min) * (likeliest - min))
    : max - Math.sqrt((1 - share) * (max - min) * (max - likeliest));
}

/**
 * One column of a Latin hypercube (McKay, Beckman and Conover, 1979): a value from each of `count` equally likely
 * slices, in random order. It is seeded by its name too, so that a new input leaves the others' draws alone.
 */
export function latinDraws(distribution: Distribution, count: number, seed: number, name: string): number[] {
  const random = randomLcg(Number.parseInt(hashOf([seed, name]).slice(0, 8), 16));
  return shuffle(range(count), random).map((slice) =>
    tidy(valueAtShare(distribution, (slice + (random() || 0.5)) / count)),
  );
}
