// Branch and bound over complementarity constraints.

import { switchedOff } from "../../problem/problem.js";
import { Proof } from "../proof.js";
import type { SolverOutput, WarmSession } from "../session.js";
import { HullCuts } from "./hull-cuts.js";
import type { LazyRules } from "./lazy-constraints.js";
import { repair, repairAlternating } from "./repair.js";
import type { Floor } from "./size-floors.js";
import { SizeFloors } from "./size-floors.js";

/** Past these many linear solves, with a size to split and without, HiGHS's own search is the better bet. */
const MOST_SOLVES = 1500;
const MOST_ON_RULES_ALONE = 120;

/** With more rules broken than this, a weak bound is to blame, and branching on one rule at a time is hopeless. */
const MANY_BROKEN = 30;
const FIRST_TRY = 40;

/** So many nodes lie between repairs, and twice as many after each that finds nothing better. */
const REPAIR_EVERY = 6;

/** No range of a size is split below this share of the size. */
const NARROWEST = 0.005;

/** A wider gap says more of the best solution so far than of the bound. */
const LIKELY_GAP = 0.02;

/** A range of the size on which the cuts hang. Its next split is this `width` above the relaxation's value, as a share. */
interface Span {
  readonly lower: number;
  readonly upper: number;
  readonly width: number;
}

interface Node {
  readonly off: readonly number[];
  readonly floors: readonly Floor[];
  readonly span?: Span;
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
  private hull: HullCuts | undefined;
  private floors: SizeFloors | undefined;
  /** The column of the size that is split. */
  private size = 0;

  constructor(
    private readonly session: WarmSession,
    private readonly lazy: LazyRules,
  ) {}

  async search(root: SolverOutput, proof: Proof, budget = MOST_SOLVES): Promise<void> {
    const { nodeLimit: allowed = Infinity } = this.session.effort;
    [this.proof, this.solvesLeft] = [proof, Math.min(budget, allowed)];
    const isMany = root.values && this.lazy.violatedCardinality(root.values).length > MANY_BROKEN;
    const whole = { off: [], floors: [], bound: root.objective };
    if (!isMany) proof.raise(await this.explore(whole, FIRST_TRY));
    if (!proof.isOver && this.solvesLeft > 0) {
      const span = this.spanToSplit();
      // The solver's own search would spend more than a small limit allows on its root alone.
      proof.raise(await this.explore({ ...whole, span }, span || allowed <= budget ? Infinity : MOST_ON_RULES_ALONE));
      if (span) this.hull?.narrow(this.size, span.lower, span.upper);
    }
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

  /** Brings in the cuts, and gives the whole range of the size on which they hang, if there is one. */
  private spanToSplit(): Span | undefined {
    const { problem } = this.session;
    this.hull ??= new HullCuts(problem, this.session);
    this.floors ??= new SizeFloors(this.session);
    const { values } = this.relax();
    const size = values && this.hull.loosestColumn(values);
    if (size === undefined) return undefined;
    this.size = size;
    this.hull.draw(this.floors.needsOf(size));
    return {
      lower: problem.lower[size],
      upper: problem.upper[size],
      width: Math.max(NARROWEST, 12 * this.proof.allowedGap),
    };
  }

  /** Best bound first, and gives the bound that is left. */
  private async explore(root: Node, mostNodes: number): Promise<number> {
    const { lazy, session, proof } = this;
    const open = [root];
    let last: Node["back"];
    let [untilRepair, betweenRepairs] = [0, REPAIR_EVERY];
    let release = () => {};
    let closed = Infinity;
    let isDiving = false;
    for (let count = 0; open.length > 0 && count < mostNodes && this.solvesLeft > 0; count++) {
      // Of equal bounds the newest node comes next, since its basis is at hand.
      if (!isDiving) open.sort(leastBoundLast);
      isDiving = false;
      const node = open[open.length - 1];
      if (proof.rulesOut(node.bound)) break;
      if (node.off.some((column) => session.problem.lower[column] > 0)) {
        open.pop();
        continue;
      }
      release();
      if (node.span) this.hull?.narrow(this.size, node.span.lower, node.span.upper);
      release = session.hold(node.off.map(switchedOff));
      this.floors?.hold(node.floors);
      if (node.back !== last) node.back?.();
      last = undefined;
      const run = this.relax();
      const broken = run.values ? lazy.violatedCardinality(run.values) : [];
      const sides = run.values && lazy.sidesOfWorst(broken, run.values);
      if ((!run.values && run.bound < Infinity) || (broken.length > 0 && !sides)) break;
      open.pop();
      if (!run.values) continue;
      const bound = Math.max(node.bound, run.objective);
      if (!sides) proof.offer(run);
      if (!sides || proof.rulesOut(bound)) {
        closed = Math.min(closed, bound);
        continue;
      }
      last = session.bookmark();
      const here = { ...node, bound, back: last };
      const bySizes = this.splitSpan(here, run.values) ?? this.splitFloors(here, run.values);
      open.push(...(bySizes ?? sides.map((side) => ({ ...here, off: [...node.off, ...side] }))));
      if (--untilRepair > 0) continue;
      // Only a relaxation whose sizes are settled is worth repairing.
      isDiving = bySizes !== undefined;
      if (isDiving || broken.length === 1) continue;
      const before = proof.objective;
      await this.repair(run.values, bound, broken.length);
      untilRepair = betweenRepairs =
        proof.objective < before - 0.1 * proof.allowedGap * Math.abs(before) ? REPAIR_EVERY : 2 * betweenRepairs;
    }
    this.floors?.hold([]);
    release();
    return Math.min(closed, ...open.map(({ bound }) => bound));
  }

  /** Where tighter cuts promise half of what the bound lacks. Parts widen away from the value, so that few cover a wide range. */
  private splitSpan(node: Node, values: Float64Array): Node[] | undefined {
    const { span, bound } = node;
    const value = values[this.size];
    if (!span || !this.hull || span.upper - value <= NARROWEST * value + 1e-6) return undefined;
    const { objective, allowedGap } = this.proof;
    const [allowed, missing] = [
      allowedGap * Math.abs(bound),
      Math.min(objective - bound, LIKELY_GAP * Math.abs(bound)),
    ];
    const rise = this.hull.riseAt(this.size, values, this.session.duals());
    if (2 * rise <= Math.max(allowed, missing - allowed)) return undefined;
    const split = Math.min(value * (1 + span.width) + 1e-3 * Math.min(1, span.upper), (value + span.upper) / 2);
    return [
      { ...node, span: { ...span, lower: split, width: 2 * span.width } },
      { ...node, span: { ...span, upper: split, width: Math.max(NARROWEST, span.width / 4) } },
    ];
  }

  /** Either the sizes are what some rules need, or those rules' sides are off. */
  private splitFloors(node: Node, values: Float64Array): Node[] | undefined {
    const split = this.floors?.split(values);
    return (
      split && [
        { ...node, floors: [...node.floors, split.floor] },
        { ...node, off: [...node.off, ...split.off] },
      ]
    );
  }
}
