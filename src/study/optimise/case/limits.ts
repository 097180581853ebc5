// A stage's `limits`, as a problem takes them.

import { groupBy } from "../../../basics/memo.js";
import { listOf, sortedEntries } from "../../../basics/tree.js";
import { LOSS_OF_SUPPLY, RENEWABLE_SHARE } from "../../../model/system/charges.js";
import type { System, SystemOptions } from "../../../model/system/system.js";
import type { Limit, Weights } from "../../../solver/problem/objectives.js";

/** Before a metric's name, it means its weighted mean over the futures. */
export const EXPECTED = "expected_";

/** Where more is better, a limit is the least. */
export const signOf = (metric: string): number => (metric.endsWith(RENEWABLE_SHARE) ? -1 : 1);

export const signed = (weights: Weights): Weights =>
  Object.fromEntries(Object.entries(weights).map(([metric, weight]) => [metric, signOf(metric) * weight]));

export const limitOn = (metric: string, amount: number): Limit => ({
  on: { [metric]: signOf(metric) },
  max: signOf(metric) * amount,
});

/** In the order of a request. Every plan has a share of zero, though losses can take a problem's own sum below that. */
export const inForce = (limits: Readonly<Record<string, number>> = {}): [metric: string, amount: number][] =>
  sortedEntries(limits).filter(([metric, amount]) => signOf(metric) > 0 || amount > 0);

/** The name that one of a stage's `yearly_limits` has among its limits. */
export const yearlyKey = (metric: string, from: number | string): string => `${metric} from ${from}`;

export function yearlyOfKey(key: string): { metric: string; from: string } | undefined {
  const [, metric, from] = /^(.+) from (\d{4})$/.exec(key) ?? [];
  return metric ? { metric, from } : undefined;
}

/** The total that each year of a yearly limit has; any other limit is on its own. */
export const totalsUnder = ({ yearlyLimits = [] }: System, key: string): string[] =>
  yearlyOfKey(key)
    ? yearlyLimits.flatMap(({ metric, from, measure }) => (yearlyKey(metric, from) === key ? measure : []))
    : [key];

/** What a system must add up, or allow, for these limits. */
export function termsFor(limits: Readonly<Record<string, number>> = {}): SystemOptions {
  const has = (metric: string) => inForce(limits).some(([name]) => [metric, `${EXPECTED}${metric}`].includes(name));
  const byYear = sortedEntries(limits).flatMap(([key, max]) =>
    listOf(yearlyOfKey(key)).map((own) => ({ ...own, max })),
  );
  const byMetric = [...groupBy(byYear, ({ metric }) => metric)].map(([metric, own]) => [
    metric,
    Object.fromEntries(own.map(({ from, max }) => [from, max])),
  ]);
  const yearlyLimits = byYear.length > 0 ? Object.fromEntries(byMetric) : undefined;
  return { mayFallShort: has(LOSS_OF_SUPPLY), countsRenewables: has(RENEWABLE_SHARE), yearlyLimits };
}
