// The cases of a sweep.

import { hashOf } from "../../basics/hash.js";
import { combinations, range, tidy } from "../../basics/numbers.js";
import { parsePath, valueAt } from "../../basics/tree.js";
import type { Source } from "../../files/yaml.js";
import type { Origin } from "../../scenario/overrides.js";
import type { Change } from "../../scenario/vary.js";

export type Amounts = readonly number[] | { readonly from: number; readonly to: number; readonly steps: number };

export interface Varied {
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
export function variations(varied: readonly Varied[], combine: "grid" | "one_at_a_time"): Change[][] {
  const lists = varied.map(({ amounts, ...rest }) => amounts.map((amount): Change => ({ ...rest, amount })));
  return combine === "grid" ? combinations(lists) : lists.flat().map((change) => [change]);
}

/** The part of a path up to the key that sets a size, if it has one. */
export function sizingIn(path: readonly string[]): readonly string[] | undefined {
  const index = path.findIndex((key, depth) => depth >= 2 && ["size", "units", "area"].includes(key));
  return index < 0 ? undefined : path.slice(0, index + 1);
}

/** A baseline takes the same changes, except those to what it has removed, or has given a size of its own. */
export function applyingTo<C extends { readonly path: string }>(
  baseline: Source,
  scenario: Source,
  changes: readonly C[],
): C[] {
  return changes.filter(({ path: dotted }) => {
    const path = parsePath(scenario.value, dotted);
    const removed = (depth: number) =>
      valueAt(scenario.value, path.slice(0, depth)) !== undefined &&
      valueAt(baseline.value, path.slice(0, depth)) === undefined;
    const sized = sizingIn(path);
    if (sized && hashOf(valueAt(baseline.value, sized)) !== hashOf(valueAt(scenario.value, sized))) return false;
    return !range(path.length).some((index) => removed(index + 1));
  });
}
