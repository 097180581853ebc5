// How much of a solution's cost its gap leaves open.

import type { Request, Weights } from "../../solver/job.js";
import { weighted } from "../../solver/job.js";
import type { CaseSolution } from "../methods/method.js";

/** The first objective, less its bound. */
export function absoluteGapOf({ request, totals, bound, gap }: CaseSolution): number {
  if (!totals || gap === 0) return 0;
  return Math.max(0, weighted(request.minimise[0], totals) - (bound ?? -Infinity));
}

/** A front rewards slack in what it limits, which is no part of what it minimises. */
export function objectiveOf({ minimise, limits }: Request): Weights {
  const all = Object.entries(minimise[0]);
  return Object.fromEntries(all.filter(([metric]) => all.length === 1 || !limits.some(({ on }) => metric in on)));
}

/** By how much a better solution could cost less. Where cost is not what was minimised, the gap says nothing of it. */
export function costGapOf(solution: CaseSolution, gap = absoluteGapOf(solution)): number {
  const { cost, ...others } = objectiveOf(solution.request);
  return cost > 0 && Object.keys(others).length === 0 ? gap / cost : 0;
}
