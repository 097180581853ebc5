import { randomLcg, randomNormal } from "d3-random";
import { hashOf } from "../../basics/hash.js";
import { mean } from "../../basics/numbers.js";

/** Normal values with a mean of 0 and a variance of 1, each correlated with the last by `memory`. Equal labels give equal values. */
export function persistentNoise(labels: readonly (string | number)[], count: number, memory: number): Float64Array {
  const normal = randomNormal.source(randomLcg(Number.parseInt(hashOf(labels).slice(0, 8), 16)))();
  let last = normal();
  const values = Float64Array.from({ length: count }, () => {
    last = memory * last + Math.sqrt(1 - memory ** 2) * normal();
    return last;
  });
  const centre = mean(values);
  return values.map((value) => value - centre);
}
