// A bound on a linear programme from any duals y at all, however they were found:
//
//     c · x  ≥  Σ_rows y × (the bound that it presses on)  +  Σ_columns the least that (c − Aᵀ y) x can be within its bounds

import { largestMagnitude } from "../../basics/arrays.js";
import { type LinearProgram, reducedCostsOf } from "./linear.js";
import { SOLVER_MAGNITUDE } from "./scaling.js";

/** Every solver takes a reduced cost within this as zero. Here it is still charged, on a generous amount. */
export const DUAL_TOLERANCE = 1e-7;

/** `values` say what amounts are likely. A dual of the wrong sign is set to zero. */
export function dualBound(program: LinearProgram, duals: Float64Array, values: Float64Array): number {
  const { rows, lower, upper, costs } = program;
  let bound = 0;
  for (let row = 0; row < duals.length; row++) {
    const pressed = duals[row] > 0 ? rows.lower[row] : rows.upper[row];
    if (Number.isFinite(pressed)) bound += duals[row] * pressed;
    else duals[row] = 0;
  }
  const reduced = reducedCostsOf(program, duals);
  for (let column = 0; column < reduced.length; column++) {
    const cost = reduced[column];
    if (cost === 0) continue;
    const isRounding = -cost <= DUAL_TOLERANCE * Math.max(1, Math.abs(costs[column]));
    const most = isRounding ? Math.min(upper[column], 2 * Math.abs(values[column]) + SOLVER_MAGNITUDE) : upper[column];
    bound += cost * (cost > 0 ? lower[column] : most);
  }
  return Number.isNaN(bound) ? -Infinity : bound;
}

/** Whether these duals prove that there is no solution: with no costs at all, they would bound 0 from above 0 (Farkas). */
export function provesInfeasible(program: LinearProgram, duals: Float64Array, values: Float64Array): boolean {
  const largest = largestMagnitude(duals);
  const ray = duals.map((dual) => dual / largest);
  // Far more than is likely, since this rules out every amount and not only those near an optimum.
  const vast = values.map((value) => 1000 * (Math.abs(value) + SOLVER_MAGNITUDE));
  return dualBound({ ...program, costs: new Float64Array(values.length) }, ray, vast) > 1e-3;
}
