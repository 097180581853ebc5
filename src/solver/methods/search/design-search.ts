// Branch and bound over the few integers of a design.

import { clamp } from "../../../basics/numbers.js";
import type { Basis } from "../../job.js";
import { isFractional, type Problem, type Range, switchedOff } from "../../problem/problem.js";
import type { Proof } from "../proof.js";
import { gapOf } from "../proof.js";
import type { WarmSession } from "../session.js";
import { INFEASIBLE, NOTHING, type SolverOutput } from "../session.js";
import type { LazyRules } from "./lazy-constraints.js";
import type { FreeRounding } from "./rounding.js";

interface Node {
  readonly ranges: readonly Range[];
  readonly bound: number;
  readonly basis?: Basis;
  /** Which rounding led here, as an index into the pseudo-costs, and how far it moved its column. */
  readonly rounding?: { readonly slot: number; readonly distance: number };
  /** Its parent's values, if it is to be split by those without a solve of its own. */
  readonly unsolved?: Float64Array;
}

const MOST_INTEGERS = 200;
/** So few are searched here, however small the problem. */
const A_HANDFUL = 12;
/** Past these, HiGHS's cuts and heuristics are the better bet. */
const MOST_SOLVES = 3000;
/** Of a long problem, unless a gap or a limit is stated. HiGHS would do no better there. */
const MOST_DEAR_SOLVES = 100;
const MOST_HURRIED_SOLVES = 300;
const MOST_EITHER_OR_NODES = 400;
const MOST_COLUMNS_TO_TRY = 3000;
const MOST_SOLVES_TO_TRY = 500;
/** Within this gap, what is left for HiGHS is the proof. */
const NEARLY_PROVEN = 0.01;

/** An infeasible branch counts as raising the objective to the cutoff, or by this share if that is more. */
const INFEASIBLE_RISE = 0.02;

/** Whether the integers are a few decisions about the design, and not one for each step. */
export const hasFewIntegers = (problem: Problem, integers: readonly number[]): boolean =>
  integers.length > 0 && integers.length <= clamp(problem.lower.length / 15, A_HANDFUL, MOST_INTEGERS);

export const isWorthATry = ({ lower }: Problem, integers: readonly number[]): boolean =>
  integers.length > 0 && integers.length <= MOST_INTEGERS && lower.length <= MOST_COLUMNS_TO_TRY;

/**
 * Branch and bound over a few integers, and then over the either-or rules that are still broken. Each node is a
 * warm linear solve. On such problems HiGHS spends most of its time on cuts and heuristics that close little.
 */
export class DesignSearch {
  private readonly problem: Problem;
  private readonly integers: readonly number[];
  private release = () => {};
  private solves = 0;
  private eitherOrNodes = 0;

  /** `pseudoCosts` holds, for rounding each integer down and up, the summed rise per unit and its count. */
  constructor(
    private readonly session: WarmSession,
    private readonly lazy: LazyRules,
    private readonly proof: Proof,
    private readonly pseudoCosts: Float64Array,
    private readonly rounding: FreeRounding,
    private readonly cutOff: (violatedCardinality: readonly number[]) => boolean,
  ) {
    this.problem = session.problem;
    this.integers = session.integers;
  }

  search(budget = MOST_SOLVES): void {
    const { deadline, nodes, nodeLimit = Infinity } = this.session.effort;
    if (!this.proof.values && (deadline < Infinity || nodeLimit <= budget)) this.findAny();
    const isByDefault = nodes !== undefined && nodeLimit === Infinity;
    const allowed = isByDefault && !this.session.resolvesQuickly ? MOST_DEAR_SOLVES : nodeLimit;
    this.proof.raise(this.explore(this.proof.bound, Math.min(budget, allowed)));
    if (this.proof.values && this.eitherOrNodes >= MOST_EITHER_OR_NODES) this.session.expectProving();
    this.proof.spent ||= allowed <= budget && this.solves >= allowed;
    this.release();
  }

  /** A short search, which leaves what it cannot finish to another. */
  attempt(): void {
    this.proof.raise(
      this.explore(this.proof.bound, Math.min(MOST_SOLVES_TO_TRY, this.session.effort.nodeLimit ?? Infinity)),
    );
    if (gapOf(this.proof) <= NEARLY_PROVEN) this.session.expectProving();
    this.release();
  }

