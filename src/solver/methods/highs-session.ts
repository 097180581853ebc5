import type { Highs, Model } from "highs";
import { clamp } from "../../basics/numbers.js";
import type { Basis } from "../job.js";
import { type Problem, type Range, rowCount, type Sum } from "../problem/problem.js";
import { type Effort, INFEASIBLE, NOTHING, Session, type SolverOutput, TIMED_OUT, UNBOUNDED } from "./session.js";

const BASIC = 1;
const DEVEX = 1;
const NO_CUTOFF = 1e300;
export const BRIEF_NODES = 30;
const ALL_NODES = 2 ** 31 - 1;

/** A reduced cost or a dual below this is rounding. */
const FREE_TO_MOVE = 1e-9;

/** The built-in solver. It keeps its basis from one solve to the next, so a small change is quick to solve. */
export class HighsSession extends Session {
  private readonly model: Model;
  private readonly rowUpper: number[];
  private costs: Float64Array;
  private whole = false;
  /** The last linear optimum, until anything changes. */
  private current: SolverOutput | undefined;

  constructor(
    private readonly highs: Highs,
    problem: Problem,
    effort: Effort,
  ) {
    super(problem, effort);
    const { lower, upper, rows } = problem;
    this.rowUpper = Array.from(rows.upper);
    this.costs = new Float64Array(lower.length);
    const shape = { numCols: lower.length, numRows: rowCount(rows) };
    this.model = highs.createModel();
    this.model.options.set({
      output_flag: false,
      mip_rel_gap: 0.999 * effort.gap,
      mip_abs_gap: 1e-9,
      large_matrix_value: 1e30,
    });
    // Devex steps are cheaper than steepest-edge ones, whose weights must also be worked out anew for each basis.
    this.model.options.set("simplex_dual_edge_weight_strategy", DEVEX);
    this.model.passModel({
      ...shape,
      colCost: this.costs,
      colLower: lower,
      colUpper: upper,
      rowLower: rows.lower,
      rowUpper: rows.upper,
      matrix: { ...shape, format: "csr", starts: rows.starts, indices: rows.columns, values: rows.values },
    });
  }

  /** The model, for a change to it. */
  private get changing(): Model {
    this.current = undefined;
    return this.model;
  }

  minimise(costs: Float64Array): void {
    this.costs = costs;
    this.changing.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
  }

  addRow(terms: Sum, upper: number): number {
    this.changing.addRow(-Infinity, upper, {
      indices: terms.map(([column]) => column),
      values: terms.map(([, value]) => value),
    });
    return this.rowUpper.push(upper) - 1;
  }

  setRowUpper(row: number, upper: number): void {
    this.rowUpper[row] = upper;
    this.changing.changeRowBounds(row, -Infinity, upper);
  }

  setCoefficient(row: number, column: number, value: number): void {
    this.changing.changeCoefficient(row, column, value);
  }

  override addBinary(): number {
    this.setWhole(false);
    this.changing.addVar(0, 1);
    return super.addBinary();
  }

  protected boundsChanged(columns: readonly number[]): void {
    const indices = Int32Array.from(new Set(columns)).sort();
    const [lower, upper] = [this.lower, this.upper].map((bounds) => Float64Array.from(indices, (at) => bounds[at]));
    this.changing.changeColsBounds({ kind: "set", indices }, lower, upper);
  }

  /** Rows added since the basis was taken start slack. A basis of another problem's shape is ignored. */
  startFromBasis({ columns, rows }: Basis): void {
    if (columns.length !== this.lower.length || rows.length < rowCount(this.problem.rows)) return;
    const rowStatus = new Int32Array(this.rowUpper.length).fill(BASIC);
    rowStatus.set(rows.subarray(0, rowStatus.length));
    this.changing.setBasis({ colStatus: Int32Array.from(columns), rowStatus });
  }

  basis(): Basis {
    const { colStatus, rowStatus } = this.model.getBasis();
    return { columns: Uint8Array.from(colStatus), rows: Uint8Array.from(rowStatus) };
  }

  relax(unhurried = false): SolverOutput {
    this.setWhole(false);
    if (this.current) return this.current;
    let run = this.run(unhurried);
    if (run.values && this.strays(run.values)) {
      // Presolve takes fixed columns out, so that a big-M cannot carry their rounding into a flow.
      this.model.clearSolver();
      run = this.run(unhurried);
    }
    this.current = run.values && run;
    return run;
  }

