// From time stamps to an even step, and whether they mark starts or ends.

import { DAY, MINUTE, showDuration } from "../../basics/duration.js";
import { InputError, type Place } from "../../basics/errors.js";
import { commonest } from "../../files/sheet.js";
import type { Clock } from "../clock.js";
import { MOST_STEPS } from "../samples.js";
import { instantsOf, type Stamp } from "../stamps.js";
import type { Position } from "./times.js";

export interface Stamped {
  readonly stamps: readonly Stamp[];
  readonly values: ArrayLike<number>;
  at(index: number): Place;
}

export interface Spaced {
  readonly start: number;
  readonly step: number;
  readonly values: Float64Array;
  readonly position: Position;
}

/** Stamps from one step after midnight up to a midnight mark ends; half a step off at both ends, middles. */
function positionBy(first: number, last: number, step: number): Position {
  const [after, before] = [first % DAY, (DAY - (last % DAY)) % DAY];
  if (step < DAY && after === step && before === 0) return "end";
  return after === step / 2 && before === step / 2 ? "middle" : "start";
}

/** Loggers stamp a few seconds late, and some files end each interval a minute or a second early, as in 00:59. */
function onTheMinute(stamps: readonly Stamp[]): { stamps: readonly Stamp[]; justBefore: boolean } {
  const GRID = 5 * MINUTE;
  const off = ({ wall }: Stamp) => wall - Math.round(wall / GRID) * GRID;
  if (
    stamps.every((stamp) => off(stamp) === 0) ||
    stamps.some((stamp) => Math.abs(off(stamp)) > MINUTE) ||
    stamps.length < 4
  )
    return { stamps, justBefore: false };
  return {
    stamps: stamps.map((stamp) => ({ ...stamp, wall: stamp.wall - off(stamp) })),
    justBefore: stamps.every((stamp) => off(stamp) === -MINUTE || off(stamp) === -1000),
  };
}

const FEWEST_COARSE = 12;

/** Evenly spaced gaps are no gaps: the rows there cover longer intervals, and filling between them would add energy. */
function refuseCoarserStretch(taken: Uint8Array, step: number, { file }: Place): void {
  let [last, gap, repeats] = [0, 1, 0];
  for (let slot = 1; slot < taken.length; slot++) {
    if (!taken[slot]) continue;
    repeats = slot - last === gap ? repeats + 1 : 0;
    gap = slot - last;
    last = slot;
    if (gap > 1 && repeats >= FEWEST_COARSE)
      throw new InputError(
        { file },
        `Some rows are ${showDuration(step)} apart, and others ${showDuration(gap * step)}. Split the file where its step changes.`,
      );
  }
}

/** Puts stamped values, in any order, on even steps. NaN marks the steps that have none. */
export function spaceEvenly(
  { stamps: written, values, at }: Stamped,
  clock: Clock,
  stated: Position | undefined,
  statedStep?: number,
): Spaced {
  const { stamps, justBefore } = onTheMinute(written);
  const newestFirst = stamps[0].wall > stamps[stamps.length - 1].wall;
  const order = stamps.map((_, index) => (newestFirst ? stamps.length - 1 - index : index));
  const walls = Float64Array.from(stamps, ({ wall }) => wall).sort();
  const gaps = Array.from(walls.subarray(1, 5000), (wall, index) => wall - walls[index]).filter((gap) => gap > 0);
  const step = gaps.length > 0 ? commonest(gaps.sort((a, b) => a - b)) : statedStep;
  if (step === undefined)
    throw new InputError(
      at(0),
      'All rows have the same time, so the step is unknown. Give the series its "step", or add the times of day.',
    );
  if (step > DAY)
    throw new InputError(
      at(0),
      `The rows are ${showDuration(step)} apart, and a day is the longest step. For monthly totals, scale a synthetic profile to them.`,
    );
  const position = stated ?? (justBefore ? "end" : undefined) ?? positionBy(walls[0], walls[walls.length - 1], step);
  const back = { start: 0, middle: step / 2, end: step }[position];

  // Daily rows count days, whatever their length.
  const daily = step === DAY;
  const startsOf = (stamp: Stamp) => {
    const own = instantsOf(stamp, clock).map((instant) => instant - back);
    // Around a change of the clocks, an end may be written on the clock that its interval began on.
    return back === 0 || stamp.offset !== undefined
      ? own
      : [...new Set([...own, ...instantsOf({ wall: stamp.wall - back }, clock)])].sort((a, b) => a - b);
  };
  const [start = walls[0]] = order
    .filter((index) => stamps[index].wall <= walls[0] + 3 * 60 * MINUTE)
    .flatMap((index) => startsOf(stamps[index]))
    .sort((a, b) => a - b);
  const most = Math.ceil((walls[walls.length - 1] - walls[0] + 2 * DAY) / step);
  if (most > MOST_STEPS)
    throw new InputError(
      at(order[order.length - 1]),
      `The times span more than ${MOST_STEPS} steps of ${showDuration(step)}. Check the first and the last.`,
    );

  const spaced = new Float64Array(most).fill(Number.NaN);
  const taken = new Uint8Array(most);
  let count = 0;
  for (const index of order) {
    const slots = daily
      ? [(stamps[index].wall - walls[0]) / DAY]
      : startsOf(stamps[index]).map((instant) => (instant - start) / step);
    if (slots.length === 0 && Number.isNaN(values[index])) continue;
    if (slots.length === 0)
      throw new InputError(
        at(index),
        'This time falls in the hour that the clocks skip. If the file ignores summer time, give the series a fixed "zone", such as UTC+1.',
      );
    const slot = slots.find((candidate) => !taken[Math.round(candidate)]);
    if (slot === undefined) {
      throw new InputError(
        at(index),
        'This time has come before. If the clocks go back here, give the series its "zone". If the file holds several meters, pick one with "where". Otherwise remove one of the rows.',
      );
    }
    // Loggers stamp a few seconds late, and some files write 23:59 for midnight.
    if (Math.abs(slot - Math.round(slot)) * step > Math.min(MINUTE, step / 10))
      throw new InputError(
        at(index),
        `This time is off the file's step of ${showDuration(step)}. Correct it, or split the file where its step changes.`,
      );
    taken[Math.round(slot)] = 1;
    spaced[Math.round(slot)] = values[index];
    count = Math.max(count, Math.round(slot) + 1);
  }
  refuseCoarserStretch(taken.subarray(0, count), step, at(0));
  return { start, step, values: spaced.slice(0, count), position };
}
