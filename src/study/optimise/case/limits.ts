// A stage's `limits`, as a problem takes them.

import { sortedEntries } from "../../../basics/tree.js";
import { LOSS_OF_SUPPLY, RENEWABLE_SHARE } from "../../../model/system/charges.js";
import type { SystemOptions } from "../../../model/system/system.js";
import type { Limit } from "../../../solver/problem/objectives.js";

/** Before a metric's name, it means its weighted mean over the futures. */
export const EXPECTED = "expected_";

/** Where more is better, a limit is the least. */
export const signOf = (metric: string): number => (metric.endsWith(RENEWABLE_SHARE) ? -1 : 1);

export const limitOn = (metric: string, amount: number): Limit => ({
  on: { [metric]: signOf(metric) },
  max: signOf(metric) * amount,
});

/** In the order of a request. Every plan has a share of zero, though losses can take a problem's own sum below that. */
export const inForce = (limits: Readonly<Record<string, number>> = {}): [metric: string, amount: number][] =>
  sortedEntries(limits).filter(([metric, amount]) => signOf(metric) > 0 || amount > 0);

/** What a system must add up, or allow, for these limits. */
export const termsFor = (limits: Readonly<Record<string, number>>): SystemOptions => {
  const has = (metric: string) => inForce(limits).some(([name]) => [metric, `${EXPECTED}${metric}`].includes(name));
  return { mayFallShort: has(LOSS_OF_SUPPLY), countsRenewables: has(RENEWABLE_SHARE) };
};
