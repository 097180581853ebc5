// Sparse vectors and lists of them.
import { blank, Floats, floats, Ints, ints } from "../../../../basics/kernel/arrays";

/** A smaller result of a solve is rounding. */
export const TINY = 1e-13;

/** All its values, and where those are that may not be zero. */
export class Vector {
  readonly values: Floats;
  readonly places: Ints;
  count: i32 = 0;

  constructor(length: i32) {
    this.values = floats(length);
    this.places = blank<i32>(length + 1);
  }

  clear(): void {
    const values = this.values;
    const places = this.places;
    for (let at = 0, end = this.count; at < end; at++) values[places[at]] = 0;
    this.count = 0;
  }
}

/** Packed vectors, one after another. */
export class Packed {
  readonly starts: Ints;
  readonly places: Ints;
  readonly values: Floats;
  /** Which vectors have entries. */
  readonly filled: Bits;

  constructor(count: i32, entries: i32) {
    this.starts = ints(count + 2);
    this.filled = bitsFor(count);
    this.places = blank<i32>(entries);
    this.values = blank<f64>(entries);
  }

  /** Takes a multiple of one vector from x, and marks the places. */
  @inline
  subtractFrom(x: Floats, bits: Bits, vector: i32, multiple: f64): void {
    const places = this.places;
    const values = this.values;
    for (let entry = this.starts[vector], end = this.starts[vector + 1]; entry < end; entry++) {
      const place = places[entry];
      x[place] -= multiple * values[entry];
      setBit(bits, place);
    }
  }

  @inline
  dot(vector: i32, x: Floats): f64 {
    const places = this.places;
    const values = this.values;
    let total = 0.0;
    for (let entry = this.starts[vector], end = this.starts[vector + 1]; entry < end; entry++)
      total += values[entry] * x[places[entry]];
    return total;
  }

  markFilled(count: i32): void {
    const starts = this.starts;
    const filled = this.filled;
    filled.fill(0);
    for (let vector = 0; vector < count; vector++)
      filled[vector >> 6] |= u64(starts[vector + 1] > starts[vector]) << (vector as u64);
  }

  /** Becomes the transpose of another's first `count` vectors. */
  transpose(other: Packed, count: i32): void {
    const starts = this.starts;
    const places = other.places;
    starts.fill(0, 0, count + 1);
    for (let entry = 0, end = other.starts[count]; entry < end; entry++) starts[places[entry]]++;
    for (let at = 1; at <= count; at++) starts[at] += starts[at - 1];
    for (let vector = count - 1; vector >= 0; vector--) {
      for (let entry = other.starts[vector], end = other.starts[vector + 1]; entry < end; entry++) {
        const at = starts[places[entry]] - 1;
        starts[places[entry]] = at;
        this.places[at] = vector;
        this.values[at] = other.values[entry];
      }
    }
    this.markFilled(count);
  }
}

/** One bit for each place of a vector. A triangular solve takes them in order, and so never looks at a zero. */
export type Bits = StaticArray<u64>;

export function bitsFor(length: i32): Bits {
  return new StaticArray<u64>((length >> 6) + 1);
}

export function setBit(bits: Bits, place: i32): void {
  bits[place >> 6] |= (1 as u64) << (place as u64);
}

/** A set of variables that is cheap to add to. Its user weeds it while going through it. */
export class Shortlist {
  readonly members: Ints;
  readonly isIn: StaticArray<u8>;
  count: i32 = 0;

  constructor(variables: i32) {
    this.members = blank<i32>(variables);
    this.isIn = new StaticArray<u8>(variables);
  }

  add(variable: i32): void {
    if (this.isIn[variable]) return;
    this.isIn[variable] = 1;
    this.members[this.count++] = variable;
  }

  /** The last takes its place. */
  removeAt(at: i32): void {
    this.isIn[this.members[at]] = 0;
    this.members[at] = this.members[--this.count];
  }
}
