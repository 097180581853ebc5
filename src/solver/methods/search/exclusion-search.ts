// Branch and bound over "never both" rules.

import { switchedOff } from "../../problem/problem.js";
import type { HighsSession } from "../highs-session.js";
import { Proof } from "../proof.js";
import type { SolverOutput } from "../session.js";
import { HullCuts } from "./hull.js";
import type { LazyRules } from "./lazy.js";
import { mend } from "./mending.js";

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
  private proof = new Proof(0);
  private solvesLeft = 0;
  private hull: HullCuts | undefined;

  constructor(
    private readonly session: HighsSession,
    private readonly lazy: LazyRules,
  ) {}

  async search(root: SolverOutput, proof: Proof, budget = MOST_SOLVES): Promise<void> {
    [this.proof, this.solvesLeft] = [proof, budget];
    const many = root.values && this.lazy.brokenUsage(root.values).length > MANY_BROKEN;
    if (!many) proof.raise(await this.overRules(root.objective, FIRST_TRY));
    for (const width of [12 * proof.allowedGap, 2 * proof.allowedGap]) {
      if (!proof.isOver && this.solvesLeft > 0) proof.raise(await this.overRanges(root, Math.max(0.005, width)));
    }
  }

  /** Solves until the solution breaks no lazy row and no cut that could be added. */
  private relax(): SolverOutput {
    for (;;) {
      this.solvesLeft -= 1;
      const run = this.session.relax();
      this.proof.timedOut ||= run.timedOut ?? false;
      if (!run.values || !(this.lazy.addBrokenRows(run.values) || this.hull?.add(this.lazy.brokenUsage(run.values))))
        return run;
    }
  }

  /** Splits the range of the size on which the cuts hang, and searches the rules within each part that is narrow, as a share of the size. */
  private async overRanges(root: SolverOutput, narrowEnough: number): Promise<number> {
    const { problem } = this.session;
    this.hull ??= new HullCuts(problem, this.session);
    const { hull } = this;
    const { values } = this.relax();
    const column = values && hull.loosestColumn(values);
    if (column === undefined) return this.overRules(root.objective);

    const open = [
      { lower: problem.lower[column], upper: problem.upper[column], bound: root.objective, value: Number.NaN },
    ];
    const closed: number[] = [];
    while (open.length > 0 && this.solvesLeft > 0 && !this.proof.rulesOut(open[open.length - 1].bound)) {
      const [{ lower, upper, bound, value }] = open.splice(-1);
      if (upper - value > narrowEnough * value + 1e-6) {
        const split = Math.min(value * (1 + narrowEnough) + 1e-3 * Math.min(1, upper), (value + upper) / 2);
        open.push({ lower, upper: split, bound, value: Number.NaN }, { lower: split, upper, bound, value: Number.NaN });
        continue;
      }
      hull.narrow(column, lower, upper);
      const run = Number.isNaN(value) ? this.relax() : undefined;
      if (!run) closed.push(await this.overRules(bound));
      else if (run.values) open.push({ lower, upper, bound: run.objective, value: run.values[column] });
      else if (run.bound < Infinity) closed.push(bound);
      open.sort(leastBoundLast);
    }
    hull.narrow(column, problem.lower[column], problem.upper[column]);
    return Math.min(...closed, ...open.map(({ bound }) => bound));
  }

  /** Takes the most heavily broken rule: either one side is off, or the others are. */
  private async overRules(rootBound: number, mostNodes = MOST_IN_TREE): Promise<number> {
    const { lazy, session, proof } = this;
    const open = [{ off: [] as number[], bound: rootBound }];
    let release = () => {};
    let closed = Infinity;
    for (
      let count = 0;
      open.length > 0 && count < mostNodes && this.solvesLeft > 0 && !proof.rulesOut(open[open.length - 1].bound);
      count++
    ) {
      const { off } = open[open.length - 1];
      if (off.some((column) => session.problem.lower[column] > 0)) {
        open.pop();
        continue;
      }
      release();
      release = session.hold(off.map(switchedOff));
      const run = this.relax();
      const broken = run.values ? lazy.brokenUsage(run.values) : [];
      const sides = run.values && lazy.sidesOfWorst(broken, run.values);
      if ((!run.values && run.bound < Infinity) || (broken.length > 0 && !sides)) break;
      open.pop();
      if (!run.values) continue;
      if (!sides) {
        proof.offer(run);
        closed = Math.min(closed, run.objective);
        continue;
      }
      if (broken.length > 1 && count % MEND_EVERY === 0 && !proof.rulesOut(run.objective))
        proof.offer(await mend(session, lazy, run.values));
      // Of equal bounds the newest node comes next, since its basis is at hand.
      for (const side of sides) open.push({ off: [...off, ...side], bound: run.objective });
      open.sort(leastBoundLast);
    }
    release();
    return Math.min(closed, ...open.map(({ bound }) => bound));
  }
}
