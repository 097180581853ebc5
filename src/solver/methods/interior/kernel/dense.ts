// Takes from the columns of a front what its pivots contribute. Numbers go two at a time, and so may reach one past a
// column's end: there, every pivot's column is followed by a zero.
import { addressOf, Floats, stepped } from "../../../../basics/kernel/arrays";

function weightAt(entry: usize, inverse: f64): v128 {
  return f64x2.splat(-load<f64>(entry) * inverse);
}

/** One column, for the pivots from `first` up to `end`. */
export function update(matrix: usize, size: i32, own: i32, first: i32, end: i32, inverses: Floats): void {
  const length = ((size - own) as usize) << 3;
  const column = matrix + (((own * size + own) as usize) << 3);
  for (let pivot = first; pivot < end; pivot++) {
    const source = matrix + (((pivot * size + own) as usize) << 3);
    const weight = weightAt(source, inverses[pivot]);
    for (let at: usize = 0; at < length; at += 16)
      v128.store(column + at, stepped(v128.load(column + at), weight, v128.load(source + at)));
  }
}

/** This column and the next, for all pivots before `end`. Most of a factorisation is spent here. */
export function updateTwo(matrix: usize, size: i32, own: i32, end: i32, inverses: Floats): void {
  const stride = (size as usize) << 3;
  const length = ((size - own) as usize) << 3;
  let a = matrix + ((own as usize) << 3);
  const left = a + (own as usize) * stride;
  const right = left + stride;
  let pivot = 0;
  for (; pivot + 4 <= end; pivot += 4, a += 4 * stride) {
    const b = a + stride;
    const c = b + stride;
    const d = c + stride;
    const leftA = weightAt(a, inverses[pivot]);
    const leftB = weightAt(b, inverses[pivot + 1]);
    const leftC = weightAt(c, inverses[pivot + 2]);
    const leftD = weightAt(d, inverses[pivot + 3]);
    const rightA = weightAt(a + 8, inverses[pivot]);
    const rightB = weightAt(b + 8, inverses[pivot + 1]);
    const rightC = weightAt(c + 8, inverses[pivot + 2]);
    const rightD = weightAt(d + 8, inverses[pivot + 3]);
    for (let at: usize = 0; at < length; at += 16) {
      let source = v128.load(a + at);
      let one = stepped(v128.load(left + at), leftA, source);
      let other = stepped(v128.load(right + at), rightA, source);
      source = v128.load(b + at);
      one = stepped(one, leftB, source);
      other = stepped(other, rightB, source);
      source = v128.load(c + at);
      one = stepped(one, leftC, source);
      other = stepped(other, rightC, source);
      source = v128.load(d + at);
      v128.store(left + at, stepped(one, leftD, source));
      v128.store(right + at, stepped(other, rightD, source));
    }
  }
  for (; pivot < end; pivot++, a += stride) {
    const ofLeft = weightAt(a, inverses[pivot]);
    const ofRight = weightAt(a + 8, inverses[pivot]);
    for (let at: usize = 0; at < length; at += 16) {
      const source = v128.load(a + at);
      v128.store(left + at, stepped(v128.load(left + at), ofLeft, source));
      v128.store(right + at, stepped(v128.load(right + at), ofRight, source));
    }
  }
  // That lies above the diagonal.
  store<f64>(right, 0);
}

/** Adds column + weight × source to the target at these positions, and clears the column. */
export function moveInto(
  target: Floats,
  positions: usize,
  column: usize,
  weight: f64,
  source: usize,
  count: i32,
): void {
  const weights = f64x2.splat(weight);
  // Some processors hold a load back behind any earlier store, so four are read before any is written.
  for (; count >= 4; count -= 4, positions += 8, column += 32, source += 32) {
    const a = addressOf(target, load<u16>(positions));
    const b = addressOf(target, load<u16>(positions, 2));
    const c = addressOf(target, load<u16>(positions, 4));
    const d = addressOf(target, load<u16>(positions, 6));
    const low = f64x2.add(
      stepped(v128.load(column), weights, v128.load(source)),
      v128.load64_lane(b, v128.load64_zero(a), 1),
    );
    const high = f64x2.add(
      stepped(v128.load(column, 16), weights, v128.load(source, 16)),
      v128.load64_lane(d, v128.load64_zero(c), 1),
    );
    v128.store(column, f64x2.splat(0));
    v128.store(column, f64x2.splat(0), 16);
    v128.store64_lane(a, low, 0);
    v128.store64_lane(b, low, 1);
    v128.store64_lane(c, high, 0);
    v128.store64_lane(d, high, 1);
  }
  for (; count > 0; count--, positions += 2, column += 8, source += 8) {
    target[load<u16>(positions)] += load<f64>(column) + weight * load<f64>(source);
    store<f64>(column, 0);
  }
}
