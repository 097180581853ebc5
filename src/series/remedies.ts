// Tries each remedy on the file before it is offered.

import { milliseconds } from "../basics/duration.js";
import { InputError } from "../basics/errors.js";
import { isVolume } from "../basics/units.js";
import type { Keys } from "../files/ambiguous-input.js";
import { AmbiguousInput, inFlow, showKeys } from "../files/ambiguous-input.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { conversionOf, factorOf, unitKeys } from "./convert.js";
import type { Reading } from "./reading/read.js";
import { gapCount } from "./samples.js";
import type { Entry } from "./sources.js";
import { readSamples } from "./sources.js";

export interface Working {
  /** All that was added, with what that in turn called for. */
  readonly keys: Keys;
  /** The share of its steps that have no value. */
  readonly gaps: number;
}

const MOST_TRIES = 8;
const MOST_KEYS = 4;

export const withKeys = (spec: SeriesSpec, keys: Keys): SeriesSpec =>
  Object.fromEntries(Object.entries({ ...spec, ...keys }).filter(([, value]) => value !== undefined));

const stepFor = ({ time }: Entry, { step }: Reading) => step ?? milliseconds(time.step ?? "1h");

/** Reads an entry, and refuses a `unit` that its files contradict. */
export function readChecked(entry: Entry, spec: SeriesSpec): Reading {
  const reading = readSamples(entry, spec);
  conversionOf({ spec, at: entry.at }, entry.name, reading, stepFor(entry, reading));
  return reading;
}

/** The unit that the files state, if the entry has none and that would change the numbers. */
function missingUnit(entry: Entry, spec: SeriesSpec, reading: Reading): Keys {
  const [stated] = spec.unit !== undefined || spec.times !== undefined || reading.knowsItsUnit ? [] : reading.units;
  return stated && (factorOf(stated.unit, stepFor(entry, reading)) !== 1 || stated.unit.offset || isVolume(stated.unit))
    ? unitKeys(stated.unit)
    : {};
}

/** Nothing, if the files cannot be read with these keys, nor with any more that the next trouble calls for. */
function tried(entry: Entry, spec: SeriesSpec, keys: Keys, depth = 1): Working | undefined {
  try {
    const own = withKeys(spec, keys);
    const reading = readChecked(entry, own);
    return {
      keys: { ...keys, ...missingUnit(entry, own, reading) },
      gaps: gapCount(reading.values) / reading.values.length,
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (!(error instanceof AmbiguousInput) || depth === MOST_KEYS) return undefined;
    // Advice that would undo what was just tried leads in a circle.
    const fresh = error.remedies.tries.filter((more) =>
      Object.keys(more).every((key) => !(key in keys) || key === "where"),
    );
    const next = best(
      fresh.slice(0, MOST_TRIES / depth).flatMap((more) => tried(entry, spec, { ...keys, ...more }, depth + 1) ?? []),
    );
    return next.length === 1 ? next[0] : next.length > 1 ? { keys, gaps: next[0].gaps } : undefined;
  }
}

/** A wrong zone or half a meter may read too, but leaves more gaps. */
function best(all: readonly Working[]): Working[] {
  const least = Math.min(...all.map(({ gaps }) => gaps));
  return all.filter(({ gaps }) => gaps <= 1.5 * least && gaps <= least + 0.05);
}

export const workingRemedies = (entry: Entry, spec: SeriesSpec, { remedies }: AmbiguousInput): Working[] =>
  best(remedies.tries.slice(0, MOST_TRIES).flatMap((keys) => tried(entry, spec, keys) ?? []));

/** How to put keys to the user: in a scenario, or as options. */
export type Wording = (keys: readonly Keys[], spec: SeriesSpec) => string;

export const inScenario =
  (name: string): Wording =>
  (keys, spec) => {
    const verb = Object.values(keys[0]).every((value) => value === undefined) ? "It reads with" : "Add";
    const entry = spec.values ? "." : `, as in:\n    ${name}: ${inFlow(withKeys(spec, keys[0]))}`;
    return keys.length === 1
      ? `${verb} ${showKeys(keys[0])}${entry}`
      : `It reads with each of these. Add the one that is meant:${keys.map((own) => `\n    ${showKeys(own)}`).join("")}`;
  };

/** The error, with only those remedies that work. */
export function advised(
  error: AmbiguousInput,
  working: readonly Working[],
  spec: SeriesSpec,
  wording: Wording,
): InputError {
  const keys = working.map((each) => each.keys);
  const isGuess = keys.length > 0 && keys.every(({ zone }) => String(zone).includes("/"));
  const remedy =
    keys.length > 0 ? wording(keys, spec) : (error.remedies.otherwise ?? "No key settles that, so correct the file.");
  return new InputError(
    error.place,
    `${error.trouble}${isGuess ? " Any zone whose clocks change alike reads it too, so name the meter's own." : ""} ${remedy}`,
  );
}

export function readAdvised(entry: Entry, spec: SeriesSpec, wording: Wording): Reading {
  try {
    return readChecked(entry, spec);
  } catch (error) {
    throw error instanceof AmbiguousInput ? advised(error, workingRemedies(entry, spec, error), spec, wording) : error;
  }
}
