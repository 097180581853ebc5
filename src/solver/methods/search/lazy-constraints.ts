// Rules that are handed to the solver only once a solution breaks them.

import { remember } from "../../../basics/memo.js";
import { extent, range } from "../../../basics/numbers.js";
import { impliedUpperBounds } from "../../problem/bounds.js";
import { exclusiveColumns, type Problem, type Range, rowCount, type Term, termsOf } from "../../problem/problem.js";
import { IN_USE, violatedRows } from "../../problem/violations.js";
import type { Session } from "../session.js";

const MOST_SIDES = 6;

export class NeedsBound extends Error {
  constructor(readonly columns: readonly number[]) {
    super("A column has no finite bound.");
  }
}

/** Holds a problem's lazy rules back from the solver, and hands over those that a solution breaks. */
export class LazyRules {
  /** The binary that tells whether a column is in use, by column. */
  readonly flags = new Map<number, number>();
  /** The bounds that `restrain` has drawn from the rows. */
  restraints: readonly Range[] = [];
  private readonly addedRows = new Set<number>();
  private readonly addedCardinality = new Set<number>();
  private readonly everViolated = new Set<number>();
  private implied: Float64Array | undefined;

  private readonly problem: Problem;

  constructor(private readonly session: Session) {
    this.problem = session.problem;
  }

  /** Adds the lazy rows that these values break, and says whether there were any. */
  addViolatedRows(values: Float64Array): boolean {
    return this.addRows(violatedRows(this.problem.lazyRows, values));
  }

  violatedCardinality(values: Float64Array): number[] {
    const rows = violatedRows(this.problem.cardinalityRows, values);
    for (const row of rows) this.everViolated.add(row);
    return rows;
  }

  /** The sides that these values leave idle, of all rules that a solution has ever broken. */
  idleSides(values: Float64Array): number[] {
    return [...this.everViolated].flatMap((row) => {
      const columns = exclusiveColumns(this.problem.cardinalityRows, row) ?? [];
      return columns.some((column) => values[column] > IN_USE)
        ? columns.filter((column) => values[column] <= IN_USE)
        : [];
    });
  }

  /** The largest big-M that the binaries of these cardinality rows would need. */
  largestBound(rows: readonly number[]): number {
    return extent(rows.flatMap((row) => this.flagged(row).map((column) => this.bounds()[column]))).max;
  }

  /** Every cardinality row that can be given binaries without a big-M above `most`. */
  cardinalityWithin(most: number): number[] {
    return range(rowCount(this.problem.cardinalityRows)).filter((row) => this.largestBound([row]) <= most);
  }

  addAllRows(): void {
    this.addRows(range(rowCount(this.problem.lazyRows)));
  }

  /** Gives these cardinality rows their binaries, and says whether any was new. */
  addCardinality(rows: readonly number[]): boolean {
    const fresh = rows.filter((row) => !this.addedCardinality.has(row));
    for (const row of fresh) {
      const terms = termsOf(this.problem.cardinalityRows, row);
      const unlimited = terms.filter(([column]) => column < 0 && this.bounds()[~column] === Infinity);
      if (unlimited.length > 0) throw new NeedsBound(unlimited.map(([column]) => ~column));
      const withFlags = terms.map(([column, value]): Term => [column < 0 ? this.flagOf(~column) : column, value]);
      this.session.addRow(withFlags, this.problem.cardinalityRows.upper[row]);
      this.addedCardinality.add(row);
    }
    return fresh.length > 0;
  }

  /** The least used columns that, once off, would repair these cardinality rows. */
  leastUsed(rows: readonly number[], values: Float64Array): number[] {
    return rows.flatMap((row) => {
      const terms = termsOf(this.problem.cardinalityRows, row);
      let room = this.problem.cardinalityRows.upper[row];
      for (const [column, value] of terms) if (column >= 0) room -= value * values[column];
      const flagged = terms.filter(([column]) => column < 0).sort(([a], [b]) => values[~b] - values[~a] || b - a);
      return flagged.flatMap(([column, weight]) => {
        room -= weight;
        return room < -1e-6 ? [~column] : [];
      });
    });
  }

