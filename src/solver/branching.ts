import { gapOf } from "./gap.js";
import { HullCuts } from "./hull.js";
import type { LazyRules } from "./lazy.js";
import type { Problem } from "./problem.js";
import { type Run, type Session, without } from "./session.js";

/** Past these many linear solves, in one tree and in all, HiGHS's own search is the better bet. */
const MOST_IN_TREE = 120;
const MOST_SOLVES = 1500;

/** With more rules broken than this, a weak bound is to blame, and branching on one rule at a time is hopeless. */
const MANY_BROKEN = 30;
const FIRST_TRY = 40;

const MEND_EVERY = 6;

const leastBoundLast = (a: { bound: number }, b: { bound: number }) => b.bound - a.bound;

/**
 * Branch and bound on the broken either-or rules of a linear problem. Each node is a warm linear solve of a few
 * milliseconds, where HiGHS's search with binaries would take seconds to get going.
 */
export class ExclusionSearch {
  private best = without("no_solution");
  private solvesLeft = 0;
  private hull: HullCuts | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    private readonly lazy: LazyRules,
    private readonly gap: number,
    private readonly mend: (values: Float64Array) => Run,
  ) {}

  /** The best solution found, and a value that none is below: Infinity if there is none at all. */
  search(root: Run, incumbent: Run, budget = MOST_SOLVES): { best: Run; bound: number } {
    [this.best, this.solvesLeft] = [incumbent, budget];
    const many = root.values && this.lazy.brokenUsage(root.values).length > MANY_BROKEN;
    let bound = many ? root.objective : this.overRules(root.objective, FIRST_TRY);
    for (const width of [12 * this.gap, 2 * this.gap]) {
      if (bound === Infinity || this.cannotImprove(bound) || this.solvesLeft <= 0) break;
      bound = Math.max(bound, this.overRanges(root, Math.max(0.005, width)));
    }
    return { best: this.best, bound };
  }

  private cannotImprove(bound: number): boolean {
    return this.best.values !== undefined && gapOf({ objective: this.best.objective, bound }) <= this.gap;
  }

  private offer(run: Run): void {
    if (run.objective < this.best.objective) this.best = run;
  }

  /** Solves until the solution breaks no lazy row and no cut that could be added. */
  private relax(): Run {
    for (;;) {
      this.solvesLeft -= 1;
      const run = this.session.run();
      if (!run.values || !(this.lazy.addBrokenRows(run.values) || this.hull?.add(this.lazy.brokenUsage(run.values))))
        return run;
    }
  }

  /** Splits the range of the size on which the cuts hang, and searches the rules within each part that is narrow, as a share of the size. */
  private overRanges(root: Run, narrowEnough: number): number {
    this.hull ??= new HullCuts(this.problem, this.session);
    const { hull, problem } = this;
    const { values } = this.relax();
    const column = values && hull.loosestColumn(values);
    if (column === undefined) return this.overRules(root.objective);

    const open = [
      { lower: problem.lower[column], upper: problem.upper[column], bound: root.objective, value: Number.NaN },
    ];
    const closed: number[] = [];
    while (open.length > 0 && this.solvesLeft > 0 && !this.cannotImprove(open[open.length - 1].bound)) {
      const [{ lower, upper, bound, value }] = open.splice(-1);
      if (upper - value > narrowEnough * value + 1e-6) {
        const split = Math.min(value * (1 + narrowEnough) + 1e-3 * Math.min(1, upper), (value + upper) / 2);
        open.push({ lower, upper: split, bound, value: Number.NaN }, { lower: split, upper, bound, value: Number.NaN });
        continue;
      }
      hull.narrow(column, lower, upper);
      const run = Number.isNaN(value) ? this.relax() : undefined;
      if (!run) closed.push(this.overRules(bound));
      else if (run.values) open.push({ lower, upper, bound: run.objective, value: run.values[column] });
      else if (run.status !== "infeasible") closed.push(bound);
      open.sort(leastBoundLast);
    }
    hull.narrow(column, problem.lower[column], problem.upper[column]);
    return Math.min(...closed, ...open.map(({ bound }) => bound));
  }

  /** Takes the most heavily broken rule: either one side is off, or the others are. */
  private overRules(rootBound: number, mostNodes = MOST_IN_TREE): number {
    const { lazy, session } = this;
    const open = [{ off: [] as number[], bound: rootBound }];
    let held: number[] = [];
    let closed = Infinity;
    for (
      let count = 0;
      open.length > 0 && count < mostNodes && this.solvesLeft > 0 && !this.cannotImprove(open[open.length - 1].bound);
      count++
    ) {
      const { off } = open[open.length - 1];
      for (const column of held) lazy.release(column);
      for (const column of off) session.setBounds(column, 0, 0);
      held = off;
      const run = this.relax();
      const broken = run.values ? lazy.brokenUsage(run.values) : [];
      const sides = run.values && lazy.sidesOfWorst(broken, run.values);
      if ((!run.values && run.status !== "infeasible") || (broken.length > 0 && !sides)) break;
      open.pop();
      if (!run.values) continue;
      if (!sides) {
        this.offer(run);
        closed = Math.min(closed, run.objective);
        continue;
      }
      if (broken.length > 1 && count % MEND_EVERY === 0 && !this.cannotImprove(run.objective))
        this.offer(this.mend(run.values));
      // Of equal bounds the newest node comes next, since its basis is at hand.
      for (const side of sides) open.push({ off: [...off, ...side], bound: run.objective });
      open.sort(leastBoundLast);
    }
    for (const column of held) lazy.release(column);
    return Math.min(closed, ...open.map(({ bound }) => bound));
  }
}
