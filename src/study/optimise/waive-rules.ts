/**
 * Tries with all the rules. If that falls short, it waives some so that none could be taken back. `shortfallOf` is 0
 * where all is well, and Infinity where there is no solution. What falls short even without rules is not their fault.
 */
export async function withFewestWaived<T>(
  rules: readonly string[],
  attempt: (waived: readonly string[]) => Promise<T>,
  shortfallOf: (result: T) => number,
): Promise<{ result: T; waived: readonly string[] }> {
  const tried = async (waived: readonly string[]) => ({ result: await attempt(waived), waived });
  const strict = await tried([]);
  if (shortfallOf(strict.result) === 0 || rules.length === 0) return strict;
  let loosest = await tried(rules);
  const least = shortfallOf(loosest.result);
  const fails = (result: T) => shortfallOf(result) > least * (1 + 1e-6);
  if (!fails(strict.result)) return strict;
  for (const rule of rules) {
    const others = loosest.waived.filter((name) => name !== rule);
    const stricter = others.length > 0 ? await tried(others) : strict;
    if (!fails(stricter.result)) loosest = stricter;
  }
  return loosest;
}
