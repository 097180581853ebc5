// The basis as L U, kept up to date as by Forrest and Tomlin (1972).
//
// Rows and basic variables are numbered by slot: the order in which they were pivoted. An update retires one slot and
// opens a new one at the end. Entries that point at a retired slot stay, and come to nothing, since its inverse is zero.
import { blank, Floats, floats, Ints } from "../../../../basics/kernel/arrays";
import { Bits, bitsFor, Packed, setBit, TINY, Vector } from "./sparse";

export const MOST_UPDATES = 1000;

export class Factor {
  readonly lower: Packed;
  readonly lowerByRows: Packed;
  /** By columns, without the diagonal, and with one more for each update. */
  readonly upper: Packed;
  /** Without the updates. */
  readonly upperByRows: Packed;
  /** One over the diagonal of U. */
  readonly inverse: Floats;
  readonly slotOfRow: Ints;
  readonly rowOfSlot: Ints;
  readonly bits: Bits;
  updates: i32 = 0;
  /** For each update: the slot that it retired, and the multiples of other rows that clear that one's. */
  private readonly retired: Ints;
  private readonly etas: Packed;
  /** The diagonal of L. */
  private readonly ones: Floats;

  constructor(
    readonly size: i32,
    readonly room: i32,
  ) {
    const slots = size + MOST_UPDATES;
    this.lower = new Packed(slots, room);
    this.lowerByRows = new Packed(slots, room);
    this.upper = new Packed(slots, 2 * room);
    this.upperByRows = new Packed(slots, room);
    this.etas = new Packed(MOST_UPDATES, room);
    this.inverse = floats(slots);
    this.ones = blank<f64>(slots).fill(1);
    this.slotOfRow = blank<i32>(size);
    this.rowOfSlot = blank<i32>(size);
    this.retired = blank<i32>(MOST_UPDATES);
    this.bits = bitsFor(slots);
  }

  /** The entries that the updates add to every solve. */
  get burden(): i32 {
    return this.etas.starts[this.updates] + this.upper.starts[this.size + this.updates] - this.upper.starts[this.size];
  }

  get isFull(): bool {
    return this.updates === MOST_UPDATES || this.burden + 2 * (this.size + MOST_UPDATES) > this.room;
  }

  /** Adds to the right-hand side of the next solve. */
  add(vector: Vector, slot: i32, value: f64): void {
    vector.values[slot] += value;
    setBit(this.bits, slot);
  }

  /** Solves B x = b, from the rows' slots to the variables'. An entering column is also made ready for `update`. */
  forward(vector: Vector, isEntering: bool): void {
    const x = vector.values;
    this.ascend(x, this.lower, this.ones);
    this.forwardThroughEtas(x);
    if (isEntering) this.keepSpike(x);
    this.descend(x, this.upper, this.inverse);
    this.collect(vector, this.inverse);
  }

  /** Solves y B = c, from the variables' slots to the rows'. A leaving row is also made ready for `update`. */
  backward(vector: Vector, isLeaving: bool): void {
    const y = vector.values;
    const bits = this.bits;
    this.backwardThroughUpper(vector);
    if (isLeaving) this.keepEta(vector);
    for (let at = 0, end = vector.count; at < end; at++) setBit(bits, vector.places[at]);
    for (let update = this.updates - 1; update >= 0; update--) {
      const value = y[this.size + update];
      if (value === 0) continue;
      y[this.size + update] = 0;
      this.add(vector, this.retired[update], value);
      this.etas.subtractFrom(y, bits, update, -value);
    }
    this.descend(y, this.lowerByRows, this.ones);
    this.collect(vector, this.ones);
  }

  /** Replaces the variable in a slot, and gives the new one's. `pivot` is the entering column's entry there. */
  update(slot: i32, pivot: f64): i32 {
    const fresh = this.size + this.updates;
    this.inverse[fresh] = this.inverse[slot] / pivot;
    this.inverse[slot] = 0;
    this.retired[this.updates++] = slot;
    setBit(this.upper.filled, fresh);
    return fresh;
  }

