// A basic solution, and what the primal and the dual method both do with it.
import { blank, Floats, floats, Ints } from "../../../../basics/kernel/arrays";
import { Factor, MOST_UPDATES } from "./factor";
import { Factoriser, NONE } from "./factorise";
import { Matrix } from "./matrix";
import { Packed, Vector } from "./sparse";

declare function isLate(): bool;

/** As in ../pivot.ts. */
export enum Outcome {
  Optimal,
  Infeasible,
  CutOff,
  Unbounded,
  Stopped,
  Failed,
  Going,
}

/** In the programme's own units. They are well within those of the checks that follow. */
const PRIMAL_TOLERANCE = 2e-8;
export const DUAL_TOLERANCE = 1e-9;
export const SMALLEST_PIVOT = 1e-7;
/** The way of a variable that has no bound to stand at. */
export const FREE = 2;

/** From 1 to 2, with no pattern that could leave a tie. */
export function jitter(variable: i32): f64 {
  const mixed: u32 = (variable as u32) * 0x9e3779b1;
  const again: u32 = (mixed ^ (mixed >> 15)) * 0x85ebca6b;
  return 1 + (again as f64) / 4294967296.0;
}

export class Tableau {
  /** By variable. The methods shift bounds and costs, and put them back. */
  readonly lower: Floats;
  readonly upper: Floats;
  readonly costs: Floats;
  readonly values: Floats;
  readonly reduced: Floats;
  readonly tolerance: Floats;
  /** Which way a variable can enter: 1 from its lower bound, −1 from its upper, FREE, or 0 if it is basic or fixed. */
  readonly way: StaticArray<i8>;
  readonly slotOf: Ints;
  readonly variableOf: Ints;
  readonly factor: Factor;
  /** The leaving variable's row of the basis's inverse, by slot, and of the tableau, by variable. */
  readonly inverseRow: Vector;
  readonly row: Vector;
  /** The entering variable's column of the tableau, by slot. */
  readonly column: Vector;
  pivotsLeft: i32 = 0;
  readonly factoriser: Factoriser;
  /** The matrix by rows, with only the variables that can enter. */
  private readonly entering: Packed;
  private readonly enteringEnds: Ints;
  /** The work that the updates have added since the last factorisation. */
  private wasted: i32 = 0;

  constructor(readonly matrix: Matrix) {
    const count = matrix.variables;
    const slots = matrix.rowCount + MOST_UPDATES;
    const slotOf = blank<i32>(count);
    const variableOf = blank<i32>(slots);
    const factor = new Factor(matrix.rowCount, 8 * matrix.values.length + 8 * slots);
    this.lower = blank<f64>(count);
    this.upper = blank<f64>(count);
    this.costs = blank<f64>(count);
    this.values = blank<f64>(count);
    this.reduced = floats(count);
    this.tolerance = blank<f64>(count);
    this.way = blank<i8>(count);
    this.slotOf = slotOf;
    this.variableOf = variableOf;
    this.factor = factor;
    this.inverseRow = new Vector(slots);
    this.row = new Vector(count);
    this.column = new Vector(slots);
    this.factoriser = new Factoriser(matrix, factor, slotOf, variableOf);
    this.entering = new Packed(matrix.rowCount, matrix.values.length);
    this.enteringEnds = blank<i32>(matrix.rowCount);
    for (let row = 0; row < matrix.rowCount; row++) this.entering.starts[row] = matrix.rowStarts[row] + row;
    for (let variable = 0; variable < count; variable++)
      this.tolerance[variable] = PRIMAL_TOLERANCE / Math.max(1, matrix.unit[variable]);
  }

  /** By how much a value is above its upper bound or, as a negative number, below its lower. */
  excess(variable: i32): f64 {
    const value = this.values[variable];
    const tolerance = this.tolerance[variable] + 1e-14 * Math.abs(value);
    if (value < this.lower[variable] - tolerance) return value - this.lower[variable];
    return value > this.upper[variable] + tolerance ? value - this.upper[variable] : 0;
  }

  /** How much each unit of a variable would lower the objective by entering. */
  gain(variable: i32): f64 {
    const way = this.way[variable];
    return way === FREE ? Math.abs(this.reduced[variable]) : -way * this.reduced[variable];
  }

