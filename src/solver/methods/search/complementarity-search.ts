// Branch and bound over complementarity constraints.

import { switchedOff } from "../../problem/problem.js";
import { Proof } from "../proof.js";
import type { SolverOutput, WarmSession } from "../session.js";
import { HullCuts } from "./hull-cuts.js";
import type { LazyRules } from "./lazy-constraints.js";
import { repair, repairAlternating } from "./repair.js";
import type { Floor } from "./size-floors.js";
import { SizeFloors } from "./size-floors.js";

/** Past these many linear solves, in one tree and in all, HiGHS's own search is the better bet. */
const MOST_IN_TREE = 120;
const MOST_SOLVES = 1500;

/** With more rules broken than this, a weak bound is to blame, and branching on one rule at a time is hopeless. */
const MANY_BROKEN = 30;
const FIRST_TRY = 40;

const MEND_EVERY = 6;

/** No range of a size is split below this share of the size. */
const NARROWEST = 0.005;

/** A range of a size. Its rules are searched once it ends within `width` of its relaxation's `value`, as a share. */
interface Part {
  readonly lower: number;
  readonly upper: number;
  readonly bound: number;
  readonly width: number;
  readonly value?: number;
}

interface Node {
  readonly off: readonly number[];
  readonly floors: readonly Floor[];
  readonly bound: number;
  /** Goes back to its parent's basis. */
  readonly back?: () => void;
}

const leastBoundLast = (a: { bound: number }, b: { bound: number }) => b.bound - a.bound;

/**
 * Branch and bound on the broken either-or rules of a linear problem. Each node is a warm linear solve of a few
 * milliseconds, where HiGHS's search with binaries would take seconds to get going.
 */
export class ComplementaritySearch {
  private proof = new Proof(0);
  private solvesLeft = 0;
  private mostInTree = MOST_IN_TREE;
  private hull: HullCuts | undefined;
  private floors: SizeFloors | undefined;

  constructor(
    private readonly session: WarmSession,
    private readonly lazy: LazyRules,
  ) {}

  async search(root: SolverOutput, proof: Proof, budget = MOST_SOLVES): Promise<void> {
    const { nodeLimit: allowed = Infinity } = this.session.effort;
    [this.proof, this.solvesLeft] = [proof, Math.min(budget, allowed)];
    // The solver's own search would spend more than a small limit allows on its root alone.
    this.mostInTree = allowed <= budget ? Infinity : MOST_IN_TREE;
    const many = root.values && this.lazy.violatedCardinality(root.values).length > MANY_BROKEN;
    if (!many) proof.raise(await this.overRules(root.objective, FIRST_TRY));
    if (!proof.isOver && this.solvesLeft > 0) proof.raise(await this.overRanges(root));
    proof.spent ||= allowed <= budget && this.solvesLeft <= 0;
  }

  /** Solves until the solution breaks no lazy row and no cut that could be added. */
  private relax(): SolverOutput {
    for (;;) {
      this.solvesLeft -= 1;
      const run = this.session.relax();
      this.proof.note({ timedOut: run.timedOut, spent: run.spent });
      if (
        !run.values ||
        !(this.lazy.addViolatedRows(run.values) || this.hull?.add(this.lazy.violatedCardinality(run.values)))
      )
        return run;
    }
  }

  private async repair(rough: Float64Array, bound: number, broken: number): Promise<void> {
    const { session, lazy, proof } = this;
    const back = session.bookmark();
    for (const way of broken > MANY_BROKEN ? [repair, repairAlternating] : [repair]) {
      if (!proof.rulesOut(bound)) proof.offer(await way(session, lazy, rough));
      back();
    }
  }

