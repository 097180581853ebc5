// The built-in solver for long problems. Each linear solve goes to whichever method is likely to be quicker:
//
// - from nothing, or with new costs: the interior-point method;
// - after a change of bounds or rows: the simplex method from the last optimum's basis, for a fixed number of pivots;
// - for the last ties, with the border held: the simplex method on the little that presolve leaves;
// - where the interior-point method stalls: the simplex method, to the end.

import { indicesWhere } from "../../../basics/arrays.js";
import type { Basis, Job } from "../../job.js";
import { columnLengths, type LinearProgram, LONGEST_SPARSE } from "../../problem/linear.js";
import { dot, type Problem, type Range, rowCount } from "../../problem/problem.js";
import { normalised } from "../../problem/scaling.js";
import { violatedRows } from "../../problem/violations.js";
import { HighsSession } from "../highs-session.js";
import { INFEASIBLE, type SolverOutput, TIMED_OUT } from "../session.js";
import { interiorOptimum, type Optimum } from "./optimum.js";
import { basisAt, vertexOf } from "./vertex.js";

/** Below this, the simplex method is as quick. */
const FEWEST_COLUMNS = 12_000;
/** On an hourly year, these take from a third of an interior-point solve to about two. */
const MOST_PIVOTS = 4000;

/** Crossover takes longer than the solve itself from about here on. */
const MOST_TO_CROSS_FOR_OTHERS = 80_000;

/** The open columns that tie many steps together. */
function borderOf({ rows, lower, upper }: Problem): Int32Array {
  const lengths = columnLengths(rows, lower.length);
  return indicesWhere(lower.length, (column) => lengths[column] > LONGEST_SPARSE && lower[column] < upper[column]);
}

/** Only a border, of sizes, peaks or limits, makes the simplex method's steps dear. */
export const suitsInterior = (problem: Problem, { limits }: Job["request"]): boolean =>
  problem.lower.length >= FEWEST_COLUMNS && (limits.length > 0 || borderOf(problem).length > 0);

export class InteriorSession extends HighsSession {
  override readonly resolvesQuickly = false;
  override readonly needsInterior = true;
  /** The last optimum, if it is an interior one, whose basis HiGHS does not have yet. */
  private latest: { program: LinearProgram; optimum: Optimum } | undefined;
  /** The least throughput on the last optimum's face, if that was worked out on the way. */
  private tidy: Float64Array | undefined;
  /** The first basis from crossover, which is the root of any search. */
  private anchor: { program: LinearProgram; basis: Basis } | undefined;
  private isWarm = false;
  private isBorderHeld = false;

  protected override get isLazy(): boolean {
    return true;
  }

  override minimise(costs: Float64Array): void {
    if (costs === this.costs) return;
    if (this.costs.some((cost) => cost !== 0)) [this.latest, this.anchor, this.isWarm] = [undefined, undefined, false];
    super.minimise(costs);
  }

  override startFromBasis(basis: Basis): boolean {
    [this.latest, this.isWarm] = [undefined, super.startFromBasis(basis)];
    return this.isWarm;
  }

  override basis(): Basis | undefined {
    const { current } = this;
    if (this.latest) {
      this.crossOver();
      // The duals and the face that may be asked for next must be those of the basis.
      this.current = this.isWarm && current ? this.simplexWithin(MOST_PIVOTS, true, Infinity) : undefined;
    }
    return this.isWarm ? super.basis() : undefined;
  }

  /** A basis is dear here, and the anchor does the same. */
  override bookmark(): () => void {
    return () => {};
  }

  /** A new price moves the sizes, and with them too much of a basis. Peaks each move only their own month. */
  override basisForOthers(): Basis | undefined {
    const lengths = columnLengths(this.problem.rows, this.problem.lower.length);
    const spansAll = (column: number) => lengths[column] > rowCount(this.problem.rows) / 40;
    const isUseless = this.addedRows.length > 0 || borderOf(this.problem).some(spansAll);
    return isUseless || lengths.length > MOST_TO_CROSS_FOR_OTHERS ? undefined : this.basis();
  }

  override duals(): Float64Array {
    return this.latest?.optimum.duals ?? super.duals();
  }

  override keepOptimum(): void {
    if (!this.latest) {
      super.keepOptimum();
      return;
    }
    const { lower, upper, rows } = this.latest.optimum.face;
    const narrowed = indicesWhere(lower.length, (at) => lower[at] !== this.lower[at] || upper[at] !== this.upper[at]);
    this.narrow(narrowed, lower, upper);
    this.makeTight(indicesWhere(rowCount(rows), (row) => rows.lower[row] === rows.upper[row]));
  }

