// Bends a shape to a mean, a peak or a deviation. Each bend keeps the order of the values, and none goes below zero.

import { picked, placed } from "../../basics/arrays.js";
import { bisect, extent, mean } from "../../basics/numbers.js";

export interface Target {
  /** The steps that it is about. */
  readonly steps: Int32Array;
  readonly mean: number;
  readonly peak?: number;
  /** Of a small part of a bill's time, in which its peak need not fall. */
  readonly isOnlyLimit?: boolean;
}

const deviationOf = (values: Float64Array): number => {
  const centre = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - centre) ** 2)));
};

function toMean(shape: Float64Array, wanted: number): Float64Array {
  const factor = wanted === 0 ? 0 : wanted / mean(shape);
  return shape.map((value) => value * factor);
}

/** Below 1, it draws the values towards their mean. Above, it raises them to that power, which sharpens the peaks. */
function spread(shape: Float64Array, by: number): Float64Array {
  const [centre, { max }] = [mean(shape), extent(shape)];
  return shape.map((value) => (by < 1 ? centre + by * (value - centre) : max * (value / max || 0) ** by));
}

const MOST_POWER = 2 ** 12;

function toPeak(shape: Float64Array, wanted: number, peak: number): Float64Array {
  const ratioOf = (values: Float64Array) => extent(values).max / mean(values);
  const [own, ratio] = [ratioOf(shape), peak / wanted];
  const by =
    ratio <= own
      ? (ratio - 1) / (own - 1 || 1)
      : 2 ** bisect(0, Math.log2(MOST_POWER), (power) => ratioOf(spread(shape, 2 ** power)) < ratio, 36);
  return toMean(spread(shape, by), wanted);
}

/** Below 1, values move out towards the least and the greatest; above, in towards the mean. */
function contrasted(shape: Float64Array, power: number): Float64Array {
  const [centre, { min, max }] = [mean(shape), extent(shape)];
  return shape.map((value) => {
    const room = (value > centre ? max : min) - centre;
    return centre + room * ((value - centre) / room || 0) ** power;
  });
}

/** The shape with each target's mean and peak. `bend` first changes it by one amount everywhere. */
function toTargets(
  shape: Float64Array,
  targets: readonly Target[],
  bend: (part: Float64Array) => Float64Array,
): Float64Array {
  const values = new Float64Array(shape.length);
  for (const { steps, mean: wanted, peak, isOnlyLimit } of targets) {
    const scaled = toMean(bend(picked(shape, steps)), wanted);
    const isFree = peak === undefined || wanted === 0 || (isOnlyLimit && extent(scaled).max <= peak);
    placed(values, steps, isFree ? scaled : toPeak(scaled, wanted, peak));
  }
  return values;
}

export interface Fitted {
  readonly values: Float64Array;
  /** Where the deviation is out of reach: the least and the greatest that are not. */
  readonly reach?: readonly [number, number];
}

/** `measured` cuts out the part that the deviation is of. */
export function fitted(
  shape: Float64Array,
  targets: readonly Target[],
  deviation: number | undefined,
  measured: (values: Float64Array) => Float64Array,
): Fitted {
  if (deviation === undefined) return { values: toTargets(shape, targets, (part) => part) };
  // Peaks settle how far the shape is spread, which leaves its contrast to settle the deviation.
  const hasPeaks = targets.some(({ peak }) => peak !== undefined);
  const at = (amount: number) =>
    toTargets(shape, targets, (part) =>
      hasPeaks
        ? contrasted(part, 2 ** (3 - 6 * amount))
        : spread(part, amount < 0.5 ? 2 * amount : 2 ** (12 * amount - 6)),
    );
  const deviationAt = (amount: number) => deviationOf(measured(at(amount)));
  const reach = [deviationAt(0), deviationAt(1)] as const;
  if (deviation < reach[0] * (1 - 1e-9) || deviation > reach[1]) return { values: shape, reach };
  return { values: at(bisect(0, 1, (amount) => deviationAt(amount) < deviation, hasPeaks ? 14 : 36)) };
}
