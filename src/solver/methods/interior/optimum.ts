// One linear programme, from presolve to its optimal face and a bound that proves it.

import { dualBound, provesInfeasible } from "../../problem/dual-bound.js";
import { activitiesOf, type LinearProgram } from "../../problem/linear.js";
import { type Presolved, presolve } from "../../problem/presolve.js";
import { dot } from "../../problem/problem.js";
import { withSubstitutions } from "../../problem/substitution.js";
import { gapOf, SOLVER_ROUNDING } from "../proof.js";
import { Iterate, type Projected } from "./iterate.js";

const MOST_ITERATIONS = 200;
const MOST_PROJECTIONS = 10;
/** So many iterations in a row that gain next to nothing are a stall. */
const PATIENCE = 15;
/** The optimal face is first looked for at this gap, which only the dual bound can confirm. */
const NEAR = 2e-8;

export interface Optimum {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly objective: number;
  readonly bound: number;
  /** The same programme with only its optima left in it. */
  readonly face: LinearProgram;
}

/** Why there is no optimum to show. No solution lies below `bound`, which is all that may be taken from it. */
export interface InteriorStop {
  readonly why: "cut off" | "time" | "stall";
  readonly bound: number;
  /** Where it stalled, if that keeps the rows or nearly. */
  readonly rough?: Float64Array;
}

export interface StopCriteria {
  /** As `performance.now()` tells it. */
  readonly deadline?: number;
  /** It may stop once no solution can be below this. */
  readonly cutoff?: number;
}

const STALLED: InteriorStop = { why: "stall", bound: -Infinity };

/** An unbounded programme shows as a stall, and so does an infeasible one unless its duals prove that. */
export function interiorOptimum(
  program: LinearProgram,
  { deadline = Infinity, cutoff = Infinity }: StopCriteria = {},
): Optimum | InteriorStop {
  const first = presolve(program);
  if (!first || first.program.lower.includes(-Infinity)) return STALLED;
  const presolved = withSubstitutions(first);
  const iterate = Iterate.of(presolved.program);
  if (!iterate) return STALLED;
  const settledCost = dot(program.costs, presolved.wholeValues(presolved.program.lower));
  const values = () => presolved.wholeValues(iterate.values);
  const duals = () => presolved.wholeDuals(iterate.duals, program.costs);
  const isRay = (y: Float64Array) =>
    provesInfeasible(program, presolved.wholeDuals(y, new Float64Array(program.costs.length)), values());

  let [best, idle, projections] = [Infinity, 0, 0];
  for (let count = 0; count < MOST_ITERATIONS && idle < PATIENCE; count++) {
    const { mu, primalError, dualError, ...own } = iterate.measure();
    const [objective, below] = [settledCost + own.objective, settledCost + own.dualObjective];
    const gap = own.gap / (Math.abs(objective) + 1);
    if (gap < NEAR && primalError < 1e-5 && dualError < 1e-6) {
      if (projections++ === MOST_PROJECTIONS) break;
      const point = iterate.projected();
      const optimum = point && optimumAt(program, presolved, point, duals());
      if (optimum && gapOf({ ...optimum, rounding: SOLVER_ROUNDING }) === 0) return optimum;
    }
    // Where the rows cannot be kept, the duals drift along a ray that proves it.
    if (
      (idle > 1 && primalError > 1e-6 && isRay(iterate.drift)) ||
      (below > 100 * (1 + Math.abs(objective)) && isRay(iterate.duals))
    )
      return { why: "cut off", bound: Infinity };
    if (below > cutoff) {
      const bound = dualBound(program, duals(), values());
      if (bound >= cutoff) return { why: "cut off", bound };
    }
    if (performance.now() >= deadline) return { why: "time", bound: -Infinity };
    const distance = mu + primalError + dualError;
    if (!(mu < 1e15)) break;
    [best, idle] = distance < 0.9 * best ? [distance, 0] : [best, idle + 1];
    iterate.advance();
  }
  const rough = values();
  return {
    why: "stall",
    bound: dualBound(program, duals(), rough),
    rough: iterate.measure().primalError < 1e-5 ? rough : undefined,
  };
}

function optimumAt(
  program: LinearProgram,
  presolved: Presolved,
  point: Projected,
  duals: Float64Array,
): Optimum | undefined {
  const { columnSides, rowSides } = point;
  const values = presolved.wholeValues(point.values);
  const [lower, upper] = [presolved.lower.slice(), presolved.upper.slice()];
  const rows = { ...program.rows, lower: program.rows.lower.slice(), upper: program.rows.upper.slice() };
  for (let at = 0; at < columnSides.length; at++) {
    if (columnSides[at] === 0) continue;
    const column = presolved.columns[at];
    values[column] = lower[column] = upper[column] = columnSides[at] < 0 ? lower[column] : upper[column];
  }
  for (let at = 0; at < rowSides.length; at++) {
    if (rowSides[at] === 0) continue;
    const row = presolved.rows[at];
    const isAtUpper = rowSides[at] < 0 && rows.upper[row] < Infinity;
    rows.lower[row] = rows.upper[row] = isAtUpper ? rows.upper[row] : rows.lower[row];
  }
  const face = { ...program, lower, upper, rows };
  if (!keeps(face, values)) return undefined;
  return { values, duals, objective: dot(program.costs, values), bound: dualBound(program, duals, values), face };
}

function keeps({ lower, upper, rows }: LinearProgram, values: Float64Array): boolean {
  const within = (all: Float64Array, least: Float64Array, most: Float64Array) => {
    for (let at = 0; at < all.length; at++)
      if (!(Math.max(least[at] - all[at], all[at] - most[at]) <= 1e-6 + 1e-9 * Math.abs(all[at]))) return false;
    return true;
  };
  return within(values, lower, upper) && within(activitiesOf(rows, values), rows.lower, rows.upper);
}
