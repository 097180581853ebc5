// The primal simplex method, with Devex pricing and the ratio test of Harris (1973). It starts from feasible values.
import { blank, Floats } from "../../../../basics/kernel/arrays";
import { NONE } from "./factorise";
import { Shortlist } from "./sparse";
import { DUAL_TOLERANCE, jitter, Outcome, SMALLEST_PIVOT, Tableau } from "./tableau";

/** Of a bound, in tolerances, against stalling. */
const PERTURBATION = 20;
const MOST_COMPARED = 600;
/** A weight past this has lost its meaning. */
const HEAVIEST = 1e6;

export class Primal {
  private readonly attractive: Shortlist;
  private scanned: i32 = 0;
  private readonly weights: Floats;

  constructor(private readonly tableau: Tableau) {
    this.attractive = new Shortlist(tableau.matrix.variables);
    this.weights = blank<f64>(tableau.matrix.variables);
  }

  /** Whether a variable would lower the objective by more than rounding. */
  attracts(variable: i32): bool {
    const tableau = this.tableau;
    const gain = tableau.gain(variable);
    return (
      gain > 5 * DUAL_TOLERANCE * Math.min(1, tableau.matrix.unit[variable]) + 1e-13 * Math.abs(tableau.costs[variable])
    );
  }

  /** Goes on until no variable attracts. It leaves the bounds changed. */
  run(): Outcome {
    const tableau = this.tableau;
    this.weights.fill(1);
    for (let variable = 0; variable < tableau.matrix.variables; variable++)
      if (tableau.slotOf[variable] !== NONE) this.widen(variable);
    this.begin();
    while (true) {
      const entering = this.chooseEntering();
      if (entering === NONE) return Outcome.Optimal;
      if (tableau.pivotsLeft <= 0) return Outcome.Stopped;
      const outcome = this.pivotOn(entering);
      if (outcome !== Outcome.Going && tableau.factor.updates === 0) return outcome;
      if (outcome === Outcome.Going && !tableau.isStale) continue;
      const refreshed = tableau.refresh();
      if (refreshed !== Outcome.Going) return refreshed;
      this.begin();
    }
  }

  private begin(): void {
    for (let variable = 0; variable < this.tableau.matrix.variables; variable++)
      if (this.attracts(variable)) this.attractive.add(variable);
  }

  private widen(variable: i32): void {
    const tableau = this.tableau;
    if (tableau.lower[variable] === tableau.upper[variable]) return;
    const by = PERTURBATION * tableau.tolerance[variable] * jitter(variable);
    tableau.lower[variable] -= by;
    tableau.upper[variable] += by;
  }

  private chooseEntering(): i32 {
    const list = this.attractive;
    let best = NONE;
    let most = 0.0;
    let at = list.count > MOST_COMPARED ? this.scanned : 0;
    for (let seen = 0; seen < min(list.count, MOST_COMPARED);) {
      if (at >= list.count) at = 0;
      const variable = list.members[at];
      if (!this.attracts(variable)) {
        list.removeAt(at);
        continue;
      }
      const square = this.tableau.reduced[variable] * this.tableau.reduced[variable];
      if (square > most * this.weights[variable]) {
        most = square / this.weights[variable];
        best = variable;
      }
      at++;
      seen++;
    }
    this.scanned = at;
    return best;
  }

  private pivotOn(entering: i32): Outcome {
    const tableau = this.tableau;
    const way = tableau.reduced[entering] < 0 ? 1.0 : -1.0;
    tableau.computeColumn(entering);
    const leaving = this.chooseLeaving(way);
    const slope = leaving === NONE ? 0 : way * tableau.column.values[tableau.slotOf[leaving]];
    const step = leaving === NONE ? Infinity : Math.max(0, this.roomOf(leaving, slope) / Math.abs(slope));
    const range = tableau.upper[entering] - tableau.lower[entering];
    if (range <= step) {
      if (range === Infinity) return Outcome.Unbounded;
      this.move(entering, way * range);
      tableau.rest(entering, way > 0);
      tableau.pivotsLeft--;
      return Outcome.Going;
    }
    tableau.computeRow(leaving);
    if (!tableau.pivotAgrees(entering, leaving)) return Outcome.Failed;
    this.move(entering, way * step);
    // One that is just past its bound takes the bound along, since a step back could make others infeasible.
    const isFixed = tableau.lower[leaving] === tableau.upper[leaving];
    if (slope > 0 || isFixed) tableau.lower[leaving] = tableau.values[leaving];
    if (slope < 0 || isFixed) tableau.upper[leaving] = tableau.values[leaving];
    tableau.exchange(entering, leaving, slope < 0);
    this.widen(entering);
    this.reprice(entering, leaving);
    return Outcome.Going;
  }

  private roomOf(variable: i32, slope: f64): f64 {
    const tableau = this.tableau;
    return slope > 0
      ? tableau.values[variable] - tableau.lower[variable]
      : tableau.upper[variable] - tableau.values[variable];
  }

  private chooseLeaving(way: f64): i32 {
    const tableau = this.tableau;
    const column = tableau.column;
    let limit = Infinity;
    for (let at = 0, end = column.count; at < end; at++) {
      const variable = tableau.variableOf[column.places[at]];
      const slope = way * column.values[column.places[at]];
      const room = Math.max(0, this.roomOf(variable, slope) + tableau.tolerance[variable]);
      if (Math.abs(slope) > SMALLEST_PIVOT && room < limit * Math.abs(slope)) limit = room / Math.abs(slope);
    }
    if (limit === Infinity) return NONE;
    let best = NONE;
    let steepest = SMALLEST_PIVOT;
    for (let at = 0, end = column.count; at < end; at++) {
      const variable = tableau.variableOf[column.places[at]];
      const slope = way * column.values[column.places[at]];
      if (Math.abs(slope) <= steepest || this.roomOf(variable, slope) > (1 + 1e-15) * limit * Math.abs(slope)) continue;
      steepest = Math.abs(slope);
      best = variable;
    }
    return best;
  }

  private move(entering: i32, by: f64): void {
    const tableau = this.tableau;
    const column = tableau.column;
    tableau.values[entering] += by;
    for (let at = 0, end = column.count; at < end; at++)
      tableau.values[tableau.variableOf[column.places[at]]] -= by * column.values[column.places[at]];
  }

  private reprice(entering: i32, leaving: i32): void {
    const row = this.tableau.row;
    const weights = this.weights;
    if (weights[entering] > HEAVIEST) weights.fill(1);
    const scale = weights[entering] / (row.values[entering] * row.values[entering]);
    for (let at = 0, end = row.count; at < end; at++) {
      const variable = row.places[at];
      const weight = scale * row.values[variable] * row.values[variable];
      if (weight > weights[variable]) weights[variable] = weight;
      if (this.tableau.gain(variable) > 0) this.attractive.add(variable);
    }
    weights[leaving] = Math.max(1, scale);
  }
}
