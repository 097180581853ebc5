// Solves with a factor, forwards and then backwards. Most fronts have one pivot, and go the short way.
import { addressOf, Floats, floats, Ints, stepped, sumOfTwo } from "../../../../basics/kernel/arrays";
import { Fronts } from "./fronts";

export class Substitution {
  private readonly scratch: Floats;

  /** `values` are a `Factor`'s. */
  constructor(
    private readonly fronts: Fronts,
    private readonly values: Floats,
  ) {
    this.scratch = floats(fronts.largest + 2);
  }

  /** Solves in place. */
  solve(vector: Floats): void {
    this.forwards(vector);
    this.backwards(vector);
  }

  private forwards(vector: Floats): void {
    const firstPivot = this.fronts.firstPivot;
    const firstUpdated = this.fronts.firstUpdated;
    const updated = this.fronts.updated;
    let from = addressOf(this.values, 0);
    for (let front = 0, at = 0, count = this.fronts.count; front < count; front++) {
      const first = firstPivot[front];
      const end = firstUpdated[front + 1];
      if (firstPivot[front + 1] - first !== 1) {
        from = this.forwardsIn(front, vector, from);
        at = end;
        continue;
      }
      const own = vector[first];
      vector[first] = own * load<f64>(from);
      for (from += 8; at < end; at++, from += 8) vector[updated[at]] -= own * load<f64>(from);
    }
  }

  private forwardsIn(front: i32, vector: Floats, from: usize): usize {
    const fronts = this.fronts;
    const pivots = fronts.pivotsOf(front);
    const updates = fronts.sizeOf(front) - pivots;
    const own = changetype<Floats>(addressOf(vector, fronts.firstPivot[front]));
    const sums = addressOf(this.scratch, 0);
    const length = (updates as usize) << 3;
    for (let at: usize = 0; at < length; at += 16) v128.store(sums + at, f64x2.splat(0));
    for (let pivot = 0; pivot < pivots; pivot++) {
      const value = own[pivot];
      own[pivot] = value * load<f64>(from);
      from += 8;
      for (let later = pivot + 1; later < pivots; later++, from += 8) own[later] -= value * load<f64>(from);
      const values = f64x2.splat(value);
      for (let at: usize = 0; at < length; at += 16)
        v128.store(sums + at, stepped(v128.load(sums + at), values, v128.load(from + at)));
      from += length;
    }
    const updated = changetype<Ints>(addressOf(fronts.updated, fronts.firstUpdated[front]));
    for (let at = 0; at < updates; at++) vector[updated[at]] -= changetype<Floats>(sums)[at];
    return from;
  }

  private backwards(vector: Floats): void {
    const firstPivot = this.fronts.firstPivot;
    const firstUpdated = this.fronts.firstUpdated;
    const updated = this.fronts.updated;
    let from = addressOf(this.values, this.fronts.entries);
    for (let front = this.fronts.count - 1; front >= 0; front--) {
      const first = firstPivot[front];
      if (firstPivot[front + 1] - first !== 1) {
        from = this.backwardsIn(front, vector, from);
        continue;
      }
      let total = vector[first];
      for (let at = firstUpdated[front + 1] - 1, end = firstUpdated[front]; at >= end; at--) {
        from -= 8;
        total -= load<f64>(from) * vector[updated[at]];
      }
      from -= 8;
      vector[first] = total;
    }
  }

  private backwardsIn(front: i32, vector: Floats, from: usize): usize {
    const fronts = this.fronts;
    const pivots = fronts.pivotsOf(front);
    const updates = fronts.sizeOf(front) - pivots;
    const own = changetype<Floats>(addressOf(vector, fronts.firstPivot[front]));
    const updated = changetype<Ints>(addressOf(fronts.updated, fronts.firstUpdated[front]));
    const known = this.scratch;
    for (let at = 0; at < updates; at++) known[at] = vector[updated[at]];
    known[updates] = 0;
    const length = (updates as usize) << 3;
    for (let pivot = pivots - 1; pivot >= 0; pivot--) {
      from -= length;
      let totals = f64x2.splat(0);
      for (let at: usize = 0; at < length; at += 16)
        totals = stepped(totals, v128.load(changetype<usize>(known) + at), v128.load(from + at));
      let total = own[pivot] - sumOfTwo(totals);
      for (let later = pivots - 1; later > pivot; later--) {
        from -= 8;
        total -= load<f64>(from) * own[later];
      }
      from -= 8;
      own[pivot] = total;
    }
    return from;
  }
}
