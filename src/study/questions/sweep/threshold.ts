// Finds where something stops being true.

import { clamp, range, tidy } from "../../../basics/numbers.js";

export interface Probe {
  readonly amount: number;
  readonly holds: boolean;
  /** A figure that passes zero where `holds` changes, if there is one. */
  readonly margin?: number;
}

const SCAN_STEPS = 8;
const PROBES_AT_ONCE = 3;
const FINE_STEPS = 1024;

/**
 * The first place between `from` and `to` at which something stops or starts to hold, as the probes on its two sides,
 * an eight-thousandth of the range apart. If the scan finds no change, they are the two ends, and agree.
 */
export async function firstChange<P extends Probe>(
  from: number,
  to: number,
  probe: (amount: number) => Promise<P>,
): Promise<[P, P]> {
  const probeAt = (step: number) => probe(tidy(from + ((to - from) * step) / (SCAN_STEPS * FINE_STEPS)));
  const scan: P[] = [];
  const firstChanged = () => scan.findIndex(({ holds }) => holds !== scan[0].holds);
  while (scan.length <= SCAN_STEPS && firstChanged() < 0)
    scan.push(...(await Promise.all(range(PROBES_AT_ONCE).map((next) => probeAt(FINE_STEPS * (scan.length + next))))));
  const changed = firstChanged();
  if (changed < 0) return [scan[0], scan[SCAN_STEPS]];

  let [before, after] = [scan[changed - 1], scan[changed]];
  let [low, high] = [FINE_STEPS * (changed - 1), FINE_STEPS * changed];
  // False position, and a halving after every two of its steps, in case they gain little.
  for (let round = 0; high - low > 1; round++) {
    const share = Number(before.margin) / (Number(before.margin) - Number(after.margin));
    const step = clamp(
      Math.round(low + (high - low) * (round % 3 < 2 && Number.isFinite(share) ? share : 0.5)),
      low + 1,
      high - 1,
    );
    const middle = await probeAt(step);
    if (middle.holds === before.holds) [before, low] = [middle, step];
    else [after, high] = [middle, step];
  }
  return [before, after];
}