  private forwardThroughEtas(x: Floats): void {
    for (let update = 0; update < this.updates; update++) {
      const value = x[this.retired[update]] + this.etas.dot(update, x);
      x[this.retired[update]] = 0;
      if (Math.abs(value) <= TINY) continue;
      x[this.size + update] = value;
      setBit(this.bits, this.size + update);
    }
  }

  private keepSpike(x: Floats): void {
    const upper = this.upper;
    const bits = this.bits;
    let end = upper.starts[this.size + this.updates];
    for (let word = 0, words = bits.length; word < words; word++) {
      for (let found = bits[word]; found; found &= found - 1) {
        const slot = (word << 6) + (ctz(found) as i32);
        upper.places[end] = slot;
        upper.values[end] = x[slot];
        end += i32(Math.abs(x[slot]) > TINY);
      }
    }
    upper.starts[this.size + this.updates + 1] = end;
  }

  /** The leaving slot comes first in its own row of U's inverse. */
  private keepEta(row: Vector): void {
    const etas = this.etas;
    const diagonal = 1 / row.values[row.places[0]];
    let end = etas.starts[this.updates];
    for (let at = 1, count = row.count; at < count; at++, end++) {
      etas.places[end] = row.places[at];
      etas.values[end] = diagonal * row.values[row.places[at]];
    }
    etas.starts[this.updates + 1] = end;
  }

  private backwardThroughUpper(vector: Vector): void {
    const y = vector.values;
    const inverse = this.inverse;
    this.ascend(y, this.upperByRows, inverse);
    this.collect(vector, inverse);
    // The updates are held by columns only, so their slots are worked out afterwards.
    while (vector.count > 0 && vector.places[vector.count - 1] >= this.size) vector.count--;
    for (let slot = this.size, end = this.size + this.updates; slot < end; slot++) {
      if (inverse[slot] === 0) continue;
      const value = y[slot] - this.upper.dot(slot, y) * inverse[slot];
      const counts = Math.abs(value) > TINY;
      y[slot] = counts ? value : 0;
      vector.places[vector.count] = slot;
      vector.count += i32(counts);
    }
  }

  /** A triangular solve from the first slot to the last. It leaves each value to be multiplied by its `inverse`. */
  private ascend(x: Floats, triangle: Packed, inverse: Floats): void {
    const bits = this.bits;
    for (let word = 0, end = bits.length; word < end; word++) {
      let left = triangle.filled[word];
      for (let found = bits[word] & left; found; found = bits[word] & left) {
        left &= ~(found ^ (found - 1));
        const slot = (word << 6) + (ctz(found) as i32);
        const value = x[slot] * inverse[slot];
        if (Math.abs(value) > TINY) triangle.subtractFrom(x, bits, slot, value);
      }
    }
  }

  /** The same, from the last slot to the first. */
  private descend(x: Floats, triangle: Packed, inverse: Floats): void {
    const bits = this.bits;
    for (let word = bits.length - 1; word >= 0; word--) {
      let left = triangle.filled[word];
      for (let found = bits[word] & left; found; found = bits[word] & left) {
        const bit = 63 - clz(found);
        left &= ((1 as u64) << bit) - 1;
        const slot = (word << 6) + (bit as i32);
        const value = x[slot] * inverse[slot];
        if (Math.abs(value) > TINY) triangle.subtractFrom(x, bits, slot, value);
      }
    }
  }

  /** Ends a solve: lists the result's places in order, and clears the bits. */
  private collect(vector: Vector, inverse: Floats): void {
    const x = vector.values;
    const places = vector.places;
    const bits = this.bits;
    let count = 0;
    for (let word = 0, end = bits.length; word < end; word++) {
      for (let found = bits[word]; found; found &= found - 1) {
        const slot = (word << 6) + (ctz(found) as i32);
        const value = x[slot] * inverse[slot];
        const counts = i64(Math.abs(value) > TINY);
        x[slot] = reinterpret<f64>(reinterpret<i64>(value) & -counts);
        places[count] = slot;
        count += counts as i32;
      }
      bits[word] = 0;
    }
    vector.count = count;
  }
}
