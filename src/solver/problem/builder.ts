import { ONE, type Problem, type Rows, type Sum } from "./problem.js";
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

const FEWEST_SHARED = 20_000;

/** Shared memory reaches worker threads without a copy, but for a short array it costs more than the copy. */
function shared<T extends Float64Array | Int32Array | Uint8Array>(
  Kind: { new (buffer: ArrayBufferLike): T; BYTES_PER_ELEMENT: number },
  values: ArrayLike<number>,
): T {
  const Memory = values.length < FEWEST_SHARED ? ArrayBuffer : SharedArrayBuffer;
  const array = new Kind(new Memory(values.length * Kind.BYTES_PER_ELEMENT));
  array.set(values);
  return array;
}

class RowList {
  private readonly starts = [0];
  private readonly columns: number[] = [];
  private readonly values: number[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];

  get count(): number {
    return this.lower.length;
  }

  add({ count, columns, values, offset }: RowBuffer, lower: number, upper: number): void {
    for (let at = 0; at < count; at++) {
      this.columns.push(columns[at]);
      this.values.push(values[at]);
    }
    this.starts.push(this.columns.length);
    this.lower.push(lower - offset);
    this.upper.push(upper - offset);
  }

  finish(): Rows {
    return {
      starts: shared(Int32Array, this.starts),
      columns: shared(Int32Array, this.columns),
      values: shared(Float64Array, this.values),
      lower: shared(Float64Array, this.lower),
      upper: shared(Float64Array, this.upper),
    };
  }
}

/** One row at a time, in arrays that are used again, since a year has a hundred thousand rows. */
class RowBuffer {
  readonly columns: number[] = [];
  readonly values: number[] = [];
  count = 0;
  offset = 0;

  /** left − right, with each column once and the constants set apart. */
  of(left: Sum, right: Sum): this {
    const { columns, values } = this;
    // Most rows have a few terms, which are quicker to scan than to index.
    const index = left.length + right.length > 24 ? new Map<number, number>() : undefined;
    let count = 0;
    this.offset = 0;
    for (let at = 0; at < left.length + right.length; at++) {
      const term = at < left.length ? left[at] : right[at - left.length];
      const column = term[0];
      const value = at < left.length ? term[1] : -term[1];
      let place = index ? (index.get(column) ?? count) : 0;
      while (place < count && columns[place] !== column) place++;
      if (column === ONE) this.offset += value;
      else if (place < count) values[place] += value;
      else {
        index?.set(column, count);
        columns[count] = column;
        values[count++] = value;
      }
    }
    this.count = 0;
    for (let at = 0; at < count; at++) {
      if (values[at] === 0) continue;
      columns[this.count] = columns[at];
      values[this.count++] = values[at];
    }
    return this;
  }
}

/** Takes equations as they read, and keeps the index arithmetic to itself. */
export class ProblemBuilder {
  private readonly lower = [1];
  private readonly upper = [1];
  private readonly integer = [0];
  private readonly counts = [1];
  private readonly likelyMax: [number, number][] = [];
  private readonly throughput = [0];
  private readonly row = new RowBuffer();
  private readonly rows = new RowList();
  private readonly lazyRows = new RowList();
  private readonly cardinalityRows = new RowList();
  private readonly spares: number[] = [];
  private readonly objectives = new Map<string, number[]>();

  constructor(
    objectives: readonly string[],
    private readonly magnitude = SOLVER_MAGNITUDE,
    private readonly ceiling = Infinity,
  ) {
    for (const name of objectives) this.objectives.set(name, [0]);
  }

  get rowCount(): number {
    return this.rows.count;
  }

  get columnCount(): number {
    return this.lower.length;
  }

  /** A new column; from zero upwards unless the domain says otherwise. */
  variable({ min = 0, max = Infinity, integer = false, count = integer, likelyMax }: Domain = {}): number {
    if (likelyMax !== undefined) this.likelyMax.push([this.lower.length, likelyMax]);
    this.counts.push(Number(count));
    this.throughput.push(0);
    this.lower.push(min);
    this.upper.push(max === Infinity ? this.ceiling : max);
    for (const costs of this.objectives.values()) costs.push(0);
    return this.integer.push(Number(integer)) - 1;
  }

  equal(left: Sum, right: Sum): void {
    this.rows.add(this.row.of(left, right), 0, 0);
  }

  atMost(left: Sum, right: Sum): void {
    const row = this.row.of(left, right);
    if (!this.becomesBound(row)) this.rows.add(row, -Infinity, 0);
  }

  /** Like `atMost`, for a rule whose dual is wanted. Gives its row. */
  pricedAtMost(left: Sum, right: Sum): number {
    this.rows.add(this.row.of(left, right), -Infinity, 0);
    return this.rowCount - 1;
  }

  atLeast(left: Sum, right: Sum): void {
    this.atMost(right, left);
  }

  /** Like `atMost`, for a rule that most solutions keep unasked. */
  lazilyAtMost(left: Sum, right: Sum): void {
    this.lazyRows.add(this.row.of(left, right), -Infinity, 0);
  }

  /** The coefficients of those columns of `used` that are not zero add up to at most `limit`. */
  cardinalityAtMost(used: Sum, limit: Sum): void {
    const flags: Sum = used.map(([column, weight]) => [~column, weight]);
    this.cardinalityRows.add(this.row.of(flags, limit), -Infinity, 0);
  }

  /** At most one of these columns is in use. */
  exclusive(columns: readonly number[]): void {
    this.cardinalityAtMost(
      columns.map((column) => [column, 1]),
      [[ONE, 1]],
    );
  }

  /** Promises that no optimum needs `spare` while `column` is in use. */
  canSpare(column: number, spare: number): void {
    this.spares.push(column, spare);
  }

  addTo(objective: string, terms: Sum, factor = 1): void {
    const costs = this.objectives.get(objective);
    if (!costs) throw new Error(`The problem has no objective "${objective}".`);
    for (const term of terms) costs[term[0]] += term[1] * factor;
  }

  addThroughput(terms: Sum, factor = 1): void {
    for (const term of terms) this.throughput[term[0]] += term[1] * factor;
  }

  finish(): Problem {
    return {
      lower: shared(Float64Array, this.lower),
      upper: shared(Float64Array, this.upper),
      integer: shared(Uint8Array, this.integer),
      rows: this.rows.finish(),
      lazyRows: this.lazyRows.finish(),
      cardinalityRows: this.cardinalityRows.finish(),
      spares: shared(Int32Array, this.spares),
      objectives: Object.fromEntries([...this.objectives].map(([name, costs]) => [name, shared(Float64Array, costs)])),
      throughput: shared(Float64Array, this.throughput),
      counts: shared(Uint8Array, this.counts),
      magnitude: this.magnitude,
      likelyMax: this.likelyMax,
    };
  }

  /** A row on one column is a bound. One that cannot hold stays a row, for the solver to find infeasible. */
  private becomesBound({ count, columns, values, offset }: RowBuffer): boolean {
    if (count !== 1) return count === 0 && offset <= 0;
    const [column, value] = [columns[0], values[0]];
    if (this.integer[column]) return false;
    const bound = -offset / value + 0;
    if (value > 0 ? bound < this.lower[column] : bound > this.upper[column]) return false;
    if (value > 0) this.upper[column] = Math.min(this.upper[column], bound);
    else this.lower[column] = Math.max(this.lower[column], bound);
    return true;
  }
}