  /** A node that cannot go below this is not worth solving. */
  private get cutoff(): number {
    const { objective, values, allowedGap, rounding } = this.proof;
    return values
      ? objective -
          Math.max(
            0.999 * allowedGap * Math.abs(objective),
            5e-10 * Math.abs(objective),
            this.session.resolvesQuickly ? 0 : rounding / 2,
          )
      : Infinity;
  }

  /** Rounds one column after another, since a time limit may end the search proper before it reaches a solution. */
  private findAny(ranges: readonly Range[] = []): void {
    const { values } = this.proof.values || this.solves > MOST_HURRIED_SOLVES ? NOTHING : this.relax(ranges);
    if (!values) return;
    const [column] = this.integers
      .filter((each) => isFractional(values[each]))
      .sort((a, b) => (values[b] % 1) - (values[a] % 1));
    if (column === undefined) this.complete(ranges, values);
    else
      for (const range of this.rangesAround(ranges, column, values[column]).reverse()) this.findAny([...ranges, range]);
  }

  /** What is left of a column's range below a fractional value, and above it. */
  private rangesAround(ranges: readonly Range[], column: number, value: number): Range[] {
    const [, lower = this.problem.lower[column], upper = this.problem.upper[column]] =
      ranges.findLast(([own]) => own === column) ?? [];
    return [
      [column, lower, Math.floor(value)],
      [column, Math.ceil(value), upper],
    ];
  }

  private explore(floor: number, budget: number): number {
    const open: Node[] = [];
    let next: Node | undefined = { ranges: [], bound: floor };
    let closed = Infinity;
    const leastBound = () =>
      open.reduce((least, { bound }) => Math.min(least, bound), Math.min(closed, next?.bound ?? Infinity));
    while (next && next.bound < this.cutoff && this.solves < budget && this.eitherOrNodes < MOST_EITHER_OR_NODES) {
      const node: Node = next;
      const run: SolverOutput = node.unsolved
        ? { ...NOTHING, values: node.unsolved, bound: node.bound }
        : this.relax(node.ranges);
      if (run.bound === -Infinity || run.spent) break;
      if (node.rounding) this.learn(node, run);
      const bound = Math.max(node.bound, run.bound);
      if (node.ranges.length === 0) this.proof.raise(bound);
      let children: Node[] = [];
      if (run.values && bound < this.cutoff) {
        const here = { ranges: node.ranges, bound, basis: this.session.basis() };
        const fractional = this.session.branchOnFraction(run.values);
        const rounded = node.unsolved ?? this.rounding.rounded(run.values);
        children = this.session.resolvesQuickly ? this.byRounding(here, rounded) : this.aroundIncumbent(here, rounded);
        if (children.length === 0) {
          const broken = this.lazy.violatedCardinality(run.values);
          if (broken.length === 0 || node.rounding || this.eitherOrNodes % 10 === 0)
            this.complete(node.ranges, rounded);
          const sides = bound < this.cutoff && this.lazy.sidesOfWorst(broken, run.values);
          // Rules of another kind need their binaries.
          if (sides === undefined && broken.length > 0) break;
          // With no rule broken, the value moved when the integers were fixed, so one of them was slightly fractional.
          const parts = sides
            ? sides.map((side) => side.map(switchedOff))
            : sides === false
              ? []
              : fractional.map((part) => [part]);
          children = parts.map((part) => ({ ...here, ranges: [...node.ranges, ...part] })).reverse();
          this.eitherOrNodes += children.length / 2;
        }
      }
      if (children.length === 0) closed = Math.min(closed, bound);
      open.push(...children.slice(1));
      open.sort((a, b) => b.bound - a.bound);
      // Diving finds solutions, and the basis is at hand. It stops once the node is much worse than the best open one.
      const diving = children.length > 0 && bound <= ((open.at(-1)?.bound ?? bound) + this.cutoff) / 2;
      next = diving ? children[0] : open.pop();
      if (!diving) open.push(...children.slice(0, 1));
      this.proof.raise(leastBound());
      if (!diving && next?.basis) this.session.startFromBasis(next.basis);
    }
    return leastBound();
  }

