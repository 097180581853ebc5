// The dual simplex method: steepest edges (Forrest and Goldfarb, 1992), and a ratio test that flips bounds (Koberstein, 2005).
import { blank, Floats, Ints } from "../../../../basics/kernel/arrays";
import { NONE } from "./factorise";
import { Shortlist, Vector } from "./sparse";
import { DUAL_TOLERANCE, FREE, jitter, Outcome, SMALLEST_PIVOT, Tableau } from "./tableau";

/** Of a cost, against stalling. At most twice this, it stays within what a bound from the duals takes as rounding. */
const PERTURBATION = 4e-8;
const LEAST_WEIGHT = 1e-4;
/** Of more infeasible variables, each pivot looks at only so many. */
const MOST_COMPARED = 600;

export class Dual {
  /** The sign that makes `inverseRow` a proof of infeasibility. */
  raySign: f64 = 0;
  private readonly infeasible: Shortlist;
  private scanned: i32 = 0;
  /** The ratio test's candidates. Those that flip are moved to the front. */
  private readonly candidates: Ints;
  private readonly slopes: Floats;
  private readonly rooms: Floats;
  private flips: i32 = 0;
  private readonly flipped: Vector;
  private objective: f64 = 0;
  /** Whether costs were moved so far that the objective bounds nothing. */
  private isShifted: bool = false;

  constructor(
    private readonly tableau: Tableau,
    /** By basic variable: the squared length of its row of the inverse, or a guess at it. */
    private readonly weights: Floats,
  ) {
    const count = tableau.matrix.variables;
    this.infeasible = new Shortlist(count);
    this.candidates = blank<i32>(count + 1);
    this.slopes = blank<f64>(count + 1);
    this.rooms = blank<f64>(count + 1);
    this.flipped = new Vector(tableau.column.values.length);
  }

  /** Goes on until every value is within its bounds. It leaves the costs changed. */
  run(cutoff: f64): Outcome {
    const tableau = this.tableau;
    this.isShifted = false;
    this.begin();
    this.perturb();
    while (true) {
      if (this.objective > cutoff && !this.isShifted) return Outcome.CutOff;
      const leaving = this.chooseLeaving();
      if (leaving === NONE) return Outcome.Optimal;
      if (tableau.pivotsLeft <= 0) return Outcome.Stopped;
      const outcome = this.pivotOn(leaving);
      if (outcome !== Outcome.Going && tableau.factor.updates === 0) return outcome;
      if (outcome === Outcome.Going && !tableau.isStale) continue;
      const refreshed = tableau.refresh();
      if (refreshed !== Outcome.Going) return refreshed;
      this.begin();
    }
  }

  /** Makes the reduced costs feasible: by going to the other bound, or else by shifting the cost. */
  private begin(): void {
    const tableau = this.tableau;
    let hasFlipped = false;
    for (let variable = 0; variable < tableau.matrix.variables; variable++) {
      const gain = tableau.gain(variable);
      if (gain <= DUAL_TOLERANCE) continue;
      const isRounding = gain < 10 * DUAL_TOLERANCE;
      if (!isRounding && tableau.upper[variable] - tableau.lower[variable] < Infinity) {
        tableau.rest(variable, tableau.way[variable] > 0);
        hasFlipped = true;
      } else {
        this.shift(variable, -tableau.reduced[variable]);
        if (!isRounding) this.isShifted = true;
      }
    }
    if (hasFlipped) tableau.computeValues();
    this.objective = 0;
    for (let variable = 0; variable < tableau.matrix.variables; variable++) {
      this.objective += tableau.costs[variable] * tableau.values[variable];
      if (tableau.excess(variable) !== 0) this.infeasible.add(variable);
    }
  }

  private shift(variable: i32, by: f64): void {
    this.tableau.costs[variable] += by;
    this.tableau.reduced[variable] += by;
    this.objective += by * this.tableau.values[variable];
  }

  private perturb(): void {
    const tableau = this.tableau;
    for (let column = 0; column < tableau.matrix.columnCount; column++) {
      const way = tableau.way[column];
      if (way === 0 || way === FREE) continue;
      const size = Math.max(tableau.matrix.unit[column], Math.abs(tableau.costs[column]));
      this.shift(column, way * PERTURBATION * size * jitter(column));
    }
  }

  private chooseLeaving(): i32 {
    const list = this.infeasible;
    let best = NONE;
    let most = 0.0;
    let at = list.count > MOST_COMPARED ? this.scanned : 0;
    for (let seen = 0; seen < min(list.count, MOST_COMPARED);) {
      if (at >= list.count) at = 0;
      const variable = list.members[at];
      const excess = this.tableau.excess(variable);
      if (excess === 0) {
        list.removeAt(at);
        continue;
      }
      if (excess * excess > most * this.weights[variable]) {
        most = (excess * excess) / this.weights[variable];
        best = variable;
      }
      at++;
      seen++;
    }
    this.scanned = at;
    return best;
  }

