// Rows and columns as they are collected, in typed arrays that grow.

import { ONE, type Rows, type Sum } from "./problem.js";

type Numbers = Float64Array | Int32Array | Uint8Array;
type Kind<T> = { new (source: number | ArrayBufferLike): T; BYTES_PER_ELEMENT: number };

const FEWEST_SHARED = 20_000;

/** Its first numbers. Shared memory reaches worker threads without a copy, but for a short array it costs more than the copy. */
export function shared<T extends Numbers>(numbers: T, count: number): T {
  const Own = numbers.constructor as Kind<T>;
  const Memory = count < FEWEST_SHARED ? ArrayBuffer : SharedArrayBuffer;
  const array = new Own(new Memory(count * Own.BYTES_PER_ELEMENT));
  array.set(numbers.subarray(0, count));
  return array;
}

/** The same with zeros after. Memory that is never written costs nothing, so it grows generously. */
export function grown<T extends Numbers>(numbers: T, needed: number): T {
  const larger = new (numbers.constructor as Kind<T>)(4 * needed);
  larger.set(numbers);
  return larger;
}

/** Most rows have a few terms, which are quicker to scan than to index. */
const MOST_SCANNED = 24;

export class RowList {
  count = 0;
  /** Of the row that was drafted: how many terms it has, and the sum of its constants. */
  length = 0;
  offset = 0;
  private starts = new Int32Array(1);
  private lower = new Float64Array(0);
  private upper = new Float64Array(0);
  private columns = new Int32Array(0);
  private values = new Float64Array(0);

  /** Writes left − right after the last row, with each column once and the constants set apart. */
  draft(left: Sum, right: Sum): void {
    const [first, most] = [this.starts[this.count], left.length + right.length];
    if (first + most > this.columns.length) {
      this.columns = grown(this.columns, first + most);
      this.values = grown(this.values, first + most);
    }
    const index = most > MOST_SCANNED ? new Map<number, number>() : undefined;
    this.length = 0;
    this.offset = 0;
    this.gather(left, 1, first, index);
    this.gather(right, -1, first, index);
    const { columns, values } = this;
    let end = first;
    for (let at = first; at < first + this.length; at++) {
      if (values[at] === 0) continue;
      columns[end] = columns[at];
      values[end++] = values[at];
    }
    this.length = end - first;
  }

  private gather(terms: Sum, sign: number, first: number, index: Map<number, number> | undefined): void {
    const { columns, values } = this;
    let end = first + this.length;
    for (let at = 0; at < terms.length; at++) {
      const term = terms[at];
      const column = term[0] | 0;
      const value = sign * term[1];
      let place = index ? (index.get(column) ?? end) : first;
      while (place < end && columns[place] !== column) place++;
      if (column === ONE) this.offset += value;
      else if (place < end) values[place] += value;
      else {
        index?.set(column, end);
        columns[end] = column;
        values[end++] = value;
      }
    }
    this.length = end - first;
  }

  /** Of the draft's first term. */
  get column(): number {
    return this.columns[this.starts[this.count]];
  }

  get value(): number {
    return this.values[this.starts[this.count]];
  }

  /** Keeps the draft, as lower ≤ it ≤ 0. */
  keep(lower: number): void {
    const { count } = this;
    if (count === this.lower.length) {
      this.lower = grown(this.lower, count + 4);
      this.upper = grown(this.upper, count + 4);
      this.starts = grown(this.starts, count + 5);
    }
    this.lower[count] = lower - this.offset;
    this.upper[count] = 0 - this.offset;
    this.starts[++this.count] = this.starts[count] + this.length;
  }

  add(left: Sum, right: Sum, lower: number): void {
    this.draft(left, right);
    this.keep(lower);
  }

  /** It lets go of its room to grow, since a model keeps its builder. */
  finish(): Rows {
    const entries = this.starts[this.count];
    this.starts = shared(this.starts, this.count + 1);
    [this.columns, this.values] = [shared(this.columns, entries), shared(this.values, entries)];
    [this.lower, this.upper] = [shared(this.lower, this.count), shared(this.upper, this.count)];
    const { starts, columns, values, lower, upper } = this;
    return { starts, columns, values, lower, upper };
  }
}
