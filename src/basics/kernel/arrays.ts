// Every folder named kernel is AssemblyScript, which the build compiles to WebAssembly. No index is checked.

export type Floats = StaticArray<f64>;
export type Ints = StaticArray<i32>;
export type Shorts = StaticArray<u16>;

/** As in solver/problem/linear.ts: a column or a row with more entries is dense. */
export const LONGEST_SPARSE = 64;

export function floats(length: i32): Floats {
  return new StaticArray<f64>(length);
}

export function ints(length: i32): Ints {
  return new StaticArray<i32>(length);
}

/** An array that is not cleared, so that what is never written takes no memory. */
export function blank<T>(length: i32): StaticArray<T> {
  return changetype<StaticArray<T>>(__new((length as usize) * sizeof<T>(), idof<StaticArray<T>>()));
}

/** Memory is a stack. Its first bytes are left unused, since `releaseTo` writes there. */
export function releaseAll(): void {
  heap.reset();
  heap.alloc(64);
}

export function mark(): usize {
  return heap.alloc(0);
}

export function releaseTo(marked: usize): void {
  heap.reset();
  heap.alloc(marked - heap.alloc(0));
}

export function addressOf<T>(array: StaticArray<T>, index: i32): usize {
  return changetype<usize>(array) + (index as usize) * sizeof<T>();
}

/** Two neighbouring numbers, for one instruction to work on. */
export function twoAt(array: Floats, index: i32): v128 {
  return v128.load(addressOf(array, index));
}

export function setTwo(array: Floats, index: i32, two: v128): void {
  v128.store(addressOf(array, index), two);
}

export function sumOfTwo(two: v128): f64 {
  return f64x2.extract_lane(two, 0) + f64x2.extract_lane(two, 1);
}

export function largerOfTwo(two: v128): f64 {
  return Math.max(f64x2.extract_lane(two, 0), f64x2.extract_lane(two, 1));
}

/** base + factor × change */
export function stepped(base: v128, factor: v128, change: v128): v128 {
  return f64x2.add(base, f64x2.mul(factor, change));
}

export function copy(from: Floats, into: Floats): void {
  memory.copy(changetype<usize>(into), changetype<usize>(from), (min(from.length, into.length) as usize) << 3);
}

export function clear(values: Floats): void {
  memory.fill(changetype<usize>(values), 0, (values.length as usize) << 3);
}

export function dot(a: Floats, b: Floats, count: i32): f64 {
  let totals = f64x2.splat(0);
  for (let at = 0; at + 1 < count; at += 2) totals = stepped(totals, twoAt(a, at), twoAt(b, at));
  return sumOfTwo(totals) + (count & 1 ? a[count - 1] * b[count - 1] : 0);
}

export function addScaled(values: Floats, change: Floats, factor: f64): void {
  const count = values.length;
  const factors = f64x2.splat(factor);
  for (let at = 0; at + 1 < count; at += 2) setTwo(values, at, stepped(twoAt(values, at), factors, twoAt(change, at)));
  if (count & 1) values[count - 1] += factor * change[count - 1];
}

export function largestMagnitude(values: Floats): f64 {
  let largest = 0.0;
  for (let at = 0, end = values.length; at < end; at++)
    if (!(Math.abs(values[at]) <= largest)) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}

/** Turns counts, each one place up, into where each group starts. */
export function accumulate(starts: Ints, count: i32 = starts.length): void {
  for (let at = 1; at < count; at++) starts[at] += starts[at - 1];
}

/** For an array that is copied in from outside. */
export function room(bytes: i32): StaticArray<u8> {
  return blank<u8>(bytes);
}
