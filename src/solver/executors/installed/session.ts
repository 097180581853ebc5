import { type ChildProcess, fork } from "node:child_process";
import { packageFile } from "../../../basics/installation.js";
import { clamp } from "../../../basics/numbers.js";
import type { ExternalSolver } from "../../job.js";
import { type Effort, INFEASIBLE, Session, type SolverOutput, TIMED_OUT, UNBOUNDED } from "../../methods/session.js";
import { listedRows, type NamedRow, NUMBERED } from "../../problem/explicit.js";
import { toMps } from "../../problem/formats.js";
import { dot, type Problem, type Sum, termsIn } from "../../problem/problem.js";
import { DIALECTS, type Reading } from "./dialects.js";
import type { Finished, Launch } from "./supervisor.js";

/** How long past the deadline a solution that was found may take to be finished off. */
const FINISHING_MILLISECONDS = 2000;
const LONGEST_SECONDS = 1e6;

/** An installed solver. Each solve starts afresh, from an MPS file. */
export class InstalledSession extends Session {
  private readonly rows: NamedRow[];
  private costs: Float64Array = new Float64Array();
  private supervisor: ChildProcess | undefined;

  constructor(
    private readonly name: ExternalSolver["name"],
    problem: Problem,
    effort: Effort,
  ) {
    super(problem, effort);
    this.rows = listedRows(problem.rows, NUMBERED.row);
  }

  minimise(costs: Float64Array): void {
    this.costs = costs;
  }

  addRow(terms: Sum, limit: number): number {
    return this.rows.push({ name: NUMBERED.row(this.rows.length), terms, limit, equal: false }) - 1;
  }

  setRowUpper(row: number, limit: number): void {
    this.rows[row] = { ...this.rows[row], limit };
  }

  relax(ignoreDeadline = false): Promise<SolverOutput> {
    return this.run(this.costs, false, this.effort.deadline + (ignoreDeadline ? FINISHING_MILLISECONDS : 0));
  }

  search(): Promise<SolverOutput> {
    return this.run(this.costs, this.integers.length > 0, this.effort.deadline);
  }

  keepOptimum({ objective }: SolverOutput): void {
    this.addRow(termsIn(this.costs), objective + 1e-11 * Math.abs(objective));
  }

  override dispose(): void {
    if (this.supervisor?.connected) this.supervisor.disconnect();
  }

  private async run(costs: Float64Array, whole: boolean, deadline: number): Promise<SolverOutput> {
    if (performance.now() >= deadline) return TIMED_OUT;
    // Solvers measure the gap in several ways, and print their bound rounded.
    const gap = (0.95 * this.effort.gap) / (1 + this.effort.gap);
    const { ended, values, bound } = await this.ask(costs, whole, gap, deadline);
    if (ended === "infeasible" || (ended === "undecided" && costs.length === 0)) return INFEASIBLE;
    if (ended === "unbounded" || ended === "undecided") {
      const any = await this.run(new Float64Array(), whole, deadline);
      return any.values ? UNBOUNDED : any;
    }
    if (!values || (ended === "time" && !whole)) return TIMED_OUT;
    const objective = dot(costs, values);
    const promised = ended === "solved" ? objective - (whole ? gap * (1 + gap) * Math.abs(objective) : 0) : -Infinity;
    const stated = Math.min(objective, bound ?? -Infinity);
    return { values, objective, bound: Math.max(promised, stated), timedOut: ended === "time" };
  }

  private async ask(costs: Float64Array, whole: boolean, gap: number, deadline: number): Promise<Reading> {
    const integers = new Set(whole ? this.integers : []);
    const columns = Array.from(this.lower, (lower, index) => ({
      name: NUMBERED.column(index),
      lower,
      upper: this.upper[index],
      integer: integers.has(index),
      cost: costs[index] ?? 0,
    }));
    const mps = toMps({ columns, rows: this.rows, omitted: 0 });
    const seconds = clamp((deadline - performance.now()) / 1000, 0.1, LONGEST_SECONDS);
    const attempt = (afterCrash: boolean) => {
      const { words, files } = DIALECTS[this.name].launch(gap, seconds, afterCrash);
      return this.launch({ program: this.name, words, files: { ...files, "problem.mps": mps }, seconds });
    };
    const finished = await attempt(false);
    // CBC 2.10 crashes where tightening the bounds shows that there is no solution. Its preprocessing can confirm that.
    if (
      finished.log.trimEnd().endsWith("(SIGSEGV)") &&
      DIALECTS[this.name].read(await attempt(true)).ended === "infeasible" &&
      performance.now() < deadline
    )
      return { ended: "infeasible", state: "infeasible" };

    const verdict = DIALECTS[this.name].read(finished);
    const { ended, state, values } = verdict;
    const readable = values?.length === columns.length && values.every(Number.isFinite);
    const outOfTime = finished.overran || performance.now() >= deadline - 500;
    const stopped = ended === "trouble" || ended === "time";
    // A solver that is cut short can take that for a proof that there is no solution.
    if (performance.now() >= deadline && ended !== "solved" && !stopped) return { ended: "time", state };
    if (stopped && outOfTime) return { ...verdict, ended: "time", values: readable ? values : undefined };
    if (!stopped && (readable || ended !== "solved")) return verdict;
    throw new Error(
      `${this.name} gave no usable answer (${state}). Leave out --solver to use the built-in one. It said: ${finished.log.trim().slice(-400)}`,
    );
  }

  private launch(launch: Launch): Promise<Finished> {
    // Detached, so that a signal to this process's group leaves it to tidy up.
    this.supervisor ??= fork(packageFile("dist/solver/executors/installed/supervisor.js"), {
      detached: true,
      execArgv: [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const { supervisor } = this;
    return new Promise<Finished>((resolve, reject) => {
      const failed = () => reject(new Error(`${this.name} could not be run. Check the space in the temporary folder.`));
      supervisor.removeAllListeners("close").removeAllListeners("error");
      supervisor.once("message", resolve).once("close", failed).on("error", failed).send(launch);
    });
  }
}
