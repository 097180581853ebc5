// Weighted sums of a problem's objectives, and limits on them.

import { sum } from "../../basics/numbers.js";
import { sortedEntries } from "../../basics/tree.js";

/** A weighted sum of a problem's objectives. */
export type Weights = Readonly<Record<string, number>>;

export const weighted = (weights: Weights, totals: Readonly<Record<string, number>>): number =>
  sum(sortedEntries(weights).map(([name, weight]) => weight * (totals[name] ?? 0)));

export interface Limit {
  readonly on: Weights;
  readonly max: number;
}
