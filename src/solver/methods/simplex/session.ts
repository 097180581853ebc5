// The built-in solver. Linear solves go to our own simplex method, from the last basis. HiGHS takes what that cannot prove,
// long problems that have no basis yet, and searches over many integers.

import type { Highs } from "highs";
import { appended, endToEnd, indicesWhere } from "../../../basics/arrays.js";
import type { Basis } from "../../job.js";
import type { Entries } from "../../problem/linear.js";
import { type LinearProgram, reducedCostsOf, withEntries } from "../../problem/linear.js";
import { type Problem, rowCount, type Sum } from "../../problem/problem.js";
import { linearByHighs, NO_LIMIT, searchByHighs } from "../highs-run.js";
import {
  type Effort,
  type LinearOutput,
  NOTHING,
  Session,
  type SolverOutput,
  TIMED_OUT,
  type WarmSession,
} from "../session.js";
import { fitted } from "./basis.js";
import { certifiedSimplex } from "./certified.js";

export const BRIEF_NODES = 30;
/** From here on, a problem is long. */
export const FEWEST_COLUMNS = 12_000;

/** A reduced cost or a dual below this is rounding. */
const FREE_TO_MOVE = 1e-9;

export class SimplexSession extends Session implements WarmSession {
  readonly resolvesQuickly: boolean = true;
  readonly needsInterior: boolean = false;
  protected readonly addedRows: Sum[] = [];
  protected costs: Float64Array;
  /** The last linear optimum, until anything changes. */
  protected current: SolverOutput | undefined;
  private last: LinearOutput = {};
  /** Those of the problem's rows and of the added ones that have been needed so far. */
  private entries: Entries;
  private rowLower: Float64Array;
  private rowUpper: Float64Array;
  private isOnlyProving = false;

  constructor(
    protected readonly highs: Highs,
    problem: Problem,
    effort: Effort,
  ) {
    super(problem, effort);
    this.entries = problem.rows;
    this.rowLower = problem.rows.lower.slice();
    this.rowUpper = problem.rows.upper.slice();
    this.costs = new Float64Array(problem.lower.length);
  }

  override get warm(): WarmSession {
    return this;
  }

  /** All that a linear solve would see now. */
  protected program(): LinearProgram {
    // A binary that has been added costs nothing.
    const added = this.lower.length - this.costs.length;
    const costs = added > 0 ? endToEnd([this.costs, new Float64Array(added)]) : this.costs;
    this.entries = withEntries(
      this.entries,
      this.addedRows.slice(this.entries.starts.length - this.problem.rows.starts.length),
    );
    const rows = { ...this.entries, lower: this.rowLower.slice(), upper: this.rowUpper.slice() };
    return { lower: this.lower.slice(), upper: this.upper.slice(), rows, costs };
  }

  minimise(costs: Float64Array): void {
    [this.costs, this.current] = [costs, undefined];
  }

  addRow(terms: Sum, upper: number): number {
    this.current = undefined;
    this.addedRows.push(terms);
    [this.rowLower, this.rowUpper] = [appended(this.rowLower, -Infinity), appended(this.rowUpper, upper)];
    return this.rowUpper.length - 1;
  }

  setRowUpper(row: number, upper: number): void {
    [this.rowLower[row], this.rowUpper[row], this.current] = [-Infinity, upper, undefined];
  }

  replaceRow(row: number, terms: Sum, upper: number): void {
    this.addedRows[row - rowCount(this.problem.rows)] = terms;
    this.entries = this.problem.rows;
    this.setRowUpper(row, upper);
  }

  override addBinary(): number {
    this.current = undefined;
    return super.addBinary();
  }

  protected override boundsChanged(): void {
    this.current = undefined;
  }

  startFromBasis(basis: Basis): boolean {
    const { columnCount, statuses } = basis;
    if (columnCount !== this.lower.length || statuses.length - columnCount < rowCount(this.problem.rows)) return false;
    [this.last, this.current] = [{ basis }, undefined];
    return true;
  }

  basis(): Basis | undefined {
    return this.last.basis;
  }

  bookmark(): () => void {
    const { basis } = this.last;
    return () => basis && this.startFromBasis(basis);
  }

  basisForOthers(): Basis | undefined {
    return this.basis();
  }

  duals(): Float64Array {
    if (!this.last.duals) throw new Error("The last solve has no duals.");
    return this.last.duals;
  }

  isAt(objective: number): boolean {
    return (
      this.current !== undefined && Math.abs(this.current.objective - objective) <= 1e-9 * Math.abs(objective) + 1e-7
    );
  }

  relax(ignoreDeadline = false, cutoff = Infinity): SolverOutput {
    if (this.current) return this.current;
    if (!ignoreDeadline && performance.now() >= this.effort.deadline) return TIMED_OUT;
    const run = this.solveLinear(ignoreDeadline ? Infinity : this.effort.deadline, cutoff);
    this.current = run.values && run;
    return run;
  }

  protected solveLinear(deadline: number, cutoff: number): SolverOutput {
    return this.simplexWithin(NO_LIMIT, this.program(), deadline, cutoff) ?? NOTHING;
  }

  /** Nothing, if so many pivots are not enough. */
  protected simplexWithin(
    pivots: number,
    program: LinearProgram,
    deadline: number,
    cutoff: number,
  ): SolverOutput | undefined {
    const [columns, rows] = [program.lower.length, rowCount(program.rows)];
    // Far more than a whole solve takes, so only cycling comes to it.
    const own = Math.min(pivots, 1000 + 10 * rows);
    const isColdAndLong = !this.last.basis && columns >= FEWEST_COLUMNS;
    const tried = isColdAndLong
      ? {}
      : certifiedSimplex(program, fitted(this.last.basis, columns, rows), { cutoff, pivots: own, deadline });
    const isDone = tried.run && (tried.run !== NOTHING || own === pivots);

    this.last = isDone
      ? tried
      : { basis: this.last.basis, ...linearByHighs(this.highs, program, { cutoff, pivots, deadline }) };
    return this.last.run === NOTHING ? undefined : this.last.run;
  }

  search(start: Float64Array | undefined, brief: boolean): SolverOutput {
    if (this.integers.length === 0) return this.relax();
    const { integers, isOnlyProving } = this;
    const { gap, deadline, nodes = NO_LIMIT } = this.effort;
    this.current = undefined;
    const run = searchByHighs(this.highs, this.program(), {
      ...{ integers, start, gap, deadline, isOnlyProving },
      nodes: brief ? BRIEF_NODES : nodes,
    });
    return brief ? { ...run, spent: false } : run;
  }

  /** By complementary slackness, every optimum has these columns and rows where this one has them. */
  keepOptimum(): void {
    const { run: { values } = NOTHING } = this.last;
    const duals = this.duals();
    const reduced = reducedCostsOf(this.program(), duals);
    const settled = indicesWhere(reduced.length, (column) => Math.abs(reduced[column]) > FREE_TO_MOVE);
    if (values) this.narrow(settled, values, values);
    this.makeTight(indicesWhere(duals.length, (row) => duals[row] < -FREE_TO_MOVE));
  }

  protected makeTight(indices: Int32Array): void {
    for (const row of indices) this.rowLower[row] = this.rowUpper[row];
    if (indices.length > 0) this.current = undefined;
  }

  expectProving(): void {
    this.isOnlyProving = true;
  }
}
