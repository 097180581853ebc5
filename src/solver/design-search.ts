import { clamp } from "../config/numbers.js";
import type { Basis } from "./job.js";
import type { LazyRules } from "./lazy.js";
import type { Problem } from "./problem.js";
import { type Run, type Session, without } from "./session.js";

type Range = readonly [column: number, lower: number, upper: number];

interface Node {
  readonly ranges: readonly Range[];
  readonly bound: number;
  readonly basis?: Basis;
  /** Which rounding led here, as an index into the pseudo-costs, and how far it moved its column. */
  readonly rounding?: { readonly slot: number; readonly distance: number };
}

const MOST_INTEGERS = 200;
/** Past these, HiGHS's cuts and heuristics are the better bet. */
const MOST_SOLVES = 3000;
const MOST_HURRIED_SOLVES = 300;
const MOST_EITHER_OR_NODES = 150;

/** An infeasible branch counts as raising the objective by this share. */
const GREATEST_RISE = 0.02;

/** Whether the whole numbers are a few decisions about the design, and not one for each step. */
export const hasFewIntegers = (problem: Problem, integers: readonly number[]): boolean =>
  integers.length > 0 && integers.length <= Math.min(MOST_INTEGERS, problem.lower.length / 15);

/**
 * Branch and bound over a few whole numbers, and then over the either-or rules that are still broken. Each node is a
 * warm linear solve. On such problems HiGHS spends most of its time on cuts and heuristics that close little.
 */
export class DesignSearch {
  private best = without("no_solution");
  private held: readonly Range[] = [];
  private solves = 0;

  /** `pseudoCosts` holds, for rounding each whole number down and up, the summed rise per unit and its count. */
  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    private readonly lazy: LazyRules,
    private readonly integers: readonly number[],
    private readonly gap: number,
    private readonly pseudoCosts: Float64Array,
  ) {}

  /** The best solution found, and a value that none is below: Infinity if there is none at all. */
  search(incumbent: Run, floor: number, budget = MOST_SOLVES): { best: Run; bound: number } {
    this.best = incumbent;
    this.session.setInteger(this.integers, false);

    if (!incumbent.values && this.session.isHurried) this.findAny();
    const bound = this.explore(floor, budget);
    this.hold([]);

    this.session.setInteger(this.integers, true);
    return { best: this.best, bound: Math.min(bound, this.best.objective) };
  }

  /** A node that cannot go below this is not worth solving. */
  private get cutoff(): number {
    const { objective, values } = this.best;
    return values
      ? objective - Math.max(0.999 * this.gap * Math.abs(objective), 5e-10 * Math.abs(objective))
      : Infinity;
  }

  /** Rounds one column after another, since a time limit may end the search proper before it reaches a solution. */
  private findAny(ranges: readonly Range[] = []): void {
    const { values } =
      this.best.values || this.solves > MOST_HURRIED_SOLVES ? without("no_solution") : this.relax(ranges);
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
    let eitherOrNodes = 0;
    while (next && next.bound < this.cutoff && this.solves < budget && eitherOrNodes < MOST_EITHER_OR_NODES) {
      const node: Node = next;
      const run = this.relax(node.ranges);
      if (!run.values && run.status !== "infeasible") break;
      if (node.rounding) this.learn(node, run);
      const bound = Math.max(node.bound, run.values ? run.objective : run.bound);
      let children: Node[] = [];
      if (run.values && bound < this.cutoff) {
        const here = { ranges: node.ranges, bound, basis: this.session.basis() };
        children = this.byRounding(here, run.values);
        if (children.length === 0) {
          const broken = this.lazy.brokenUsage(run.values);
          if (broken.length === 0 || node.rounding || eitherOrNodes % 10 === 0) this.complete(node.ranges, run.values);
          const sides = bound < this.cutoff && this.lazy.sidesOfWorst(broken, run.values);
          // Rules of another kind need their binaries.
          if (sides === undefined) break;
          children = (sides || []).map((side) => ({ ...here, ranges: [...node.ranges, ...side.map(off)] })).reverse();
          eitherOrNodes += children.length / 2;
        }
      }
      if (children.length === 0) closed = Math.min(closed, bound);
      open.push(...children.slice(1));
      open.sort((a, b) => b.bound - a.bound);
      // Diving finds solutions, and the basis is at hand. It stops once the node is much worse than the best open one.
      const diving = children.length > 0 && bound <= ((open.at(-1)?.bound ?? bound) + this.cutoff) / 2;
      next = diving ? children[0] : open.pop();
      if (!diving) open.push(...children.slice(0, 1));
      if (!diving && next?.basis) this.session.startFromBasis(next.basis);
    }
    return open.reduce((least, { bound }) => Math.min(least, bound), Math.min(closed, next?.bound ?? Infinity));
  }

  /** Branches on the fractional column that promises the greatest rise both ways. An untried one is tried first. */
  private byRounding(parent: Node, values: Float64Array): Node[] {
    let chosen = { score: -1, children: [] as Node[] };
    for (const [index, column] of this.integers.entries()) {
      const value = values[column];
      if (!isFractional(value)) continue;
      const sides = this.rangesAround(parent.ranges, column, value).map((range, side) => {
        const rounding = { slot: 4 * index + 2 * side, distance: Math.abs(Math.floor(value) + side - value) };
        const node = { ...parent, ranges: [...parent.ranges, range], rounding };
        if (this.pseudoCosts[rounding.slot + 1] === 0) this.learn(node, this.relax(node.ranges));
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

  private learn({ rounding, bound }: Node, run: Run): void {
    if (!rounding) return;
    const rise = ((run.values ? run.objective : run.bound) - bound) / (Math.abs(bound) || 1);
    this.pseudoCosts[rounding.slot] += clamp(rise, 0, GREATEST_RISE) / rounding.distance;
    this.pseudoCosts[rounding.slot + 1] += 1;
  }

  /** Fixes the whole numbers, and switches off the lesser side of each broken rule until none is left. */
  private complete(start: readonly Range[], rough: Float64Array): void {
    const whole = this.integers.map((column): Range => [column, Math.round(rough[column]), Math.round(rough[column])]);
    for (let ranges = [...start, ...whole]; ; ) {
      const run = this.relax(ranges);
      if (!run.values || run.objective >= this.best.objective) return;
      const broken = this.lazy.brokenUsage(run.values);
      if (broken.length === 0) this.best = run;
      const lesser = this.lazy.leastUsed(broken, run.values).filter((column) => run.values?.[column]);
      if (lesser.length === 0) return;
      ranges = [...ranges, ...lesser.map(off)];
    }
  }

  private relax(ranges: readonly Range[]): Run {
    this.hold(ranges);
    for (;;) {
      this.solves += 1;
      const run = this.session.runBelow(this.cutoff);
      if (!run.values || !this.lazy.addBrokenRows(run.values)) return run;
    }
  }

  private hold(ranges: readonly Range[]): void {
    const { lower, upper } = this.problem;
    for (const [column] of this.held) this.session.setBounds(column, lower[column], upper[column]);
    for (const range of ranges) this.session.setBounds(...range);
    this.held = ranges;
  }
}

const isFractional = (value: number) => Math.abs(value - Math.round(value)) > 1e-6;
const off = (column: number): Range => [column, 0, 0];
