import type { Highs, Model } from "highs";
import { indicesWhere, picked } from "../../basics/arrays.js";
import { clamp } from "../../basics/numbers.js";
import type { Basis } from "../job.js";
import type { LinearProgram } from "../problem/linear.js";
import { withEntries } from "../problem/linear.js";
import { type Problem, rowCount, type Sum } from "../problem/problem.js";
import { basisOf, modelOf } from "./highs-model.js";
import type { WarmSession } from "./session.js";
import { type Effort, INFEASIBLE, NOTHING, Session, type SolverOutput, TIMED_OUT, UNBOUNDED } from "./session.js";

const BASIC = 1;

const NO_CUTOFF = 1e300;
export const BRIEF_NODES = 30;
export const NO_LIMIT = 2 ** 31 - 1;

/** A reduced cost or a dual below this is rounding. */
const FREE_TO_MOVE = 1e-9;

/** The built-in solver. It keeps its basis from one solve to the next, so a small change is quick to solve. */
export class HighsSession extends Session implements WarmSession {
  readonly resolvesQuickly: boolean = true;
  readonly needsInterior: boolean = false;
  protected readonly addedRows: Sum[] = [];
  protected costs: Float64Array;
  /** The last linear optimum, until anything changes. */
  protected current: SolverOutput | undefined;
  private loaded: Model | undefined;
  private readonly rowLower: number[];
  private readonly rowUpper: number[];
  private isIntegral = false;

  constructor(
    protected readonly highs: Highs,
    problem: Problem,
    effort: Effort,
  ) {
    super(problem, effort);
    this.rowLower = Array.from(problem.rows.lower);
    this.rowUpper = Array.from(problem.rows.upper);
    this.costs = new Float64Array(problem.lower.length);
  }

  override get warm(): WarmSession {
    return this;
  }

  /** HiGHS gets the problem only once it is needed, which for a long one may be never. */
  private get model(): Model {
    if (!this.loaded) {
      this.loaded = modelOf(this.highs, this.program());
      this.loaded.options.set({ mip_rel_gap: 0.999 * this.effort.gap, mip_abs_gap: 1e-9 });
    }
    return this.loaded;
  }

  protected get isLazy(): boolean {
    return false;
  }

  /** All that a linear solve would see now. */
  protected program(): LinearProgram {
    const costs = new Float64Array(this.lower.length);
    costs.set(this.costs);
    const bounds = { lower: new Float64Array(this.rowLower), upper: new Float64Array(this.rowUpper) };
    const rows = { ...withEntries(this.problem.rows, this.addedRows), ...bounds };
    return { lower: new Float64Array(this.lower), upper: new Float64Array(this.upper), rows, costs };
  }

  /** The model, for a change to it. */
  private get changing(): Model | undefined {
    this.current = undefined;
    return this.isLazy ? this.loaded : this.model;
  }

  minimise(costs: Float64Array): void {
    this.changing?.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
    this.costs = costs;
  }

  addRow(terms: Sum, upper: number): number {
    this.changing?.addRow(-Infinity, upper, {
      indices: terms.map(([column]) => column),
      values: terms.map(([, value]) => value),
    });
    this.addedRows.push(terms);
    this.rowLower.push(-Infinity);
    return this.rowUpper.push(upper) - 1;
  }

  setRowUpper(row: number, upper: number): void {
    this.rowUpper[row] = upper;
    this.changing?.changeRowBounds(row, -Infinity, upper);
  }

  setCoefficient(row: number, column: number, value: number): void {
    const added = row - rowCount(this.problem.rows);
    this.addedRows[added] = this.addedRows[added].map((term) => (term[0] === column ? [column, value] : term));
    this.changing?.changeCoefficient(row, column, value);
  }

  override addBinary(): number {
    this.setIntegrality(false);
    this.changing?.addVar(0, 1);
    return super.addBinary();
  }

  protected boundsChanged(indices: Int32Array): void {
    this.changing?.changeColsBounds({ kind: "set", indices }, picked(this.lower, indices), picked(this.upper, indices));
  }

  startFromBasis({ columns, rows }: Basis): boolean {
    if (columns.length !== this.lower.length || rows.length < rowCount(this.problem.rows)) return false;
    const rowStatus = new Int32Array(this.rowUpper.length).fill(BASIC);
    rowStatus.set(rows.subarray(0, rowStatus.length));
    this.current = undefined;
    this.model.setBasis({ colStatus: Int32Array.from(columns), rowStatus });
    return true;
  }

  basis(): Basis | undefined {
    return basisOf(this.model);
  }

  bookmark(): () => void {
    const basis = basisOf(this.model);
    return () => this.startFromBasis(basis);
  }

  basisForOthers(): Basis | undefined {
    return this.basis();
  }

  duals(): Float64Array {
    return this.model.getSolution().rowDual;
  }

  isAt(objective: number): boolean {
    return (
      this.current !== undefined && Math.abs(this.current.objective - objective) <= 1e-9 * Math.abs(objective) + 1e-7
    );
  }

  relax(ignoreDeadline = false, cutoff = Infinity): SolverOutput {
    this.setIntegrality(false);
    if (this.current) return this.current;
    const run = this.solveLinear(ignoreDeadline, cutoff);
    this.current = run.values && run;
    return run;
  }

  protected solveLinear(ignoreDeadline: boolean, cutoff: number): SolverOutput {
    return this.simplex(ignoreDeadline, cutoff);
  }

