// From time stamps to an even step, and whether they mark starts or ends.

import { indicesWhere } from "../../basics/arrays.js";
import { DAY, HOUR, MINUTE, milliseconds, showDuration } from "../../basics/duration.js";
import type { Place } from "../../basics/errors.js";
import { InputError } from "../../basics/errors.js";
import { extent } from "../../basics/numbers.js";
import type { Keys } from "../../files/ambiguous-input.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import { commonest } from "../../files/delimited.js";
import { MOST_STEPS } from "../samples.js";
import { instantsOf } from "../stamps.js";
import { acrossSpring, zonesWhere } from "./clock-changes.js";
import { looksCumulative } from "./register.js";
import type { Position, ReadRequest, TimestampedValues } from "./stamped.js";
import { stampAt } from "./stamped.js";

export interface EvenlySpaced {
  readonly start: number;
  readonly step: number;
  readonly values: Float64Array;
  /** 1 for each step that has a row, even a blank one. */
  readonly taken: Uint8Array;
  readonly position: Position;
  readonly notes: readonly string[];
  /** How many rows only repeat others. */
  readonly repeats: number;
}

/** Stamps from one step after midnight up to a midnight mark ends; half a step off at both ends, middles. */
function positionBy(first: number, last: number, step: number, startsBlank: boolean): Position {
  const [after, before] = [first % DAY, (DAY - (last % DAY)) % DAY];
  // From midnight to midnight there is a row too many, and a blank first one ends nothing.
  if (step < DAY && before === 0 && (after === step || (after === 0 && startsBlank))) return "end";
  return after === step / 2 && before === step / 2 ? "middle" : "start";
}

/** Loggers stamp a few seconds late, and some files end each interval a minute or a second early, as in 00:59. */
function onTheMinute(walls: Float64Array): { walls: Float64Array; justBefore: boolean } {
  const GRID = 5 * MINUTE;
  const off = (wall: number) => wall - Math.round(wall / GRID) * GRID;
  if (walls.length < 4 || walls.some((wall) => Math.abs(off(wall)) > MINUTE) || walls.every((wall) => off(wall) === 0))
    return { walls, justBefore: false };
  return {
    walls: walls.map((wall) => wall - off(wall)),
    justBefore: walls.every((wall) => off(wall) === -MINUTE || off(wall) === -1000),
  };
}

