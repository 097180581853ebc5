// Puts a file's rows on even steps, and makes up for the hour or the day that its kind of file leaves out.

import { indicesWhere } from "../../basics/arrays.js";
import { DAY, HOUR, MINUTE, milliseconds } from "../../basics/duration.js";
import { InputError } from "../../basics/errors.js";
import { counted, range } from "../../basics/numbers.js";
import { isPerInterval } from "../../basics/units.js";
import { AmbiguousInput } from "../../files/ambiguous-input.js";
import { unitIn } from "../../files/unit-text.js";
import type { SeriesSpec } from "../../scenario/schema/series.js";
import type { Clock } from "../clock.js";
import { clockOf, dateOf, fixedZone, showTime, standardOffset } from "../clock.js";
import { interpolated } from "../fill.js";
import { gapCount } from "../samples.js";
import { writtenOnce, zonesWhere } from "./clock-changes.js";
import { wordsIn } from "./headings.js";
import { readingsOnSteps } from "./register.js";
import type { EvenlySpaced } from "./spacing.js";
import { spaceEvenly } from "./spacing.js";
import type { Excerpt, ReadRequest, TimestampedValues } from "./stamped.js";
import { END_NAME, START_NAME } from "./times.js";

export interface OnSteps {
  readonly start: number;
  readonly step: number;
  readonly values: Float64Array;
  readonly guessed?: Uint8Array;
  readonly found: readonly string[];
  readonly notes: readonly string[];
}

export function onSteps(rows: TimestampedValues, excerpt: Excerpt, request: ReadRequest): OnSteps {
  const { spec } = request;
  const evenly = (stamped: TimestampedValues) => {
    const position = spec.cumulative
      ? "start"
      : excerpt.idle?.includes("stamps")
        ? excerpt.position
        : (spec.stamps ?? excerpt.position);
    const spaced = spaceEvenly(stamped, { ...request, position, filters: () => excerpt.filters?.() ?? [] });
    const isLate =
      spec.cumulative &&
      excerpt.position === "start" &&
      !excerpt.idle?.includes("stamps") &&
      readAtTheEnd(excerpt.names[0], request);
    return mended({ ...spaced, start: spaced.start + (isLate ? spaced.step : 0) }, stamped, excerpt, request);
  };
  if (excerpt.isYearless) return ifWhole(() => evenly(onOneOffset(rows, request.clock)), spec) ?? evenly(rows);
  if (!spec.cumulative || !spec.step) return evenly(rows);
  const step = milliseconds(spec.step);
  const even = ifWhole(() => evenly(rows), spec);
  if (even?.step === step) return even;
  refuseSeveralRegisters(rows, excerpt);
  return {
    ...readingsOnSteps(rows, step, request.clock),
    step,
    found: [`readings at other times put on steps of ${spec.step}`],
    notes: [],
  };
}

