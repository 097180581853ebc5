// How much of a solution's cost its gap leaves open.

import { objectiveOf } from "../../../solver/job.js";
import { weighted } from "../../../solver/problem/objectives.js";
import type { CaseSolution } from "../methods/method.js";

/** The first objective, less its bound. */
export function absoluteGapOf({ request, totals, bound, gap }: CaseSolution): number {
  if (!totals || gap === 0) return 0;
  return Math.max(0, weighted(request.minimise[0], totals) - (bound ?? -Infinity));
}

/** By how much a better solution could cost less. Where cost is not what was minimised, the gap says nothing of it. */
export function costGapOf({ request }: Pick<CaseSolution, "request">, gap: number): number {
  const { cost, ...others } = objectiveOf(request);
  return cost > 0 && Object.keys(others).length === 0 ? gap / cost : 0;
}
