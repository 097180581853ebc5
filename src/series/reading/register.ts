// The readings of a meter's register, and what it gained between them.

import { HOUR, showDuration } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { clamp, counted, range } from "../../basics/numbers.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Clock } from "../clock.js";
import { interpolated } from "../fill.js";
import type { Samples } from "../samples.js";
import { MOST_STEPS } from "../samples.js";
import { instantsOf } from "../stamps.js";
import type { TimestampedValues } from "./stamped.js";
import { stampAt } from "./stamped.js";

const FEWEST_TO_JUDGE = 12;

/** A register falls only by a glitch or a reset, and ends far above what it gains in a step. */
export function looksCumulative(values: Float64Array): boolean {
  let [first, last, count, rises, falls] = [Number.NaN, Number.NaN, 0, 0, 0];
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (Number.isNaN(value)) continue;
    if (count++ === 0) first = value;
    rises += Number(value > last);
    falls += Number(value < last);
    last = value;
  }
  return rises >= FEWEST_TO_JUDGE - 1 && 40 * falls <= rises && (first > (10 * (last - first)) / count || count > 48);
}

/** Any `fill` spreads the gain across missing readings evenly. Before the first reading and after the last is a gap. */
export function differenced<Read extends Samples>(samples: Read, spec: SeriesSpec): Read {
  const { values: written, guessed: before } = samples;
  const isKnown = (value: number) => !Number.isNaN(value);
  const readings = spec.fill
    ? interpolated(written)
        .fill(Number.NaN, 0, written.findIndex(isKnown))
        .fill(Number.NaN, written.findLastIndex(isKnown) + 1)
    : written;
  const gains = readings.subarray(1).map((reading, index) => Number((reading - readings[index]).toPrecision(11)));
  const fall = gains.findIndex((gain) => gain < 0);
  if (fall >= 0)
    throw new InputError(
      samples.place,
      `The register falls from ${readings[fall]} to ${readings[fall + 1]}. If the meter was reset or replaced, add its last reading to those that follow.`,
    );
  const guessed = new Uint8Array(gains.length).map((_, index) =>
    Number(!isKnown(written[index] + written[index + 1]) || Boolean(before?.[index] || before?.[index + 1])),
  );
  return { ...samples, values: gains, guessed };
}

/** The register at each step, on straight lines between readings at any times. Far from any reading, it is a guess. */
export function readingsOnSteps(
  stamped: TimestampedValues,
  step: number,
  clock: Clock,
): { start: number; values: Float64Array; guessed: Uint8Array } {
  let latest = -Infinity;
  const readings = range(stamped.values.length)
    .filter((row) => !Number.isNaN(stamped.values[row]))
    .map((row) => {
      const stamp = stampAt(stamped, row);
      const instants = instantsOf(stamp, clock);
      latest = instants.find((instant) => instant >= latest) ?? instants[0] ?? clock.instants(stamp.wall + HOUR)[0];
      return { instant: latest, value: stamped.values[row] };
    })
    .sort((a, b) => a.instant - b.instant);
  if (readings.length < 2) throw new InputError(stamped.at(0), "A register needs two readings or more.");
  const [first, last] = [readings[0].instant, readings[readings.length - 1].instant];
  const [offset, leeway] = [clock.wall(first) - first, step / 10];
  const start = Math.ceil((first + offset - leeway) / step) * step - offset;
  const count = Math.floor((last + leeway - start) / step) + 1;
  if (count < 2 || count > MOST_STEPS)
    throw new InputError(
      stamped.at(0),
      `The readings span ${counted(Math.max(0, count - 1), "step")} of ${showDuration(step)}. Choose another "step".`,
    );
  const [values, guessed] = [new Float64Array(count), new Uint8Array(count)];
  for (let index = 0, next = 1; index < count; index++) {
    const instant = clamp(start + index * step, first, last);
    while (readings[next].instant < instant) next++;
    const [from, to] = [readings[next - 1], readings[next]];
    values[index] = to.value - ((to.value - from.value) * (to.instant - instant)) / (to.instant - from.instant || 1);
    guessed[index] = Number(Math.min(instant - from.instant, to.instant - instant) > step / 2);
  }
  return { start, values, guessed };
}
