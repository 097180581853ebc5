import type { Highs, Model } from "highs";
import { clamp } from "../config/numbers.js";
import type { Basis, Status } from "./job.js";
import { type Problem, rowCount, type Sum } from "./problem.js";

export interface Run {
  readonly status: Status;
  readonly values?: Float64Array;
  readonly objective: number;
  readonly bound: number;
}

const BASIC = 1;
const DEVEX = 1;
const NO_CUTOFF = 1e300;

/** One problem inside HiGHS, for the length of one job. */
export class Session {
  private readonly model: Model;
  private columns: number;
  private rows: number;
  private costs: Float64Array;
  hasIntegers: boolean;

  constructor(
    private readonly highs: Highs,
    private readonly problem: Problem,
    gap: number,
    private readonly deadline: number,
  ) {
    const { lower, upper, rows, integer } = problem;
    this.columns = lower.length;
    this.rows = rowCount(rows);
    this.costs = new Float64Array(this.columns);
    this.hasIntegers = integer.includes(1);
    const shape = { numCols: this.columns, numRows: this.rows };
    this.model = highs.createModel();
    this.model.options.set({ output_flag: false, mip_rel_gap: gap, mip_abs_gap: 1e-9 });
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
      ...(this.hasIntegers ? { integrality: Int32Array.from(integer) } : {}),
    });
  }

  get isHurried(): boolean {
    return this.deadline < Infinity;
  }

  minimise(costs: Float64Array): void {
    this.costs = costs;
    this.model.changeColsCost({ kind: "range", from: 0, to: costs.length - 1 }, costs);
  }

  addRow(terms: Sum, upper: number): number {
    this.model.addRow(-Infinity, upper, {
      indices: terms.map(([column]) => column),
      values: terms.map(([, value]) => value),
    });
    return this.rows++;
  }

  setRowUpper(row: number, upper: number): void {
    this.model.changeRowBounds(row, -Infinity, upper);
  }

  setCoefficient(row: number, column: number, value: number): void {
    this.model.changeCoefficient(row, column, value);
  }

  limitNodes(count: number): void {
    this.model.options.set("mip_max_nodes", count);
  }

  addBinary(): number {
    this.model.addVar(0, 1);
    this.model.changeColIntegrality(this.columns, this.highs.constants.variableType.integer);
    this.hasIntegers = true;
    return this.columns++;
  }

  setBounds(column: number, lower: number, upper: number): void {
    this.model.changeColBounds(column, lower, upper);
  }

  setInteger(columns: readonly number[], integer: boolean): void {
    if (columns.length > 0)
      this.model.changeColsIntegrality(
        { kind: "set", indices: columns },
        columns.map(() => (integer ? 1 : 0)),
      );
    this.hasIntegers = integer && columns.length > 0;
  }

  /** Rows added since the basis was taken start slack. A basis of another problem's shape is ignored. */
  startFromBasis({ columns, rows }: Basis): void {
    if (columns.length !== this.columns || rows.length < rowCount(this.problem.rows)) return;
    const rowStatus = new Int32Array(this.rows).fill(BASIC);
    rowStatus.set(rows.subarray(0, this.rows));
    this.model.setBasis({ colStatus: Int32Array.from(columns), rowStatus });
  }

  startFromValues(colValue: Float64Array): void {
    this.model.setSolution({ colValue });
  }

  basis(): Basis {
    const { colStatus, rowStatus } = this.model.getBasis();
    return { columns: Uint8Array.from(colStatus), rows: Uint8Array.from(rowStatus) };
  }

  /** `unhurried` runs may pass the deadline: they finish off a solution already found. */
  run(unhurried = false): Run {
    if (!unhurried && performance.now() >= this.deadline) return without("no_solution");
    const { modelStatus: codes } = this.highs.constants;
    let code = this.attempt(unhurried);
    if (code === codes.unboundedOrInfeasible) return this.tellUnboundedFromInfeasible();
    const settled: number[] = [codes.optimal, codes.infeasible, codes.unbounded, codes.timeLimit];
    if (!settled.includes(code)) {
      // A warm start can end in numerical trouble that a cold one avoids.
      this.model.clearSolver();
      code = this.attempt(unhurried);
    }
    if (code === codes.infeasible) return without("infeasible");
    if (code === codes.unbounded) return without("unbounded");
    if (code !== codes.optimal && code !== codes.timeLimit) {
      throw new Error(`HiGHS stopped with status ${code}. Look for numbers of very different sizes in the scenario.`);
    }
    // After a time limit, the solution on offer may be that of an earlier run.
    const found = this.model.info.get("primal_solution_status") === this.highs.constants.solutionStatus.feasible;
    if (this.hasIntegers ? !found : code === codes.timeLimit) return without("no_solution");
    const objective = this.model.getObjectiveValue();
    return {
      status: code === codes.optimal ? "optimal" : "time_limit",
      values: this.model.getSolution().colValue,
      objective,
      bound: this.hasIntegers ? Number(this.model.info.get("mip_dual_bound")) : objective,
    };
  }

  /** A linear solve that gives up once it cannot end below `cutoff`. Then it is infeasible, with a bound that says how far. */
  runBelow(cutoff: number): Run {
    this.model.options.set("objective_bound", Math.min(cutoff, NO_CUTOFF));
    const run = this.run();
    this.model.options.set("objective_bound", NO_CUTOFF);
    if (run.status !== "infeasible") return run;
    return {
      ...run,
      bound: this.model.getModelStatus() === this.highs.constants.modelStatus.infeasible ? Infinity : cutoff,
    };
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

  private attempt(unhurried: boolean): number {
    const seconds = unhurried ? Infinity : (this.deadline - performance.now()) / 1000;
    this.model.zeroAllClocks();
    this.model.options.set("time_limit", clamp(seconds, 1e-3, 1e9));
    this.model.raw.run();
    const code = this.model.getModelStatus();
    const { modelStatus: codes } = this.highs.constants;
    if (code === codes.objectiveBound) return codes.infeasible;
    // A node limit is set only where the best found so far will do.
    return code === codes.solutionLimit ? codes.optimal : code;
  }

  private tellUnboundedFromInfeasible(): Run {
    const { costs } = this;
    if (costs.every((cost) => cost === 0)) return without("infeasible");
    this.minimise(new Float64Array(costs.length));
    const anySolution = this.run();
    this.minimise(costs);
    return anySolution.values ? without("unbounded") : anySolution;
  }
}

export const without = (status: Status): Run => ({ status, objective: Infinity, bound: -Infinity });