  override holdBorder(values: Float64Array): void {
    this.hold(Array.from(this.pricedBorder(), (column): Range => [column, values[column], values[column]]));
    this.isBorderHeld = true;
  }

  /** What costs nothing is never held, or it would keep a value from the middle of its range. */
  private pricedBorder(): Int32Array {
    const objectives = Object.values(this.problem.objectives);
    return borderOf(this.problem).filter((column) => objectives.some((costs) => costs[column] !== 0));
  }

  /** The middle of a face does two opposite things at once wherever that costs nothing. Its least throughput does not. */
  private tidied({ values, face }: Optimum): Float64Array | undefined {
    const { cardinalityRows, throughput } = this.problem;
    if (this.integers.length > 0 || violatedRows(cardinalityRows, values).length === 0) return undefined;
    const [lower, upper] = [face.lower.slice(), face.upper.slice()];
    for (const column of this.pricedBorder()) lower[column] = upper[column] = values[column];
    return vertexOf(this.highs, { ...face, lower, upper, costs: normalised(throughput).costs });
  }

  protected override solveLinear(ignoreDeadline: boolean, cutoff: number): SolverOutput {
    if (!ignoreDeadline && performance.now() >= this.effort.deadline) return TIMED_OUT;
    if (this.isBorderHeld) {
      const values = this.tidy ?? vertexOf(this.highs, this.program());
      this.tidy = undefined;
      if (values) return { values, objective: dot(this.costs, values), bound: dot(this.costs, values) };
    }
    this.tidy = undefined;
    if (this.anchor && this.isNearerTo(this.anchor.program)) this.startFromBasis(this.anchor.basis);
    this.crossOver();
    const quick = this.isWarm ? this.simplexWithin(MOST_PIVOTS, ignoreDeadline, cutoff) : undefined;
    return quick ?? this.fromInside(ignoreDeadline, cutoff);
  }

  private fromInside(ignoreDeadline: boolean, cutoff: number): SolverOutput {
    const program = this.program();
    const found = interiorOptimum(program, { deadline: ignoreDeadline ? Infinity : this.effort.deadline, cutoff });
    this.effort.tally.interior += 1;
    if ("values" in found) {
      this.latest = { program, optimum: found };
      this.tidy = this.tidied(found);
      const values = this.tidy ?? found.values;
      return { values, objective: dot(program.costs, values), bound: found.bound };
    }
    if (found.why === "time") return TIMED_OUT;
    if (found.why === "cut off") return { objective: Infinity, bound: found.bound };
    if (this.missesALimit(program)) return INFEASIBLE;
    this.effort.tally.handedOver += 1;
    this.isWarm = true;
    return super.solveLinear(ignoreDeadline, cutoff);
  }

  /** A limit that is just out of reach stalls the iteration, and the simplex method takes very long to refuse it. */
  private missesALimit(program: LinearProgram): boolean {
    return this.addedRows.some((terms, index) => {
      if (terms.length <= LONGEST_SPARSE) return false;
      const { rows } = program;
      const [row, costs] = [rowCount(this.problem.rows) + index, new Float64Array(program.costs.length)];
      for (const [column, value] of terms) costs[column] = value;
      const without = { ...rows, lower: rows.lower.with(row, -Infinity), upper: rows.upper.with(row, Infinity) };
      const cutoff = rows.upper[row] + 1e-7 * (1 + Math.abs(rows.upper[row]));
      return interiorOptimum({ ...program, rows: without, costs }, { ...this.effort, cutoff }).bound >= cutoff;
    });
  }

  private crossOver(): void {
    if (!this.latest) return;
    const basis = basisAt(this.highs, this.latest.program, this.latest.optimum);
    this.anchor ??= basis && { program: this.latest.program, basis };
    [this.latest, this.isWarm] = [undefined, basis !== undefined && super.startFromBasis(basis)];
  }

  /** Whether a search has come back to its root, or has left a branch that lay too far off for the simplex method. */
  private isNearerTo(root: LinearProgram): boolean {
    const liesWithin = ({ lower, upper }: LinearProgram) =>
      this.lower.every((own, column) => own >= lower[column] && this.upper[column] <= upper[column]);
    if (this.latest) return !liesWithin(this.latest.program);
    const sameRows = rowCount(root.rows) === rowCount(this.problem.rows) + this.addedRows.length;
    return sameRows && this.lower.every((own, at) => own === root.lower[at] && this.upper[at] === root.upper[at]);
  }
}