/** Nothing, if it cannot be read that way, or leaves gaps that are not to be filled. */
function ifWhole(read: () => OnSteps, { fill }: SeriesSpec): OnSteps | undefined {
  try {
    const samples = read();
    return fill || gapCount(samples.values) === 0 ? samples : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The offset of its first row holds throughout. */
function onOneOffset(rows: TimestampedValues, clock: Clock): TimestampedValues {
  const [instant = rows.walls[0]] = clock.instants(rows.walls[0]);
  return {
    ...rows,
    offsets: rows.offsets.map((own) => (Number.isNaN(own) ? (rows.walls[0] - instant) / MINUTE : own)),
  };
}

function refuseSeveralRegisters({ walls, values, at }: TimestampedValues, { filters }: Excerpt): void {
  const tries = filters?.() ?? [];
  const known = range(values.length)
    .filter((row) => !Number.isNaN(values[row]))
    .sort((a, b) => walls[a] - walls[b]);
  const fall = known.find((row, index) => values[row] < values[known[index - 1]]);
  if (fall !== undefined && tries.length > 0)
    throw new AmbiguousInput(at(fall), "The register falls here, so the file may hold several.", {
      tries,
      otherwise: 'Pick one with "where".',
    });
}

/** Where each row is an interval, a register may have been read as it began or as it ended. */
function readAtTheEnd(name: string, { spec, at }: ReadRequest): boolean {
  if (spec.stamps) return spec.stamps === "end";
  if ([END_NAME, START_NAME].some((pattern) => pattern.test(wordsIn(name)))) return END_NAME.test(wordsIn(name));
  throw new AmbiguousInput(
    at("cumulative"),
    "Each row is an interval, and the register may have been read as it began or as it ended.",
    {
      tries: [{ stamps: "start" }, { stamps: "end" }],
    },
  );
}

function mended(spaced: EvenlySpaced, rows: TimestampedValues, excerpt: Excerpt, request: ReadRequest): OnSteps {
  const { start, step, values, taken, position, repeats } = spaced;
  const { spec, clock } = request;
  const [guessed, notes] = [new Uint8Array(values.length), [...spaced.notes]];
  const isLocal = step <= HOUR && rows.offsets.some(Number.isNaN);
  if (isLocal) notes.push(...ofSkippedHour(spaced, rows, request));

  const once = isLocal && !spec.fill ? writtenOnce(start, step, taken, clock) : [];
  const unit = unitIn(spec.unit ?? "") ?? excerpt.units[0]?.unit;
  const isShared = !spec.cumulative && unit !== undefined && isPerInterval(unit);
  for (const [first, second] of once) {
    values[second] = values[first] /= isShared ? 2 : 1;
    guessed[second] = 1;
  }
  if (spec.cumulative && once.length > 0) {
    const between = interpolated(values.map((value, slot) => (guessed[slot] ? Number.NaN : value)));
    for (const [, second] of once) values[second] = between[second];
  }
  for (const day of new Set(once.map(([slot]) => dateOf(clock.wall(start + slot * step)))))
    notes.push(
      `On ${day}, the hour that the clocks repeat is there only once, so ${isShared || spec.cumulative ? "its amount was shared between the two" : "it stands for both"}. If the file ignores summer time, give it zone: ${fixedZone(standardOffset(clock, start))}.`,
    );

  for (const first of spec.fill || spec.cumulative ? [] : missingLeapDays(spaced)) {
    values.copyWithin(first, first - DAY / step, first);
    guessed.fill(1, first, first + DAY / step);
    notes.push(
      `It has no 29 February ${new Date(start + first * step).getUTCFullYear()}, so the day before stands for it.`,
    );
  }
  const found = [
    ...(position === "start" ? [] : [`stamps at the ${position} of each interval`]),
    ...(repeats > 0 ? [`${counted(repeats, "repeated row")} left out`] : []),
  ];
  return { start, step, values, guessed, found, notes };
}

/** The first step of each run of exactly so many that have no row. */
function holesOf({ taken }: EvenlySpaced, length: number): Int32Array {
  return indicesWhere(
    taken.length,
    (slot) => !taken[slot] && taken[slot - 1] === 1 && taken.indexOf(1, slot) === slot + length,
  );
}

function missingLeapDays(spaced: EvenlySpaced): number[] {
  const { start, step } = spaced;
  const isLeapDay = (slot: number) => dateOf(start + slot * step + 14 * HOUR).endsWith("02-29") && slot >= DAY / step;
  return Array.from(holesOf(spaced, DAY / step)).filter(isLeapDay);
}

/** A missing hour just where some clocks go forward is no gap, and filling it would put all the summer an hour off. */
function ofSkippedHour(spaced: EvenlySpaced, { at }: TimestampedValues, { spec, clock }: ReadRequest): string[] {
  const { start, step, position } = spaced;
  const zonesAt = (wall: number) => [...zonesWhere(wall, 0), ...(position === "end" ? zonesWhere(wall + step, 0) : [])];
  const walls =
    spec.zone === undefined ? Array.from(holesOf(spaced, HOUR / step), (slot) => clock.wall(start + slot * step)) : [];
  const wall = walls.find((each) => zonesAt(each).length > 0);
  if (wall === undefined) return [];
  const zones = [...new Set(zonesAt(wall))];
  const trouble = `It has no rows for the hour from ${showTime(clockOf("UTC"), wall)}, when the clocks go forward in ${zones.join(" and ")}.`;
  if (spec.fill) return [`${trouble} If it is on such a clock, give it that "zone".`];
  throw new AmbiguousInput({ file: at(0).file }, trouble, {
    tries: zones.map((zone) => ({ zone })),
    otherwise: `If that is a gap, add zone: ${clock.name} and a "fill".`,
  });
}