  private pivotOn(leaving: i32): Outcome {
    const tableau = this.tableau;
    const inverseRow = tableau.inverseRow;
    const excess = tableau.excess(leaving);
    tableau.computeRow(leaving);
    let weight = 0.0;
    for (let at = 0, end = inverseRow.count; at < end; at++) {
      const value = inverseRow.values[inverseRow.places[at]];
      weight += value * value;
    }
    this.raySign = excess > 0 ? 1 : -1;
    const entering = this.chooseEntering(this.raySign, Math.abs(excess) - tableau.tolerance[leaving]);
    if (entering === NONE) return Outcome.Infeasible;
    tableau.computeColumn(entering);
    if (!tableau.pivotAgrees(entering, leaving)) return Outcome.Failed;
    if (tableau.gain(entering) > 0) this.shift(entering, -tableau.reduced[entering]);

    this.flipBounds();
    const pivot = tableau.column.values[tableau.slotOf[leaving]];
    const step = (tableau.values[leaving] - (excess > 0 ? tableau.upper : tableau.lower)[leaving]) / pivot;
    this.moveBasics(tableau.column, step);
    this.move(entering, step);
    this.infeasible.add(entering);
    this.updateWeights(pivot, weight);
    this.weights[entering] = Math.max(LEAST_WEIGHT, weight / (pivot * pivot));
    tableau.exchange(entering, leaving, excess > 0);
    return Outcome.Going;
  }

  /** Harris's two passes, over one group of breakpoints after another, for as long as flipping them leaves an `excess`. */
  private chooseEntering(sign: f64, excess: f64): i32 {
    const tableau = this.tableau;
    const candidates = this.candidates;
    const slopes = this.slopes;
    const rooms = this.rooms;
    const count = this.listCandidates(sign);
    this.flips = 0;
    for (let left = excess; this.flips < count;) {
      let limit = Infinity;
      for (let at = this.flips; at < count; at++)
        if (rooms[at] + DUAL_TOLERANCE < limit * slopes[at]) limit = (rooms[at] + DUAL_TOLERANCE) / slopes[at];
      let end = this.flips;
      let best = NONE;
      let steepest = 0.0;
      for (let at = this.flips; at < count; at++) {
        if (rooms[at] > (limit + 1e-15 * Math.abs(limit)) * slopes[at]) continue;
        const variable = candidates[at];
        left -= slopes[at] * (tableau.upper[variable] - tableau.lower[variable]);
        if (slopes[at] > steepest) {
          steepest = slopes[at];
          best = variable;
        }
        slopes[at] = slopes[end];
        rooms[at] = rooms[end];
        candidates[at] = candidates[end];
        candidates[end++] = variable;
      }
      if (left <= 0 || best === NONE) return best;
      this.flips = end;
    }
    return NONE;
  }

  private listCandidates(sign: f64): i32 {
    const tableau = this.tableau;
    const row = tableau.row;
    let count = 0;
    for (let at = 0, end = row.count; at < end; at++) {
      const variable = row.places[at];
      const entry = sign * row.values[variable];
      const way = tableau.way[variable] === FREE ? Math.sign(entry) : (tableau.way[variable] as f64);
      this.candidates[count] = variable;
      this.slopes[count] = way * entry;
      this.rooms[count] = way * tableau.reduced[variable];
      count += i32(way * entry > SMALLEST_PIVOT);
    }
    return count;
  }

  private flipBounds(): void {
    const tableau = this.tableau;
    if (this.flips === 0) return;
    this.flipped.clear();
    for (let at = 0; at < this.flips; at++) {
      const variable = this.candidates[at];
      const change = tableau.way[variable] * (tableau.upper[variable] - tableau.lower[variable]);
      this.move(variable, change);
      tableau.rest(variable, change > 0);
      tableau.addColumn(this.flipped, variable, change);
    }
    tableau.factor.forward(this.flipped, false);
    this.moveBasics(this.flipped, 1);
  }

  private move(variable: i32, by: f64): void {
    this.tableau.values[variable] += by;
    this.objective += by * this.tableau.reduced[variable];
  }

  private moveBasics(column: Vector, step: f64): void {
    const tableau = this.tableau;
    const values = tableau.values;
    for (let at = 0, end = column.count; at < end; at++) {
      const variable = tableau.variableOf[column.places[at]];
      const value = values[variable] - step * column.values[column.places[at]];
      values[variable] = value;
      if (value < tableau.lower[variable] || value > tableau.upper[variable]) this.infeasible.add(variable);
    }
  }

  private updateWeights(pivot: f64, leavingWeight: f64): void {
    const tableau = this.tableau;
    const column = tableau.column;
    const weights = this.weights;
    const inverse = 1 / pivot;
    for (let at = 0, end = column.count; at < end; at++) {
      const slot = column.places[at];
      const variable = tableau.variableOf[slot];
      const ratio = column.values[slot] * inverse;
      const weight = ratio * ratio * leavingWeight;
      if (weight > weights[variable]) weights[variable] = weight;
    }
  }
}
