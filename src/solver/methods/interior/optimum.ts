// One linear programme, from presolve to its optimal face and a bound that proves it.

import { activitiesOf, type LinearProgram } from "../../problem/linear.js";
import { type Presolved, presolve } from "../../problem/presolve.js";
import { dot } from "../../problem/problem.js";
import { gapOf, SOLVER_ROUNDING } from "../proof.js";
import { analysisOf } from "./analysis.js";
import { dualBound, provesInfeasible } from "./dual-bound.js";
import { Iterate, type Projected } from "./iterate.js";
import { type StandardForm, standardFormOf } from "./standard-form.js";

const MOST_ITERATIONS = 300;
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
  const presolved = presolve(program);
  if (!presolved || presolved.program.lower.includes(-Infinity)) return STALLED;
  const form = standardFormOf(presolved.program);
  const analysis = analysisOf(form);
  if (!analysis) return STALLED;
  const iterate = new Iterate(form, analysis);
  const reader = new StandardFormReader(program, presolved, form);

  let [best, idle, projections] = [Infinity, 0, 0];
  for (let count = 0; count < MOST_ITERATIONS && idle < PATIENCE; count++) {
    const { mu, primalError, dualError, ...scaled } = iterate.measure();
    const [objective, below] = [reader.objective(scaled.objective), reader.objective(scaled.dualObjective)];
    const gap = (mu * (form.c.length + form.u.length) * form.costUnit || 0) / (Math.abs(objective) + 1);
    if (gap < NEAR && primalError < 1e-5 && dualError < 1e-6) {
      if (projections++ === MOST_PROJECTIONS) break;
      const point = iterate.projected();
      const optimum = point && reader.optimum(point, iterate.duals);
      if (optimum && gapOf({ ...optimum, rounding: SOLVER_ROUNDING }) === 0) return optimum;
    }
    // Where the rows cannot be kept, the duals drift along a ray that proves it.
    const drift = idle > 1 && primalError > 1e-6 ? reader.ray(iterate.drift) : undefined;
    const rays = [drift, below > 100 * (1 + Math.abs(objective)) ? reader.ray(iterate.duals) : undefined];
    if (rays.some((ray) => ray && provesInfeasible(program, ray, reader.values(iterate.primal))))
      return { why: "cut off", bound: Infinity };
    if (below > cutoff) {
      const bound = dualBound(program, reader.duals(iterate.duals), reader.values(iterate.primal));
      if (bound >= cutoff) return { why: "cut off", bound };
    }
    if (performance.now() >= deadline) return { why: "time", bound: -Infinity };
    const distance = mu + primalError + dualError;
    if (!(mu < 1e15)) break;
    [best, idle] = distance < 0.9 * best ? [distance, 0] : [best, idle + 1];
    iterate.advance();
  }
  return STALLED;
}

/** Reads what was found in the standard form as it stands in the programme. */
class StandardFormReader {
  private readonly settledCost: number;

  constructor(
    private readonly program: LinearProgram,
    private readonly presolved: Presolved,
    private readonly form: StandardForm,
  ) {
    this.settledCost = dot(program.costs, presolved.lower);
  }

  objective(scaled: number): number {
    return this.settledCost + this.form.costUnit * scaled;
  }

  values(x: Float64Array): Float64Array {
    const { origin, columnUnit } = this.form;
    const values = this.presolved.program.lower.slice();
    for (let at = 0; at < origin.length; at++) if (origin[at] >= 0) values[origin[at]] += x[at] * columnUnit[at];
    return this.presolved.wholeValues(values);
  }

  duals(y: Float64Array, costs = this.program.costs): Float64Array {
    for (let row = 0; row < y.length; row++) y[row] *= this.form.dualUnit[row];
    return this.presolved.wholeDuals(y, costs);
  }

  ray(y: Float64Array): Float64Array {
    return this.duals(y, new Float64Array(this.program.costs.length));
  }

  optimum({ x, side }: Projected, y: Float64Array): Optimum | undefined {
    const { program, presolved } = this;
    const { origin } = this.form;
    const [values, duals] = [this.values(x), this.duals(y)];
    const [lower, upper] = [presolved.lower.slice(), presolved.upper.slice()];
    const rows = { ...program.rows, lower: program.rows.lower.slice(), upper: program.rows.upper.slice() };
    for (let at = 0; at < origin.length; at++) {
      if (side[at] === 0) continue;
      if (origin[at] >= 0) {
        const column = presolved.columns[origin[at]];
        values[column] = lower[column] = upper[column] = side[at] < 0 ? lower[column] : upper[column];
      } else {
        const row = presolved.rows[~origin[at]];
        const isAtUpper = side[at] < 0 && rows.upper[row] < Infinity;
        rows.lower[row] = rows.upper[row] = isAtUpper ? rows.upper[row] : rows.lower[row];
      }
    }
    const face = { ...program, lower, upper, rows };
    if (!keeps(face, values)) return undefined;
    return { values, duals, objective: dot(program.costs, values), bound: dualBound(program, duals, values), face };
  }
}

function keeps({ lower, upper, rows }: LinearProgram, values: Float64Array): boolean {
  const within = (all: Float64Array, least: Float64Array, most: Float64Array) => {
    for (let at = 0; at < all.length; at++)
      if (!(Math.max(least[at] - all[at], all[at] - most[at]) <= 1e-6 + 1e-9 * Math.abs(all[at]))) return false;
    return true;
  };
  return within(values, lower, upper) && within(activitiesOf(rows, values), rows.lower, rows.upper);
}