  private simplex(ignoreDeadline: boolean, cutoff: number): SolverOutput {
    this.model.options.set("objective_bound", Math.min(cutoff, NO_CUTOFF));
    let run = this.run(ignoreDeadline);
    if (run.values && this.strays(run.values)) {
      // Presolve takes fixed columns out, so that a big-M cannot carry their rounding into a flow.
      this.model.clearSolver();
      run = this.run(ignoreDeadline);
    }
    this.model.options.set("objective_bound", NO_CUTOFF);
    const cutOff = this.model.getModelStatus() === this.highs.constants.modelStatus.objectiveBound;
    return cutOff && run.bound === Infinity ? { ...run, bound: cutoff } : run;
  }

  /** Nothing, if so many pivots are not enough. */
  protected simplexWithin(pivots: number, ignoreDeadline: boolean, cutoff: number): SolverOutput | undefined {
    this.model.options.set("simplex_iteration_limit", pivots);
    const run = this.simplex(ignoreDeadline, cutoff);
    this.model.options.set("simplex_iteration_limit", NO_LIMIT);
    return run === NOTHING ? undefined : run;
  }

  search(start: Float64Array | undefined, brief: boolean): SolverOutput {
    if (this.integers.length === 0) return this.relax();
    this.setIntegrality(true);
    this.model.options.set("mip_max_nodes", brief ? BRIEF_NODES : (this.effort.nodes ?? NO_LIMIT));
    if (start) this.model.setSolution({ colValue: start });
    const run = this.run(false);
    const spent = !brief && this.model.getModelStatus() === this.highs.constants.modelStatus.solutionLimit;
    return spent ? { ...run, spent } : run;
  }

  /** By complementary slackness, every optimum has these columns and rows where this one has them. */
  keepOptimum(): void {
    const { colValue, colDual, rowDual } = this.model.getSolution();
    this.narrow(
      indicesWhere(colDual.length, (column) => Math.abs(colDual[column]) > FREE_TO_MOVE),
      colValue,
      colValue,
    );
    this.makeTight(indicesWhere(rowDual.length, (row) => rowDual[row] < -FREE_TO_MOVE));
    this.expectNewCosts();
  }

  protected makeTight(indices: Int32Array): void {
    for (const row of indices) this.rowLower[row] = this.rowUpper[row];
    const limits = picked(this.rowUpper, indices);
    if (indices.length > 0) this.changing?.changeRowsBounds({ kind: "set", indices }, limits, limits);
  }

  /** Lets HiGHS use the primal simplex method while the basis stays feasible, as it does when only costs change. */
  expectNewCosts(): void {
    this.model.options.set("simplex_strategy", 0);
  }

  /** After a search of our own has found good designs, HiGHS's searches for more take most of its time and find little. */
  expectProving(): void {
    this.model.options.set({
      mip_heuristic_run_rins: false,
      mip_heuristic_run_rens: false,
      mip_heuristic_run_root_reduced_cost: false,
      mip_allow_restart: false,
      mip_pscost_minreliable: 1,
    });
  }

  dispose(): void {
    this.loaded?.dispose();
  }

  private setIntegrality(isIntegral: boolean): void {
    if (isIntegral === this.isIntegral) return;
    this.isIntegral = isIntegral;
    const types = new Int32Array(this.integers.length).fill(Number(isIntegral));
    this.current = undefined;
    this.model.changeColsIntegrality({ kind: "set", indices: this.integers }, types);
  }

  private strays(values: Float64Array): boolean {
    const { integers, lower, upper } = this;
    return integers.some((at) => lower[at] === upper[at] && Math.abs(values[at] - lower[at]) > 1e-12);
  }

  private run(ignoreDeadline: boolean): SolverOutput {
    if (!ignoreDeadline && performance.now() >= this.effort.deadline) return TIMED_OUT;
    const { modelStatus: codes, solutionStatus } = this.highs.constants;
    const ended: number[] = [codes.optimal, codes.timeLimit, codes.solutionLimit];
    const hopeless: number[] = [codes.infeasible, codes.objectiveBound];
    let code = this.attempt(ignoreDeadline);
    if (code === codes.iterationLimit) return NOTHING;
    if (![...ended, ...hopeless, codes.unbounded, codes.unboundedOrInfeasible].includes(code)) {
      // A warm start can end in numerical trouble that a cold one avoids.
      this.model.clearSolver();
      code = this.attempt(ignoreDeadline);
    }
    if (code === codes.unboundedOrInfeasible) return this.tellUnboundedFromInfeasible();
    if (code === codes.unbounded) return UNBOUNDED;
    if (hopeless.includes(code)) return INFEASIBLE;
    if (!ended.includes(code)) return NOTHING;

    const timedOut = code === codes.timeLimit;
    // After a time limit, the solution on offer may be that of an earlier run.
    const found = this.isIntegral
      ? this.model.info.get("primal_solution_status") === solutionStatus.feasible
      : !timedOut;
    if (!found) return { ...NOTHING, timedOut };
    const objective = this.model.getObjectiveValue();
    const bound = this.isIntegral ? Number(this.model.info.get("mip_dual_bound")) : objective;
    return { values: this.model.getSolution().colValue, objective, bound, timedOut };
  }

  private attempt(ignoreDeadline: boolean): number {
    const seconds = ignoreDeadline ? Infinity : (this.effort.deadline - performance.now()) / 1000;
    this.model.zeroAllClocks();
    this.model.options.set("time_limit", clamp(seconds, 1e-3, 1e9));
    this.model.raw.run();
    return this.model.getModelStatus();
  }

  private tellUnboundedFromInfeasible(): SolverOutput {
    const { costs } = this;
    if (costs.every((cost) => cost === 0)) return INFEASIBLE;
    this.minimise(new Float64Array(costs.length));
    const any = this.run(false);
    this.minimise(costs);
    return any.values ? UNBOUNDED : any;
  }
}
