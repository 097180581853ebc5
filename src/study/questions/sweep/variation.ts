// The cases of a sweep.

import { combinations, range, tidy } from "../../../basics/numbers.js";
import type { Origin } from "../../../scenario/overrides.js";
import type { Change } from "../../../scenario/vary.js";

export type Amounts = readonly number[] | { readonly from: number; readonly to: number; readonly steps: number };

export interface VariedInput {
  readonly path: string;
  readonly by: Change["by"];
  readonly amounts: readonly number[];
  readonly origin: Origin;
}

export function listAmounts(amounts: Amounts): readonly number[] {
  if (!("from" in amounts)) return amounts;
  const { from, to, steps: count } = amounts;
  return range(count).map((index) => tidy(from + (to - from) * (index / (count - 1))));
}

/** The sets of changes to solve for. */
export function variations(varied: readonly VariedInput[], combine: "grid" | "one_at_a_time"): Change[][] {
  const lists = varied.map(({ amounts, ...rest }) => amounts.map((amount): Change => ({ ...rest, amount })));
  return combine === "grid" ? combinations(lists) : lists.flat().map((change) => [change]);
}
