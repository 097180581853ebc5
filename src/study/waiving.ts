// Letting go of the fewest of a scenario's rules, where a baseline or a given design cannot keep them all.

import { sortedEntries } from "../basics/tree.js";
import type { Scenario } from "../scenario/scenario.js";

/** By the names that `Terms.waived` takes. Where two cannot both be kept, the later one goes. */
export const waivableRules = ({ value }: Scenario): string[] =>
  (["constraints", "outages"] as const).flatMap((section) =>
    sortedEntries<unknown>(value[section]).map(([name]) => `${section}.${name}`),
  );

export const isOutage = (rule: string): boolean => rule.startsWith("outages.");

/** Tries with all the rules. If that fails, it waives some so that none could be taken back. */
export async function withFewestWaived<T>(
  rules: readonly string[],
  attempt: (waived: readonly string[]) => Promise<T>,
  fails: (result: T) => boolean,
): Promise<{ result: T; waived: readonly string[] }> {
  const tried = async (waived: readonly string[]) => ({ result: await attempt(waived), waived });
  const strict = await tried([]);
  if (!fails(strict.result) || rules.length === 0) return strict;
  let eased = await tried(rules);
  if (fails(eased.result)) return strict;
  for (const rule of rules) {
    const others = eased.waived.filter((name) => name !== rule);
    const stricter = others.length > 0 ? await tried(others) : strict;
    if (!fails(stricter.result)) eased = stricter;
  }
  return eased;
}