  /** A linear solve that gives up once it cannot end below `cutoff`. Then that is its bound. */
  relaxBelow(cutoff: number): SolverOutput {
    this.model.options.set("objective_bound", Math.min(cutoff, NO_CUTOFF));
    const run = this.relax();
    this.model.options.set("objective_bound", NO_CUTOFF);
    const cutOff = this.model.getModelStatus() === this.highs.constants.modelStatus.objectiveBound;
    return cutOff && run.bound === Infinity ? { ...run, bound: cutoff } : run;
  }

  search(start: Float64Array | undefined, brief: boolean): SolverOutput {
    if (this.integers.length === 0) return this.relax();
    this.setWhole(true);
    this.model.options.set("mip_max_nodes", brief ? BRIEF_NODES : ALL_NODES);
    if (start) this.model.setSolution({ colValue: start });
    return this.run(false);
  }

  /** By complementary slackness, every optimum has these columns and rows where this one has them. */
  keepOptimum(): void {
    const { colValue, colDual, rowDual } = this.model.getSolution();
    const held: Range[] = [];
    for (let column = 0; column < colDual.length; column++)
      if (Math.abs(colDual[column]) > FREE_TO_MOVE) held.push([column, colValue[column], colValue[column]]);
    this.hold(held);
    const indices: number[] = [];
    for (let row = 0; row < rowDual.length; row++) if (rowDual[row] < -FREE_TO_MOVE) indices.push(row);
    const limits = indices.map((row) => this.rowUpper[row]);
    if (indices.length > 0) this.changing.changeRowsBounds({ kind: "set", indices }, limits, limits);
    this.expectNewCosts();
  }

  /** Lets HiGHS use the primal simplex method while the basis stays feasible, as it does when only costs change. */
  expectNewCosts(): void {
    this.model.options.set("simplex_strategy", 0);
  }

  rowPrice(row: number): number {
    return Math.max(0, -this.model.getSolution().rowDual[row]);
  }

  dispose(): void {
    this.model.dispose();
  }

  private setWhole(whole: boolean): void {
    if (whole === this.whole) return;
    this.whole = whole;
    const types = new Int32Array(this.integers.length).fill(Number(whole));
    this.changing.changeColsIntegrality({ kind: "set", indices: this.integers }, types);
  }

  private strays(values: Float64Array): boolean {
    const { integers, lower, upper } = this;
    return integers.some((at) => lower[at] === upper[at] && Math.abs(values[at] - lower[at]) > 1e-12);
  }

  private run(unhurried: boolean): SolverOutput {
    if (!unhurried && performance.now() >= this.effort.deadline) return TIMED_OUT;
    const { modelStatus: codes, solutionStatus } = this.highs.constants;
    const ended: number[] = [codes.optimal, codes.timeLimit, codes.solutionLimit];
    const hopeless: number[] = [codes.infeasible, codes.objectiveBound];
    let code = this.attempt(unhurried);
    if (![...ended, ...hopeless, codes.unbounded, codes.unboundedOrInfeasible].includes(code)) {
      // A warm start can end in numerical trouble that a cold one avoids.
      this.model.clearSolver();
      code = this.attempt(unhurried);
    }
    if (code === codes.unboundedOrInfeasible) return this.tellUnboundedFromInfeasible();
    if (code === codes.unbounded) return UNBOUNDED;
    if (hopeless.includes(code)) return INFEASIBLE;
    if (!ended.includes(code)) return NOTHING;

    const timedOut = code === codes.timeLimit;
    // After a time limit, the solution on offer may be that of an earlier run.
    const found = this.whole ? this.model.info.get("primal_solution_status") === solutionStatus.feasible : !timedOut;
    if (!found) return { ...NOTHING, timedOut };
    const objective = this.model.getObjectiveValue();
    const bound = this.whole ? Number(this.model.info.get("mip_dual_bound")) : objective;
    return { values: this.model.getSolution().colValue, objective, bound, timedOut };
  }

  private attempt(unhurried: boolean): number {
    const seconds = unhurried ? Infinity : (this.effort.deadline - performance.now()) / 1000;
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