  /**
   * As `leastUsed`, but pairs that are broken step after step take turns, each side about as often as it has flow.
   * It is sum-up rounding.
   */
  inTurns(rows: readonly number[], values: Float64Array): number[] {
    let lead = 0;
    return rows.flatMap((row) => {
      const pair = exclusiveColumns(this.problem.cardinalityRows, row);
      if (pair?.length !== 2) return this.leastUsed([row], values);
      const [first, second] = pair;
      lead += (values[first] - values[second]) / (values[first] + values[second]);
      const off = lead > 0 ? second : first;
      lead -= lead > 0 ? 1 : -1;
      return [off];
    });
  }

  /** For a problem that is unbounded without its lazy rules: applies all that needs no binaries. */
  restrain(): void {
    this.addAllRows();
    const columns = [...new Set(this.problem.cardinalityRows.columns)].flatMap((flag) => (flag < 0 ? [~flag] : []));
    const ranges = columns.map((column) => this.session.rangeOf(column));
    const tighter = (column: number) => (this.problem.integer[column] ? Infinity : this.bounds()[column]);
    this.restraints = ranges.flatMap(([column, lower, upper]): Range[] =>
      tighter(column) < upper ? [[column, lower, tighter(column)]] : [],
    );
    this.session.hold(this.restraints);
  }

  /** The columns of each cardinality row in which several still lack a bound, and so could grow together. */
  unlimitedGroups(): number[][] {
    const groups = range(rowCount(this.problem.cardinalityRows)).map((row) =>
      this.flagged(row).filter((column) => this.bounds()[column] === Infinity),
    );
    return groups.filter((columns) => columns.length > 1);
  }

  /** Of these cardinality rows, the either-or rule broken most heavily: its largest column, and its others. */
  sidesOfWorst(rows: readonly number[], values: Float64Array): number[][] | undefined {
    let worst: { columns: number[]; weight: number } | undefined;
    for (const row of rows) {
      const columns = exclusiveColumns(this.problem.cardinalityRows, row)?.sort(
        (a, b) => values[b] - values[a] || a - b,
      );
      if (!columns) return this.oneOff(row, values);
      const weight = values[columns[0]] * values[columns[1]];
      if (!worst || weight > worst.weight) worst = { columns, weight };
    }
    return worst && [worst.columns.slice(0, 1), worst.columns.slice(1)];
  }

  /** For a short row of flags alone: one of those in use must be off. That needs no big-M. */
  private oneOff(row: number, values: Float64Array): number[][] | undefined {
    const flagged = this.flagged(row);
    if (flagged.length > MOST_SIDES || flagged.length < termsOf(this.problem.cardinalityRows, row).length)
      return undefined;
    return flagged.filter((column) => values[column] > IN_USE).map((column) => [column]);
  }

  /** The problem's own values, followed by the flags that they imply. */
  withFlags(values: Float64Array): Float64Array {
    const own = this.problem.lower.length;
    const all = new Float64Array(own + this.flags.size);
    all.set(values.subarray(0, own));
    for (const [column, flag] of this.flags) all[flag] = Number(values[column] > IN_USE);
    return all;
  }

  private addRows(rows: readonly number[]): boolean {
    const fresh = rows.filter((row) => !this.addedRows.has(row));
    for (const row of fresh) {
      this.session.addRow(termsOf(this.problem.lazyRows, row), this.problem.lazyRows.upper[row]);
      this.addedRows.add(row);
    }
    return fresh.length > 0;
  }

  private flagged(row: number): number[] {
    return termsOf(this.problem.cardinalityRows, row).flatMap(([column]) => (column < 0 ? [~column] : []));
  }

  private bounds(): Float64Array {
    this.implied ??= impliedUpperBounds(this.problem);
    return this.implied;
  }

  private flagOf(column: number): number {
    return remember(this.flags, column, () => {
      const flag = this.session.addBinary();
      this.session.addCut(
        [
          [column, 1],
          [flag, -this.bounds()[column]],
        ],
        0,
      );
      return flag;
    });
  }
}