/** The commonest time between rows. Some seconds of jitter do not count. */
export function stepOf(walls: Float64Array): number | undefined {
  const isSorted = walls.every((wall, index) => index === 0 || wall >= walls[index - 1] - HOUR);
  const early = isSorted ? walls.slice(0, 5000).sort() : walls.toSorted().subarray(0, 5000);
  const gaps = Array.from(early.subarray(1), (wall, index) => wall - early[index]).filter((gap) => gap > 0);
  return gaps.length > 0 ? commonest(gaps.sort((a, b) => a - b)) : undefined;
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

export interface Spacing extends ReadRequest {
  readonly position: Position | undefined;
  filters(): Keys[];
}

/** Puts stamped values, in any order, on even steps. NaN marks the steps that have none. */
export function spaceEvenly(written: TimestampedValues, request: Spacing): EvenlySpaced {
  const { spec } = request;
  const { values, at } = written;
  const { walls: rounded, justBefore } = onTheMinute(written.walls);
  const step = stepOf(rounded) ?? (spec.step ? milliseconds(spec.step) : undefined);
  if (step === undefined)
    throw new InputError(
      at(0),
      'All rows have the same time, so the step is unknown. Give the series its "step", or add the times of day.',
    );
  if (step > DAY)
    throw new AmbiguousInput(at(0), `The rows are ${showDuration(step)} apart, and a day is the longest step.`, {
      tries: registerKeys(written, DAY),
      otherwise: "For a year of bills, fit a profile to them with profile.bills.",
    });
  const { min: first, max: last } = extent(rounded);
  const startsBlank =
    Number.isNaN(values[rounded.indexOf(first)]) && !Number.isNaN(values[rounded.indexOf(first + step)]);
  const position = request.position ?? (justBefore ? "end" : positionBy(first, last, step, startsBlank));
  const back = { start: 0, middle: step / 2, end: step }[position];
  const spring =
    step < DAY ? acrossSpring({ ...written, walls: rounded }, back, request) : { walls: rounded, notes: [] };
  const dropsFirst = position === "end" && startsBlank && first % DAY === 0;
  const walls = dropsFirst ? spring.walls.map((wall) => (wall === first ? Number.NaN : wall)) : spring.walls;

  const most = Math.ceil((last - first + 2 * DAY) / step);
  if (most > MOST_STEPS)
    throw new InputError(
      at(rounded.indexOf(last)),
      `The times span more than ${MOST_STEPS} steps of ${showDuration(step)}. Check the first and the last.`,
    );
  const slots = new Slots({ ...written, walls }, request, step, back, most);
  for (let row = 0; row < walls.length; row++) if (!Number.isNaN(walls[row])) slots.place(row);
  slots.refuseRepeatedHour();
  const taken = slots.taken.subarray(0, slots.count);
  refuseCoarserStretch(taken, step, at(0));
  return {
    start: slots.start,
    step,
    values: slots.values.subarray(0, slots.count),
    taken,
    position,
    notes: spring.notes,
    repeats: slots.repeated.length,
  };
}

/** Readings that only rise can be taken at any times. */
function registerKeys({ values }: TimestampedValues, near: number): Keys[] {
  const step = [5 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR].find((usual) => usual > near / 1.2) ?? HOUR;
  return looksCumulative(values) ? [{ cumulative: true, step: showDuration(step) }] : [];
}

class Slots {
  readonly start: number;
  readonly values: Float64Array;
  readonly taken: Uint8Array;
  /** The rows that say again what another has said. */
  readonly repeated: number[] = [];
  count = 0;
  private readonly firstWall: number;

  constructor(
    private readonly rows: TimestampedValues,
    private readonly request: Spacing,
    private readonly step: number,
    private readonly back: number,
    most: number,
  ) {
    this.firstWall = extent(rows.walls).min;
    const early = indicesWhere(rows.walls.length, (row) => rows.walls[row] <= this.firstWall + 3 * HOUR);
    this.start =
      Array.from(early)
        .flatMap((row) => this.startsOf(row))
        .sort((a, b) => a - b)[0] ?? this.firstWall;
    this.values = new Float64Array(most).fill(Number.NaN);
    this.taken = new Uint8Array(most);
  }

  /** Around a change of the clocks, an end may be written on the clock that its interval began on. */
  private startsOf(row: number): number[] {
    const [stamp, { clock }, { back }] = [stampAt(this.rows, row), this.request, this];
    const own = instantsOf(stamp, clock).map((instant) => instant - back);
    return back === 0 || stamp.offset !== undefined
      ? own
      : [...new Set([...own, ...clock.instants(stamp.wall - back)])].sort((a, b) => a - b);
  }

  place(row: number): void {
    const { start, step, taken, values } = this;
    const wall = this.rows.walls[row];
    const stated = this.rows.offsets[row];
    const offset = Number.isNaN(stated) ? this.request.clock.steadyOffset(wall) : stated * MINUTE;
    // Daily rows count days, whatever their length.
    const sole =
      step === DAY
        ? (wall - this.firstWall) / DAY
        : offset === undefined
          ? undefined
          : (wall - offset - this.back - start) / step;
    const value = this.rows.values[row];
    if (sole !== undefined && !taken[Math.round(sole)]) this.put(row, sole);
    else {
      const slots = sole === undefined ? this.startsOf(row).map((instant) => (instant - start) / step) : [sole];
      const held = slots.map((slot) => values[Math.round(slot)]);
      const free =
        slots.find((slot) => !taken[Math.round(slot)]) ??
        (Number.isNaN(value) || held.includes(value)
          ? undefined
          : slots.find((_, at) => Number.isNaN(held[at]) || (at > 0 && held[at] === held[0])));
      if (free !== undefined) this.put(row, free);
      else if (held.includes(value)) this.repeated.push(row);
      else if (!Number.isNaN(value)) throw this.clash(row);
    }
  }

  private put(row: number, slot: number): void {
    const nearest = Math.round(slot);
    // Loggers stamp a few seconds late, and some files write 23:59 for midnight.
    if (Math.abs(slot - nearest) * this.step > Math.min(MINUTE, this.step / 10))
      throw new AmbiguousInput(this.rows.at(row), `This time is off the file's step of ${showDuration(this.step)}.`, {
        tries: [...registerKeys(this.rows, this.step), ...this.request.filters()],
        otherwise: "Correct it, or split the file where its step changes.",
        isSure: true,
      });
    this.taken[nearest] = 1;
    this.values[nearest] = this.rows.values[row];
    this.count = Math.max(this.count, nearest + 1);
  }

  private zonesRepeating(row: number): string[] {
    const wall = this.rows.walls[row];
    return Number.isNaN(this.rows.offsets[row])
      ? [...new Set([...zonesWhere(wall - this.back, 2), ...zonesWhere(wall, 2)])]
      : [];
  }

  private clash(row: number): AmbiguousInput {
    const zones = this.zonesRepeating(row).map((zone) => ({ zone }));
    return new AmbiguousInput(
      this.rows.at(row),
      `This time has come before, with another value${zones.length > 0 ? ", as it does where the clocks go back" : ""}.`,
      {
        tries: [...zones, ...this.request.filters()],
        otherwise: 'If the file holds several meters, pick one with "where". Otherwise remove one of the rows.',
      },
    );
  }

  /** A night on which nothing changes repeats its rows exactly, and must not pass for two downloads that overlap. */
  refuseRepeatedHour(): void {
    const { repeated, request } = this;
    const isOfClocks =
      repeated.length > 0 && repeated.length < 1000 && repeated.every((row) => this.zonesRepeating(row).length > 0);
    if (!isOfClocks || request.spec.zone !== undefined) return;
    throw new AmbiguousInput(
      this.rows.at(repeated[0]),
      "This time has come before, as it does where the clocks go back.",
      {
        tries: this.zonesRepeating(repeated[0]).map((zone) => ({ zone })),
        otherwise: 'Give the series its "zone".',
      },
    );
  }
}
