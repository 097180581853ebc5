import { range } from "../config/numbers.js";
import { ExclusionSearch } from "./branching.js";
import { DesignSearch, hasFewIntegers } from "./design-search.js";
import { gapOf } from "./gap.js";
import type { Basis } from "./job.js";
import { LazyRules, NeedsBound } from "./lazy.js";
import { dot, type Problem } from "./problem.js";
import { type Run, type Session, without } from "./session.js";

/** To prove the gap; to take the best of a short search; or only to improve on the known solution's own choices. */
export type Effort = "proof" | "search" | "polish";

const BRIEF_NODES = 30;

interface Knowledge {
  /** A solution that keeps every rule. */
  readonly known?: Float64Array;
  /** Solutions of similar problems. */
  readonly hints?: readonly Float64Array[];
  readonly floor?: number;
  readonly pseudoCosts?: Float64Array;
}

/** Finds optima that keep every lazy rule, while showing the solver as few of those rules as it can. */
export class OptimumFinder {
  /** The basis of the first linear solve: the best start for a neighbouring problem. */
  basis: Basis | undefined;
  /** What the first search over whole numbers learnt about branching. */
  pseudoCosts: Float64Array | undefined;
  private readonly lazy: LazyRules;
  private readonly integers: number[];
  private readonly search: ExclusionSearch;
  private restrained = false;
  private effort: Effort = "proof";

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    private readonly gap: number,
  ) {
    this.lazy = new LazyRules(problem, session);
    this.search = new ExclusionSearch(problem, session, this.lazy, gap, (values) => this.mend(values));
    this.integers = range(problem.integer.length).filter((column) => problem.integer[column]);
  }

  reduceEffort(effort: Exclude<Effort, "proof">): void {
    this.effort = effort;
    this.session.limitNodes(BRIEF_NODES);
  }

  minimise(costs: Float64Array, { known, hints = [], floor = -Infinity, pseudoCosts }: Knowledge): Run {
    this.session.minimise(costs);
    let best = known
      ? { ...without("time_limit"), values: known, objective: dot(costs, known) }
      : without("no_solution");
    let bound = floor;
    if (known && this.effort === "polish") {
      const polished = this.mend(this.lazy.withFlags(known), known);
      return { ...(polished.values ? polished : best), status: "optimal", bound };
    }
    for (const hint of this.session.hasIntegers ? [...hints, ...(known ? [known] : [])] : []) {
      const mended = this.mend(this.lazy.withFlags(hint));
      if (mended.objective < best.objective) best = mended;
    }
    if (hasFewIntegers(this.problem, this.integers) && this.lazy.flags.size === 0) {
      const learnt = new Float64Array(4 * this.integers.length);
      if (pseudoCosts?.length === learnt.length) learnt.set(pseudoCosts);
      this.pseudoCosts ??= learnt;
      const tree = new DesignSearch(this.problem, this.session, this.lazy, this.integers, this.gap, learnt);
      ({ best, bound } = tree.search(best, bound, this.effort === "proof" ? undefined : BRIEF_NODES));
      if (bound === Infinity) return without("infeasible");
      if (this.effort !== "proof" && best.values) return { ...best, status: "optimal", bound };
    }
    for (;;) {
      if (gapOf({ objective: best.objective, bound }) <= this.gap) return { ...best, status: "optimal", bound };
      if (best.values && this.session.hasIntegers) this.session.startFromValues(this.lazy.withFlags(best.values));
      const relaxed = this.session.run();
      if (relaxed.status === "unbounded" && !this.restrained) {
        this.lazy.restrain();
        this.restrained = true;
        continue;
      }
      if (relaxed.status === "unbounded") return this.confirmUnbounded();
      if (relaxed.status === "no_solution") return best.values ? { ...best, status: "time_limit", bound } : relaxed;
      if (!relaxed.values) return relaxed;
      if (!this.session.hasIntegers) this.basis ??= this.session.basis();
      bound = Math.max(bound, relaxed.bound);

      const addedRows = this.lazy.addBrokenRows(relaxed.values);
      const broken = this.lazy.brokenUsage(relaxed.values);
      const keepsAll = !addedRows && broken.length === 0;
      if (!this.session.hasIntegers && keepsAll) return relaxed;
      if (!this.session.hasIntegers && addedRows) continue;

      const mended = this.mend(relaxed.values);
      if (mended.objective < best.objective) best = mended;
      if (!this.session.hasIntegers && gapOf({ objective: best.objective, bound }) > this.gap) {
        const branched = this.search.search(relaxed, best, this.effort === "proof" ? undefined : BRIEF_NODES);
        if (branched.bound === Infinity) return without("infeasible");
        [best, bound] = [branched.best, Math.max(bound, branched.bound)];
      }
      if (best.values && gapOf({ objective: best.objective, bound }) <= this.gap)
        return { ...best, status: "optimal", bound };
      if (this.effort !== "proof" && best.values && !this.session.hasIntegers)
        return { ...best, status: "optimal", bound };
      if (this.lazy.addUsage(broken) || addedRows) continue;
      // The solver has seen every rule that matters, so what gap is left is its own tolerance.
      if (best.values) return { ...best, status: relaxed.status, bound };
      if (keepsAll) return { ...relaxed, bound };
      throw new Error("The solver's tolerance let an either-or rule slip. Give the equipment tighter limits on size.");
    }
  }

  /**
   * The best solution with these whole numbers in which the lesser side of each broken either-or rule is off.
   * It is often within the gap, which spares the binaries; and it leaves no flow leaking past a binary at 1e-6.
   */
  private mend(rough: Float64Array, guide?: Float64Array): Run {
    const { session, lazy, problem } = this;
    const integers = [...this.integers, ...lazy.flags.values()];
    session.setInteger(integers, false);
    for (const column of integers) session.setBounds(column, Math.round(rough[column]), Math.round(rough[column]));

    const off = new Set<number>();
    let run: Run = { ...without("optimal"), values: rough };
    for (let solved = false; run.values; solved = true) {
      const fresh = lazy
        .leastUsed(lazy.brokenUsage(run.values), guide ?? run.values)
        .filter((column) => !off.has(column));
      if (!lazy.addBrokenRows(run.values) && fresh.length === 0 && solved) break;
      for (const column of fresh) {
        session.setBounds(column, 0, 0);
        off.add(column);
      }
      run = session.run(true);
    }

    for (const column of off) lazy.release(column);
    for (const column of integers) session.setBounds(column, problem.lower[column] ?? 0, problem.upper[column] ?? 1);
    session.setInteger(integers, true);
    return run;
  }

  /** Growth that needs both sides of an either-or rule is no true unboundedness: it calls for a bound. */
  private confirmUnbounded(): Run {
    const groups = this.lazy.unlimitedGroups();
    if (groups.length === 0) return without("unbounded");
    for (const side of [0, 1]) {
      const off = groups.flatMap((columns) => columns.filter((_, index) => index !== side));
      for (const column of off) this.session.setBounds(column, 0, 0);
      if (this.session.run().status === "unbounded") return without("unbounded");
      for (const column of off) this.session.setBounds(column, 0, Infinity);
    }
    throw new NeedsBound(groups[0]);
  }
}
