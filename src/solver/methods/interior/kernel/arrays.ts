// This folder is AssemblyScript, which the build compiles to WebAssembly. No index is checked.

export type Floats = StaticArray<f64>;
export type Ints = StaticArray<i32>;

export function floats(length: i32): Floats {
  return new StaticArray<f64>(length);
}

export function ints(length: i32): Ints {
  return new StaticArray<i32>(length);
}

export function copy(from: Floats, into: Floats): void {
  memory.copy(changetype<usize>(into), changetype<usize>(from), (into.length as usize) << 3);
}

/** Over all of `a`, which may be the shorter. */
export function dot(a: Floats, b: Floats): f64 {
  let total = 0.0;
  for (let at = 0, end = a.length; at < end; at++) total += a[at] * b[at];
  return total;
}

export function addScaled(values: Floats, change: Floats, factor: f64, count: i32): void {
  for (let at = 0; at < count; at++) values[at] += factor * change[at];
}

export function largestMagnitude(values: Floats): f64 {
  let largest = 0.0;
  for (let at = 0, end = values.length; at < end; at++)
    if (!(Math.abs(values[at]) <= largest)) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}
