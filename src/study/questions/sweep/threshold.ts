// Finds where something stops being true.

import { range, tidy } from "../../../basics/numbers.js";

export interface Probe {
  readonly amount: number;
  readonly holds: boolean;
}

const SCAN_STEPS = 8;
const HALVINGS = 10;
export const MOST_PROBES = SCAN_STEPS + 1 + HALVINGS;

/**
 * The first place between `from` and `to` at which something stops or starts to hold, as the probes on its two sides,
 * an eight-thousandth of the range apart. If the scan finds no change, they are the two ends, and agree.
 */
export async function firstChange<P extends Probe>(
  from: number,
  to: number,
  probe: (amount: number) => Promise<P>,
): Promise<[P, P]> {
  const scan = await Promise.all(
    range(SCAN_STEPS + 1).map((part) => probe(tidy(from + ((to - from) * part) / SCAN_STEPS))),
  );
  const changed = scan.findIndex(({ holds }) => holds !== scan[0].holds);
  if (changed < 0) return [scan[0], scan[SCAN_STEPS]];
  let [before, after]: P[] = [scan[changed - 1], scan[changed]];
  for (let round = 0; round < HALVINGS; round++) {
    const middle = await probe(tidy((before.amount + after.amount) / 2));
    if (middle.holds === before.holds) before = middle;
    else after = middle;
  }
  return [before, after];
}
