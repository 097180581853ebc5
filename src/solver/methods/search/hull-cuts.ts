// Cuts that tighten the relaxation of complementarity constraints.

import { group } from "d3-array";
import { indicesWhere } from "../../../basics/arrays.js";
import { recent } from "../../../basics/memo.js";
import { impliedUpperBounds, partnersOf } from "../../problem/bounds.js";
import type { Columns } from "../../problem/linear.js";
import { columnsOf } from "../../problem/linear.js";
import type { Range, Sum } from "../../problem/problem.js";
import { evaluate, exclusiveColumns, type Problem, scaled, type Term, termsOf } from "../../problem/problem.js";
import type { WarmSession } from "../session.js";
import { FEWEST_ROWS, type Need } from "./size-floors.js";

const MOST_KEPT = 32;

/** A weaker cut is still valid, so a bound near zero is raised to keep the numbers sane. */
const slopeFor = (bound: number) => 1 / Math.max(bound, 1e-3);

/** share + other / (the most that other can be) ≤ 1, where the share is at most 1, and at most 0 if its column is off. */
interface Cut {
  readonly column: number;
  readonly share: Sum;
  readonly other: number;
  readonly row: number;
}

/** The first is exact at the top of a size's range. Where the other side takes what a size has to spare, this is at its foot. */
interface SizeCut {
  readonly share: Sum;
  readonly need: Need;
  readonly row: number;
}

/** taken × other ≤ spare(size) − spare(lower) × share, with the spare size, which is never negative, as its chord over the range. */
function sizeCutWithin(
  share: Sum,
  { column, sizes, level, taken }: Need,
  [, lower, upper]: Range,
): { terms: Sum; upper: number } {
  const [[size, factor]] = sizes;
  const [least, most] = [factor * lower, factor * upper];
  const spare = Math.max(0, least - level);
  const slope = least >= level || most === Infinity ? 1 : most > level ? (most - level) / (most - least) : 0;
  const terms: Sum = [[column, taken], [size, -slope * factor], ...scaled(share, spare)];
  return { terms: terms.filter(([, value]) => value !== 0), upper: spare - slope * least };
}

/**
 * Cuts for broken either-or rules. Where a column is at most a constant plus some others, as a purchase is at most the
 * demand plus other uses, its share of that constant and the other side's share of its bound cannot both be whole.
 * They are only as tight as those bounds, so they are renewed as the range of a size is narrowed.
 */
export class HullCuts {
  private readonly cuts: Cut[] = [];
  private readonly sizeCuts: SizeCut[] = [];
  private needs: ReadonlyMap<number, readonly Need[]> = new Map();
  private readonly covered = new Set<number>();
  private readonly matrix: Columns;
  private bounds: Float64Array;
  private readonly known = new Map<string, Float64Array>();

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
        if (!share) continue;
        const cut = { column, share, other, row: this.session.addCut([...share, [other, this.slope(other)]], 1) };
        this.cuts.push(cut);
        this.addSizeCuts(cut);
      }
    }
    return this.cuts.length > before;
  }

  /** From now on, each cut has a second from these needs of the size that is to be split. */
  draw(needs: readonly Need[]): void {
    if (this.needs.size > 0) return;
    this.needs = group(
      needs.filter(({ taken }) => taken > 0),
      ({ column }) => column,
    );
    for (const cut of this.cuts) this.addSizeCuts(cut);
  }

  private addSizeCuts({ column, share, other }: Cut): void {
    for (const need of this.needs.get(other) ?? []) {
      const [[size]] = need.sizes;
      if (need.off !== column || share.some(([own]) => own === size)) continue;
      const { terms, upper } = sizeCutWithin(share, need, this.session.rangeOf(size));
      this.sizeCuts.push({ share, need, row: this.session.addCut(terms, upper) });
    }
  }

  /** Confines a column to a range, and tightens the cuts to suit. */
  narrow(column: number, lower: number, upper: number): void {
    const { session, bounds: before } = this;
    const [, from, to] = session.rangeOf(column);
    if (from === lower && to === upper) return;
    session.hold([[column, lower, upper]]);
    this.bounds = this.boundsWith(column, upper);
    for (const { row, share, other } of this.cuts)
      if (before[other] !== this.bounds[other]) session.replaceRow(row, [...share, [other, this.slope(other)]], 1);
    for (const { row, share, need } of this.sizeCuts) {
      const cut = sizeCutWithin(share, need, session.rangeOf(need.sizes[0][0]));
      session.replaceRow(row, cut.terms, cut.upper);
    }
  }

  /** About how much the objective would rise, by these duals, if a column's range were only its value. */
  riseAt(column: number, values: Float64Array, duals: Float64Array): number {
    const bounds = this.boundsWith(column, values[column]);
    let rise = 0;
    for (const { row, other } of this.cuts)
      rise -= duals[row] * values[other] * (slopeFor(bounds[other]) - this.slope(other));
    for (const { row, share, need } of this.sizeCuts) {
      if (duals[row] === 0 || need.sizes[0][0] !== column) continue;
      const { terms, upper } = sizeCutWithin(share, need, [column, values[column], values[column]]);
      rise -= duals[row] * Math.max(0, evaluate(terms, values) - upper);
    }
    return rise;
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
    return recent(this.known, `${column} ${upper}`, MOST_KEPT, () =>
      impliedUpperBounds({ ...this.problem, upper: this.problem.upper.slice().fill(upper, column, column + 1) }),
    );
  }

  private slope(other: number): number {
    return slopeFor(this.bounds[other]);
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
