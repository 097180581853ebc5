// The kernel's word is never taken: its values must keep every row, and its duals must prove what it claims.

import type { Basis } from "../../job.js";
import { dualBound, provesInfeasible } from "../../problem/dual-bound.js";
import { activitiesOf, type LinearProgram } from "../../problem/linear.js";
import { dot } from "../../problem/problem.js";
import { INFEASIBLE, type LinearOutput, NOTHING, TIMED_OUT } from "../session.js";
import { type Claim, pivot, type SimplexLimits } from "./pivot.js";

/** That of HiGHS. */
const FEASIBILITY_TOLERANCE = 1e-7;

/** Without a `run`, it has proven nothing, and the basis is as far as it came. */
export function certifiedSimplex(
  program: LinearProgram,
  start: Basis,
  limits: SimplexLimits,
  isCareful = false,
): LinearOutput {
  const { cutoff } = limits;
  // Its costs are perturbed, so it must go a little further than is to be proven.
  const claim = pivot(program, start, { ...limits, cutoff: cutoff + 2e-6 * (Math.abs(cutoff) + 1000) }, isCareful);
  const { outcome, values, duals, basis, pivots } = claim;

  if (outcome === "optimal" && isOptimal(program, claim)) {
    const objective = dot(program.costs, values);
    return { run: { values, objective, bound: objective }, basis, duals };
  }
  if (outcome === "cut off" && dualBound(program, duals, values) >= cutoff)
    return { run: { ...NOTHING, bound: cutoff }, basis };
  if (outcome === "infeasible" && provesInfeasible(program, duals, values)) return { run: INFEASIBLE, basis };
  if (outcome === "stopped") return { run: pivots < limits.pivots ? TIMED_OUT : NOTHING, basis };
  if (isCareful || outcome === "unbounded") return { basis };
  return certifiedSimplex(program, basis, { ...limits, cutoff: Infinity, pivots: limits.pivots - pivots }, true);
}

/** It first puts the values within their bounds, so that a big-M cannot carry their rounding into a flow. */
export function isOptimal(program: LinearProgram, { values, duals }: Pick<Claim, "values" | "duals">): boolean {
  const { lower, upper, rows, costs } = program;
  for (let column = 0; column < values.length; column++) {
    if (values[column] < lower[column]) values[column] = lower[column];
    if (values[column] > upper[column]) values[column] = upper[column];
    if (!(values[column] >= lower[column])) return false;
  }
  const activities = activitiesOf(rows, values);
  for (let row = 0; row < activities.length; row++) {
    const activity = activities[row];
    const room = FEASIBILITY_TOLERANCE + 1e-13 * Math.abs(activity);
    if (!(activity >= rows.lower[row] - room && activity <= rows.upper[row] + room)) return false;
  }
  const objective = dot(costs, values);
  return dualBound(program, duals, values) >= objective - 1e-10 * Math.abs(objective) - 1e-6;
}
