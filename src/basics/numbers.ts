export function sum(values: Iterable<number>): number {
  let total = 0;
  // A loop that also sees other kinds of list is many times slower on a long series.
  if (values instanceof Float64Array) for (let index = 0; index < values.length; index++) total += values[index];
  else for (const value of values) total += value;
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

/** A number for a sentence: 187,305 or 0.0712. `Intl` would take longer to load than a cached run takes. */
export function showNumber(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace("Infinity", "∞");
  const size = Math.abs(value);
  const [digits, exponent] = size.toExponential().split("e");
  const decimals = size >= 100 ? 0 : 2 - Number(exponent);
  // Rounded as it is written, so that 1.005 goes up.
  const whole = BigInt(Math.round(Number(`${digits}e${Number(exponent) + decimals}`)))
    .toString()
    .padStart(decimals + 1, "0");
  const [before, after] = [
    whole.slice(0, whole.length - decimals),
    whole.slice(whole.length - decimals).replace(/0+$/, ""),
  ];
  return `${value < 0 ? "-" : ""}${before.replace(/\B(?=(\d{3})+$)/g, ",")}${after && `.${after}`}`;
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
