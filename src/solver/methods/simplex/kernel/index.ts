// What ../pivot.ts can call. An array crosses as its address.
import { copy, Floats, Ints, mark, releaseAll, releaseTo } from "../../../../basics/kernel/arrays";
import { Dual } from "./dual";
import { NONE, WAITING } from "./factorise";
import { Matrix } from "./matrix";
import { Primal } from "./primal";
import { Outcome, Tableau } from "./tableau";

/** As in ../../../job.ts. */
const AT_LOWER: u8 = 0;
const BASIC: u8 = 1;
const AT_UPPER: u8 = 2;
/** Each method cleans up after the other's shifts. More turns than this are rounding that will not settle. */
const MOST_TURNS = 8;

// A thread has one matrix at a time.
let matrix!: Matrix;
let afterMatrix: usize;
let tableau!: Tableau;

export function reset(): void {
  releaseAll();
}

export { room } from "../../../../basics/kernel/arrays";

export function load(columnCount: i32, starts: Ints, columns: Ints, values: Floats): void {
  matrix = new Matrix(columnCount, starts, columns, values);
  afterMatrix = mark();
}

/** Frees all but the matrix. Nothing else outlives a solve, so its result hangs on its arguments alone. */
export function unwind(): void {
  releaseTo(afterMatrix);
}

export function pivotsLeft(): i32 {
  return tableau.pivotsLeft;
}

/**
 * All arrays are by variable. `statuses` and `weights` are brought up to date. The values are written over `lower`, and
 * the rows' duals, or a ray that proves infeasibility, over `upper`.
 */
export function solve(
  lower: Floats,
  upper: Floats,
  costs: Floats,
  statuses: StaticArray<u8>,
  weights: Floats,
  cutoff: f64,
  pivots: i32,
  isCareful: bool,
): Outcome {
  tableau = new Tableau(matrix);
  tableau.pivotsLeft = pivots;
  tableau.factoriser.isCareful = isCareful;
  for (let variable = 0; variable < matrix.variables; variable++) {
    const unit = matrix.unit[variable];
    lower[variable] /= unit;
    upper[variable] /= unit;
    costs[variable] *= unit;
    tableau.slotOf[variable] = statuses[variable] === BASIC ? WAITING : NONE;
    tableau.way[variable] = statuses[variable] === BASIC ? 0 : statuses[variable] === AT_UPPER ? -1 : 1;
  }
  setBounds(lower, upper);
  copy(costs, tableau.costs);

  const dual = new Dual(tableau, weights);
  const primal = new Primal(tableau);
  let outcome = tableau.refresh(true);
  for (let turn = 0; outcome === Outcome.Going; turn++) {
    if (turn === MOST_TURNS) outcome = Outcome.Failed;
    else if (!isPrimalFeasible()) {
      outcome = dual.run(cutoff);
      if (outcome === Outcome.Optimal) copy(costs, tableau.costs);
    } else if (!isDualFeasible(primal)) {
      outcome = primal.run();
      setBounds(lower, upper);
    } else return finish(Outcome.Optimal, 1, lower, upper, statuses);
    if (outcome === Outcome.Optimal || outcome === Outcome.CutOff) tableau.computeReducedCosts();
    if (outcome !== Outcome.Optimal) break;
    tableau.computeValues();
    outcome = Outcome.Going;
  }
  return finish(outcome, outcome === Outcome.Infeasible ? dual.raySign : 1, lower, upper, statuses);
}

function setBounds(lower: Floats, upper: Floats): void {
  copy(lower, tableau.lower);
  copy(upper, tableau.upper);
  for (let variable = 0; variable < matrix.variables; variable++)
    if (tableau.slotOf[variable] === NONE) tableau.rest(variable, tableau.way[variable] < 0);
}

function isPrimalFeasible(): bool {
  for (let variable = 0; variable < matrix.variables; variable++) if (tableau.excess(variable) !== 0) return false;
  return true;
}

function isDualFeasible(primal: Primal): bool {
  for (let variable = 0; variable < matrix.variables; variable++) if (primal.attracts(variable)) return false;
  return true;
}

function finish(outcome: Outcome, sign: f64, values: Floats, duals: Floats, statuses: StaticArray<u8>): Outcome {
  for (let variable = 0; variable < matrix.variables; variable++) {
    values[variable] = tableau.values[variable] * matrix.unit[variable];
    statuses[variable] = tableau.slotOf[variable] !== NONE ? BASIC : tableau.way[variable] < 0 ? AT_UPPER : AT_LOWER;
  }
  const byRow = tableau.inverseRow;
  duals.fill(0);
  if (outcome > Outcome.CutOff) return outcome;
  for (let at = 0; at < byRow.count; at++) {
    const row = tableau.factor.rowOfSlot[byRow.places[at]];
    duals[row] = (sign * byRow.values[byRow.places[at]]) / matrix.unit[matrix.columnCount + row];
  }
  return outcome;
}
