// Cuts that tighten the relaxation of complementarity constraints.

import { indicesWhere } from "../../../basics/arrays.js";
import { impliedUpperBounds, partnersOf } from "../../problem/bounds.js";
import type { Columns } from "../../problem/linear.js";
import { columnsOf } from "../../problem/linear.js";
import { evaluate, exclusiveColumns, type Problem, type Term, termsOf } from "../../problem/problem.js";
import type { WarmSession } from "../session.js";

/** A column in fewer rows than this is a flow, not a size. */
export const FEWEST_ROWS = 12;

/** share + other / (the most that other can be) ≤ 1, where the share is at most 1, and at most 0 if its column is off. */
interface Cut {
  readonly share: readonly Term[];
  readonly other: number;
  readonly row: number;
}

/**
 * Cuts for broken either-or rules. Where a column is at most a constant plus some others, as a purchase is at most the
 * demand plus other uses, its share of that constant and the other side's share of its bound cannot both be whole.
 * They are only as tight as those bounds, so they are renewed as the range of a size is narrowed.
 */
export class HullCuts {
  private readonly cuts: Cut[] = [];
  private readonly covered = new Set<number>();
  private readonly matrix: Columns;
  private bounds: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly session: WarmSession,
  ) {
    this.matrix = columnsOf(problem);
    this.bounds = impliedUpperBounds(problem);
  }

  /** Adds the cuts of these cardinality rows, and says whether any was new. */
  add(cardinalityRows: readonly number[]): boolean {
    const before = this.cuts.length;
    for (const usage of cardinalityRows.filter((row) => !this.covered.has(row))) {
      this.covered.add(usage);
      const pair = exclusiveColumns(this.problem.cardinalityRows, usage);
      if (pair?.length !== 2) continue;
      for (const [column, other] of [pair, pair.toReversed()]) {
        const share = this.shareOf(column);
        if (share)
          this.cuts.push({ share, other, row: this.session.addCut([...share, [other, this.slope(other)]], 1) });
      }
    }
    return this.cuts.length > before;
  }

  /** Confines a column to a range, and tightens the cuts to suit. */
  narrow(column: number, lower: number, upper: number): void {
    this.session.hold([[column, lower, upper]]);
    const before = this.bounds;
    this.bounds = this.boundsWith(column, upper);
    for (const { row, other } of this.cuts) {
      if (before[other] !== this.bounds[other]) this.session.setCoefficient(row, other, this.slope(other));
    }
  }

  /** The widely used column whose upper bound, if lowered to its value, would cut these values off the most. */
  loosestColumn(values: Float64Array): number | undefined {
    const { lower, upper } = this.problem;
    const [{ starts }, fewest] = [this.matrix, Math.max(FEWEST_ROWS, this.covered.size / 2)];
    const shared = indicesWhere(lower.length, (at) => starts[at + 1] - starts[at] >= fewest && lower[at] < upper[at]);
    const scored = Array.from(shared, (column) => {
      const bounds = this.boundsWith(column, values[column]);
      const excess = (cut: Cut) =>
        evaluate(cut.share, values) + values[cut.other] / Math.max(bounds[cut.other], 1e-9) - 1;
      return { column, score: this.cuts.filter((cut) => excess(cut) > 0.01).length };
    });
    return scored.filter(({ score }) => score >= this.covered.size / 4).sort((a, b) => b.score - a.score)[0]?.column;
  }

  private boundsWith(column: number, upper: number): Float64Array {
    return impliedUpperBounds({ ...this.problem, upper: this.problem.upper.slice().fill(upper, column, column + 1) });
  }

  /** A weaker cut is still valid, so a bound near zero is raised to keep the numbers sane. */
  private slope(other: number): number {
    return 1 / Math.max(this.bounds[other], 1e-3);
  }

  /** From a row that reads column ≤ constant + others: (column − others) / constant, leaving out those that are off. */
  private shareOf(column: number): Term[] | undefined {
    const { rows, lower } = this.problem;
    const idle = partnersOf(this.problem).get(column) ?? [];
    for (const row of this.matrix.rows.subarray(this.matrix.starts[column], this.matrix.starts[column + 1])) {
      const terms = termsOf(rows, row);
      const sign = Math.sign(terms.find(([own]) => own === column)?.[1] ?? 0);
      const limit = sign > 0 ? rows.upper[row] : -rows.lower[row];
      if (!(limit > 1e-6 && limit < Infinity) || terms.some(([own]) => lower[own] < 0)) continue;
      return terms
        .filter(([own, value]) => own === column || (!idle.includes(own) && sign * value < 0))
        .map(([own, value]) => [own, (sign * value) / limit]);
    }
    return undefined;
  }
}