  /** Splits the range of the size on which the cuts hang, and searches the rules within each part that is narrow. */
  private async overRanges(root: SolverOutput): Promise<number> {
    const { problem } = this.session;
    this.hull ??= new HullCuts(problem, this.session);
    this.floors ??= new SizeFloors(this.session);
    const { hull, proof } = this;
    const { values } = this.relax();
    const column = values && hull.loosestColumn(values);
    if (column === undefined) return this.overRules(root.objective);

    const whole = { lower: problem.lower[column], upper: problem.upper[column], bound: root.objective };
    const open: Part[] = [{ ...whole, width: Math.max(NARROWEST, 12 * proof.allowedGap) }];
    const closed: number[] = [];
    while (open.length > 0 && this.solvesLeft > 0 && !proof.rulesOut(open[open.length - 1].bound)) {
      const [{ value, ...part }] = open.splice(-1);
      const { lower, upper, width } = part;
      if (value !== undefined && upper - value > width * value + 1e-6) {
        const split = Math.min(value * (1 + width) + 1e-3 * Math.min(1, upper), (value + upper) / 2);
        open.push({ ...part, upper: split }, { ...part, lower: split });
        continue;
      }
      hull.narrow(column, lower, upper);
      if (value === undefined) {
        const run = this.relax();
        if (run.values) open.push({ ...part, bound: Math.max(part.bound, run.objective), value: run.values[column] });
        else if (run.bound < Infinity) closed.push(part.bound);
      } else {
        const canNarrow = width > NARROWEST && upper - value > NARROWEST * value + 1e-6;
        const bound = await this.overRules(part.bound, ...(canNarrow ? [MOST_IN_TREE, MANY_BROKEN] : []));
        const narrower = Math.max(NARROWEST, Math.min(width, (upper - value) / value) / 4);
        if (canNarrow && !proof.timedOut) open.push({ ...part, bound, value, width: narrower });
        else closed.push(bound);
      }
      open.sort(leastBoundLast);
    }
    hull.narrow(column, problem.lower[column], problem.upper[column]);
    return Math.min(...closed, ...open.map(({ bound }) => bound));
  }

  /** Takes the sizes that rules need, and then the most heavily broken rule: either one side is off, or the others are. */
  private async overRules(rootBound: number, mostNodes = this.mostInTree, mostBroken = Infinity): Promise<number> {
    const { lazy, session, proof } = this;
    const open: Node[] = [{ off: [], floors: [], bound: rootBound }];
    let last: Node["back"];
    let sinceRepaired = Infinity;
    let release = () => {};
    let closed = Infinity;
    for (
      let count = 0;
      open.length > 0 && count < mostNodes && this.solvesLeft > 0 && !proof.rulesOut(open[open.length - 1].bound);
      count++
    ) {
      const { off, floors, back: toParent } = open[open.length - 1];
      if (off.some((column) => session.problem.lower[column] > 0)) {
        open.pop();
        continue;
      }
      release();
      release = session.hold(off.map(switchedOff));
      this.floors?.hold(floors);
      if (toParent !== last) toParent?.();
      last = undefined;
      const run = this.relax();
      const broken = run.values ? lazy.violatedCardinality(run.values) : [];
      const sides = run.values && lazy.sidesOfWorst(broken, run.values);
      if ((!run.values && run.bound < Infinity) || (broken.length > 0 && !sides)) break;
      open.pop();
      if (!run.values) continue;
      if (!sides) {
        proof.offer(run);
        closed = Math.min(closed, run.objective);
        continue;
      }
      const bound = Math.max(rootBound, run.objective);
      const split = this.floors?.split(run.values);
      const back = session.bookmark();
      last = back;
      // Of equal bounds the newest node comes next, since its basis is at hand.
      if (split)
        open.push(
          { off, floors: [...floors, split.floor], bound, back },
          { off: [...off, ...split.off], floors, bound, back },
        );
      else for (const side of sides) open.push({ off: [...off, ...side], floors, bound, back });
      open.sort(leastBoundLast);
      if (split) continue;
      if (++sinceRepaired >= MEND_EVERY && broken.length > 1) {
        sinceRepaired = 0;
        await this.repair(run.values, bound, broken.length);
      }
      if (broken.length > mostBroken) break;
    }
    this.floors?.hold([]);
    release();
    return Math.min(closed, ...open.map(({ bound }) => bound));
  }
}