  /** Branches on the fractional column that promises the greatest rise both ways. An untried one is tried first. */
  private byRounding(parent: Node, values: Float64Array): Node[] {
    let back: (() => void) | undefined;
    let chosen = { score: -1, children: [] as Node[] };
    for (const [index, column] of this.integers.entries()) {
      const value = values[column];
      if (!isFractional(value)) continue;
      const sides = this.rangesAround(parent.ranges, column, value).map((range, side) => {
        const rounding = { slot: 4 * index + 2 * side, distance: Math.abs(Math.floor(value) + side - value) };
        const node = { ...parent, ranges: [...parent.ranges, range], rounding };
        if (this.pseudoCosts[rounding.slot + 1] === 0) {
          back ??= this.session.bookmark();
          this.learn(node, this.relax(node.ranges));
          back();
        }
        return {
          node,
          rise: (rounding.distance * this.pseudoCosts[rounding.slot]) / this.pseudoCosts[rounding.slot + 1],
        };
      });
      const score = Math.max(sides[0].rise, 3e-5) * Math.max(sides[1].rise, 3e-5);
      if (score > chosen.score)
        chosen = { score, children: sides.sort((a, b) => a.rise - b.rise).map(({ node }) => node) };
    }
    return chosen.children;
  }

  /**
   * Where each solve is dear. Rounding up mostly gives a design, and often the best. The side that agrees with the best
   * cannot be cut off, so it is not solved until every fraction has been branched on.
   */
  private aroundIncumbent(parent: Node, values: Float64Array): Node[] {
    const fractional = this.integers.filter((column) => isFractional(values[column]));
    if (fractional.length === 0) return [];
    if (parent.ranges.length === 0)
      this.complete(
        [],
        values.map((value, column) => (fractional.includes(column) ? Math.ceil(value) : value)),
      );
    const best = this.proof.values;
    const distance = (column: number) => Math.abs((best?.[column] ?? Math.round(values[column])) - values[column]);
    const column = fractional.reduce((a, b) => (distance(b) > distance(a) ? b : a));
    const sides = this.rangesAround(parent.ranges, column, values[column]);
    const agrees = ([at, lower, upper]: Range) =>
      best !== undefined && best[at] > lower - 0.5 && best[at] < upper + 0.5;
    const children = sides.map((range): Node => {
      const ranges = [...parent.ranges, range];
      const canWait = fractional.length > 1 && ranges.every(agrees);
      return {
        ...parent,
        ranges,
        unsolved: canWait ? values.with(column, Math.round(best?.[column] ?? 0)) : undefined,
      };
    });
    return agrees(sides[0]) ? children.reverse() : children;
  }

  private learn({ rounding, bound }: Node, run: SolverOutput): void {
    if (!rounding) return;
    const [rise, toCutoff] = [run.bound, this.proof.values ? this.cutoff : bound].map(
      (to) => (to - bound) / (Math.abs(bound) || 1),
    );
    this.pseudoCosts[rounding.slot] += clamp(rise, 0, Math.max(INFEASIBLE_RISE, toCutoff)) / rounding.distance;
    this.pseudoCosts[rounding.slot + 1] += 1;
  }

  /** Fixes the integers, and switches off the lesser side of each broken rule until none is left. */
  private complete(start: readonly Range[], rough: Float64Array): void {
    const whole = this.integers.map((column): Range => [column, Math.round(rough[column]), Math.round(rough[column])]);
    for (let ranges = [...start, ...whole]; ;) {
      const run = this.relax(ranges);
      if (!run.values || run.objective >= this.proof.objective) return;
      const broken = this.lazy.violatedCardinality(run.values);
      if (broken.length === 0) this.proof.offer(run);
      const lesser = this.lazy.leastUsed(broken, run.values).filter((column) => run.values?.[column]);
      if (lesser.length === 0) return;
      ranges = [...ranges, ...lesser.map(switchedOff)];
    }
  }

  private relax(ranges: readonly Range[]): SolverOutput {
    this.release();
    const together = new Map<number, Range>();
    for (const [column, from, to] of ranges) {
      const [, lower, upper] = together.get(column) ?? this.session.rangeOf(column);
      together.set(column, [column, Math.max(lower, from), Math.min(upper, to)]);
    }
    const empty = [...together.values()].some(([, lower, upper]) => lower > upper);
    this.release = this.session.hold(empty ? [] : [...together.values()]);
    if (empty) return INFEASIBLE;
    for (;;) {
      this.solves += 1;
      const run = this.session.relax(false, this.cutoff);
      this.proof.note({ timedOut: run.timedOut, spent: run.spent });
      const { values } = run;
      if (!values) return run;
      // Where solves are dear, cuts wait for a design: until then, most broken rules are mere ties.
      const wantsCuts = this.session.resolvesQuickly || !this.integers.some((column) => isFractional(values[column]));
      if (!this.lazy.addViolatedRows(values) && !(wantsCuts && this.cutOff(this.lazy.violatedCardinality(values))))
        return run;
    }
  }
}
