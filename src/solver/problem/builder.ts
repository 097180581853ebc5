import { ONE, type Problem, type Sum } from "./problem.js";
import { grown, RowList, shared } from "./row-list.js";
import { SOLVER_MAGNITUDE } from "./scaling.js";

export interface Domain {
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  /** Whether it counts something, as every integer does. Otherwise it is an amount. */
  readonly count?: boolean;
  /** If `max` may serve as a big-M: a value that is likely to be more than enough. */
  readonly likelyMax?: number;
}

const ANY: Domain = {};
const AT_MOST_ONE: Sum = [[ONE, 1]];

/** Takes equations as they read, and keeps the index arithmetic to itself. */
export class ProblemBuilder {
  columnCount = 1;
  private lower = Float64Array.of(1);
  private upper = Float64Array.of(1);
  private integer = Uint8Array.of(0);
  private counts = Uint8Array.of(1);
  private throughput = new Float64Array(1);
  private readonly objectives = new Map<string, Float64Array>();
  private readonly likelyMax: [number, number][] = [];
  private readonly rows = new RowList();
  private readonly lazyRows = new RowList();
  private readonly cardinalityRows = new RowList();
  private readonly spares: number[] = [];

  constructor(
    objectives: readonly string[],
    private readonly magnitude = SOLVER_MAGNITUDE,
    private readonly ceiling = Infinity,
  ) {
    for (const name of objectives) this.objectives.set(name, new Float64Array(1));
  }

  get rowCount(): number {
    return this.rows.count;
  }

  /** A new column; from zero upwards unless the domain says otherwise. */
  variable({ min = 0, max = Infinity, integer = false, count = integer, likelyMax }: Domain = ANY): number {
    const column = this.columnCount++;
    if (column === this.lower.length) this.resize((numbers) => grown(numbers, column + 1));
    if (likelyMax !== undefined) this.likelyMax.push([column, likelyMax]);
    if (min !== 0) this.lower[column] = min;
    this.upper[column] = max === Infinity ? this.ceiling : max;
    if (integer) this.integer[column] = 1;
    if (count) this.counts[column] = 1;
    return column;
  }

  private resize(resized: <T extends Float64Array | Uint8Array>(numbers: T) => T): void {
    [this.lower, this.upper, this.throughput] = [this.lower, this.upper, this.throughput].map(resized);
    [this.integer, this.counts] = [this.integer, this.counts].map(resized);
    for (const [name, costs] of this.objectives) this.objectives.set(name, resized(costs));
  }

  equal(left: Sum, right: Sum): void {
    this.rows.add(left, right, 0);
  }

  atMost(left: Sum, right: Sum): void {
    this.rows.draft(left, right);
    if (!this.becomesBound(this.rows)) this.rows.keep(-Infinity);
  }

  /** Like `atMost`, for a rule whose dual is wanted. Gives its row. */
  pricedAtMost(left: Sum, right: Sum): number {
    this.rows.add(left, right, -Infinity);
    return this.rowCount - 1;
  }

  atLeast(left: Sum, right: Sum): void {
    this.atMost(right, left);
  }

  /** Like `atMost`, for a rule that most solutions keep unasked. */
  lazilyAtMost(left: Sum, right: Sum): void {
    this.lazyRows.add(left, right, -Infinity);
  }

  /** The coefficients of those columns of `used` that are not zero add up to at most `limit`. */
  cardinalityAtMost(used: Sum, limit: Sum): void {
    const flags: Sum = used.map((term) => [~term[0], term[1]]);
    this.cardinalityRows.add(flags, limit, -Infinity);
  }

  /** At most one of these columns is in use. */
  exclusive(columns: readonly number[]): void {
    this.cardinalityAtMost(
      columns.map((column) => [column, 1]),
      AT_MOST_ONE,
    );
  }

  /** Promises that no optimum needs `spare` while `column` is in use. */
  canSpare(column: number, spare: number): void {
    this.spares.push(column, spare);
  }

  addTo(objective: string, terms: Sum, factor = 1): void {
    const costs = this.objectives.get(objective);
    if (!costs) throw new Error(`The problem has no objective "${objective}".`);
    addScaled(costs, terms, factor);
  }

  addThroughput(terms: Sum, factor = 1): void {
    addScaled(this.throughput, terms, factor);
  }

  finish(): Problem {
    this.resize((numbers) => shared(numbers, this.columnCount));
    const { lower, upper, integer, throughput, counts } = this;
    return {
      ...{ lower, upper, integer, throughput, counts },
      rows: this.rows.finish(),
      lazyRows: this.lazyRows.finish(),
      cardinalityRows: this.cardinalityRows.finish(),
      spares: shared(Int32Array.from(this.spares), this.spares.length),
      objectives: Object.fromEntries(this.objectives),
      magnitude: this.magnitude,
      likelyMax: this.likelyMax,
    };
  }

  /** A row on one column is a bound. One that cannot hold stays a row, for the solver to find infeasible. */
  private becomesBound(draft: RowList): boolean {
    if (draft.length !== 1) return draft.length === 0 && draft.offset <= 0;
    const { column, value, offset } = draft;
    if (this.integer[column]) return false;
    const bound = -offset / value + 0;
    if (value > 0 ? bound < this.lower[column] : bound > this.upper[column]) return false;
    if (value > 0) this.upper[column] = Math.min(this.upper[column], bound);
    else this.lower[column] = Math.max(this.lower[column], bound);
    return true;
  }
}

function addScaled(costs: Float64Array, terms: Sum, factor: number): void {
  for (let at = 0; at < terms.length; at++) costs[terms[at][0] | 0] += terms[at][1] * factor;
}
