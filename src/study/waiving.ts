// Letting go of the fewest of a scenario's rules, where a baseline or a given design cannot keep them all.

import { sortedEntries } from "../basics/tree.js";
import type { Scenario } from "../scenario/scenario.js";

export const OUTAGES = "outages";

/** By the names that `Terms.waived` takes. The outages go or stay together. */
export const waivableRules = ({ value }: Scenario): string[] => [
  ...(sortedEntries(value.outages).length > 0 ? [OUTAGES] : []),
  ...sortedEntries(value.constraints).map(([name]) => `constraints.${name}`),
];

/** Tries with all the rules. If that fails, it waives some so that none could be taken back, and outages before others. */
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
  for (const rule of [...rules.filter((name) => name !== OUTAGES), ...rules.filter((name) => name === OUTAGES)]) {
    const others = eased.waived.filter((name) => name !== rule);
    const stricter = others.length > 0 ? await tried(others) : strict;
    if (!fails(stricter.result)) eased = stricter;
  }
  return eased;
}