  /** Puts a variable that is not basic at a bound. */
  rest(variable: i32, prefersUpper: bool): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    const isUpper = upper < Infinity && (prefersUpper || lower === -Infinity);
    const isFree = !isUpper && lower === -Infinity;
    this.values[variable] = isFree ? 0 : isUpper ? upper : lower;
    this.way[variable] = (lower === upper ? 0 : isFree ? FREE : isUpper ? -1 : 1) as i8;
  }

  get isStale(): bool {
    return this.factor.isFull || this.wasted > 10 * this.matrix.values.length;
  }

  /** Factorises anew, and works out the values and reduced costs from that. */
  refresh(isFirst: bool = false): Outcome {
    if (!this.factoriser.run()) return Outcome.Failed;
    this.wasted = 0;
    if (this.factoriser.hasRepaired) this.adoptRepairs();
    if (isFirst || this.factoriser.hasRepaired) this.listEntering();
    this.computeReducedCosts();
    this.computeValues();
    return isLate() ? Outcome.Stopped : Outcome.Going;
  }

  private adoptRepairs(): void {
    for (let variable = 0; variable < this.matrix.variables; variable++)
      if (this.slotOf[variable] !== NONE) this.way[variable] = 0;
      else if (this.way[variable] === 0) this.rest(variable, false);
  }

  private listEntering(): void {
    for (let row = 0; row < this.matrix.rowCount; row++) this.enteringEnds[row] = this.entering.starts[row];
    for (let variable = 0; variable < this.matrix.variables; variable++) if (this.way[variable]) this.list(variable);
  }

  private list(variable: i32): void {
    const matrix = this.matrix;
    for (let entry = matrix.starts[variable], end = matrix.starts[variable + 1]; entry < end; entry++) {
      const at = this.enteringEnds[matrix.rows[entry]]++;
      this.entering.places[at] = variable;
      this.entering.values[at] = matrix.values[entry];
    }
  }

  private unlist(variable: i32): void {
    const matrix = this.matrix;
    const places = this.entering.places;
    for (let entry = matrix.starts[variable], end = matrix.starts[variable + 1]; entry < end; entry++) {
      const last = --this.enteringEnds[matrix.rows[entry]];
      let at = last;
      while (places[at] !== variable) at--;
      places[at] = places[last];
      this.entering.values[at] = this.entering.values[last];
    }
  }

  /** Adds a multiple of a variable's column to the right-hand side of the next forward solve. */
  addColumn(into: Vector, variable: i32, multiple: f64): void {
    const matrix = this.matrix;
    const factor = this.factor;
    for (let entry = matrix.starts[variable], end = matrix.starts[variable + 1]; entry < end; entry++)
      factor.add(into, factor.slotOfRow[matrix.rows[entry]], multiple * matrix.values[entry]);
  }

  computeValues(): void {
    const column = this.column;
    const values = this.values;
    column.clear();
    for (let variable = 0; variable < this.matrix.variables; variable++)
      if (this.slotOf[variable] !== NONE) values[variable] = 0;
      else if (values[variable] !== 0) this.addColumn(column, variable, -values[variable]);
    this.factor.forward(column, false);
    for (let at = 0; at < column.count; at++)
      values[this.variableOf[column.places[at]]] = column.values[column.places[at]];
  }

  /** It leaves the duals in `inverseRow`. A fixed variable's reduced cost is never needed. */
  computeReducedCosts(): void {
    const reduced = this.reduced;
    const costs = this.costs;
    this.inverseRow.clear();
    for (let variable = 0; variable < this.matrix.variables; variable++) {
      const slot = this.slotOf[variable];
      reduced[variable] = slot === NONE ? costs[variable] : 0;
      if (slot !== NONE && costs[variable] !== 0) this.factor.add(this.inverseRow, slot, costs[variable]);
    }
    this.factor.backward(this.inverseRow, false);
    this.price();
    this.moveReducedCosts(1);
  }

  computeRow(leaving: i32): void {
    this.inverseRow.clear();
    this.factor.add(this.inverseRow, this.slotOf[leaving], 1);
    this.factor.backward(this.inverseRow, true);
    this.price();
  }

  computeColumn(entering: i32): void {
    this.column.clear();
    this.addColumn(this.column, entering, 1);
    this.factor.forward(this.column, true);
  }

  private price(): void {
    const inverseRow = this.inverseRow;
    const sums = this.row.values;
    const listed = this.row.places;
    const places = this.entering.places;
    const values = this.entering.values;
    let count = 0;
    this.row.clear();
    for (let at = 0, rows = inverseRow.count; at < rows; at++) {
      const multiple = inverseRow.values[inverseRow.places[at]];
      const row = this.factor.rowOfSlot[inverseRow.places[at]];
      for (let entry = this.entering.starts[row], end = this.enteringEnds[row]; entry < end; entry++) {
        const variable = places[entry];
        listed[count] = variable;
        count += i32(sums[variable] === 0);
        // Never quite zero again, or it would be listed twice.
        sums[variable] = sums[variable] + multiple * values[entry] + 1e-200;
      }
    }
    this.row.count = count;
  }

  moveReducedCosts(step: f64): void {
    const reduced = this.reduced;
    const places = this.row.places;
    const row = this.row.values;
    for (let at = 0, end = this.row.count; at < end; at++) reduced[places[at]] -= step * row[places[at]];
  }

  /** The pivot is worked out twice, by row and by column. They part when the factor has gone bad. */
  pivotAgrees(entering: i32, leaving: i32): bool {
    const pivot = this.column.values[this.slotOf[leaving]];
    const allowed = this.factor.updates > 0 ? 1e-7 : 1e-3;
    return Math.abs(pivot - this.row.values[entering]) <= allowed * Math.abs(pivot);
  }

  /** Changes the basis and the reduced costs. The values are the caller's to move. */
  exchange(entering: i32, leaving: i32, leavesAtUpper: bool): void {
    const step = this.reduced[entering] / this.row.values[entering];
    this.moveReducedCosts(step);
    this.reduced[entering] = 0;
    this.reduced[leaving] = -step;
    const slot = this.factor.update(this.slotOf[leaving], this.column.values[this.slotOf[leaving]]);
    this.variableOf[slot] = entering;
    this.slotOf[entering] = slot;
    this.slotOf[leaving] = NONE;
    this.way[entering] = 0;
    this.unlist(entering);
    this.rest(leaving, leavesAtUpper);
    if (this.way[leaving]) this.list(leaving);
    this.wasted += this.factor.burden + 4 * this.factor.updates;
    this.pivotsLeft--;
  }
}
