export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

export const mean = (values: ArrayLike<number> & Iterable<number>): number => sum(values) / values.length;

/** Unlike `Math.min(...values)`, safe for series of any length. */
export function extent(values: Iterable<number>): { min: number; max: number } {
  const listed = values instanceof Float64Array ? values : Float64Array.from(values);
  let min = Infinity;
  let max = -Infinity;
  for (let index = 0; index < listed.length; index++) {
    const value = listed[index];
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { min, max };
}

export const clamp = (value: number, min: number, max: number): number => Math.min(max, Math.max(min, value));

export function range(count: number): number[] {
  const indices: number[] = [];
  for (let index = 0; index < count; index++) indices.push(index);
  return indices;
}

/** Drops the noise of binary arithmetic, so that 0.1 + 0.2 is written, and hashed, as 0.3. */
export const tidy = (value: number): number => Number(value.toPrecision(12)) + 0;

/** Every way to take one item from each list; the last list changes fastest. */
export function combinations<T>(lists: readonly (readonly T[])[]): T[][] {
  return lists.reduce<T[][]>((heads, items) => heads.flatMap((head) => items.map((item) => [...head, item])), [[]]);
}

let roughFormats: Intl.NumberFormat[] | undefined;

/** A number for a sentence: 187,305 or 0.0712. The formats are slow to make, so that waits until one is needed. */
export function showNumber(value: number): string {
  roughFormats ??= [{ maximumSignificantDigits: 3 }, { maximumFractionDigits: 0 }].map(
    (digits) => new Intl.NumberFormat("en-GB", digits),
  );
  return roughFormats[Number(Math.abs(value) >= 100)].format(value + 0);
}

export const counted = (count: number, noun: string): string => `${showNumber(count)} ${noun}${count === 1 ? "" : "s"}`;

/** The point between `low` and `high` at which `isBelow` stops being true; by default to full precision. */
export function bisect(low: number, high: number, isBelow: (value: number) => boolean, rounds = 56): number {
  let [from, to] = [low, high];
  for (let round = 0; round < rounds; round++) {
    const middle = (from + to) / 2;
    if (isBelow(middle)) from = middle;
    else to = middle;
  }
  return (from + to) / 2;
}

export function isSteady(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (values[index] !== values[0]) return false;
  return true;
}
