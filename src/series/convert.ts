// From a file's unit, or a register's readings, to kW.

import { HOUR, showDuration } from "../basics/duration.js";
import { InputError } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import type { Path } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import { faultAt } from "../scenario/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { interpolated } from "./fill.js";
import { UNIT_NAMES, type Unit, unitIn } from "./reading/units.js";
import type { Samples } from "./samples.js";

const UNITS_AFTER = {
  power: "kW",
  energy: "kW",
  volume: "kW",
  price: "per kWh",
  irradiance: "W/m²",
  irradiation: "W/m²",
};

export interface Conversion {
  readonly factor: number;
  readonly unit: string;
  readonly warnings: readonly string[];
}

const same = (a: Unit, b: Unit) => a.kind === b.kind && Math.abs(a.factor / b.factor - 1) < 1e-9;

/** The factor that `unit` asks for. A header converts nothing, but it may not contradict. */
export function conversionOf(
  source: Source,
  path: Path,
  spec: SeriesSpec,
  headings: readonly string[],
  step: number,
): Conversion {
  const stated = spec.unit === undefined ? undefined : unitIn(spec.unit);
  if (spec.unit !== undefined && !stated)
    throw faultAt(source, [...path, "unit"], `cannot be "${spec.unit}". ${suggest(spec.unit, UNIT_NAMES)}`);
  const headed = headings.flatMap((heading) => [unitIn(heading)].flatMap((unit) => (unit ? [{ heading, unit }] : [])));
  const [first] = headed;
  const reference = stated ?? first?.unit;
  const odd = headed.find(({ unit }) => reference && !same(unit, reference));
  if (odd && stated)
    throw faultAt(
      source,
      [...path, "unit"],
      `is ${spec.unit}, but the column "${odd.heading}" says ${odd.unit.name}. Correct it; if the header is wrong, use "times" in its place.`,
    );
  if (odd)
    throw faultAt(
      source,
      [...path, "column"],
      `adds up "${first.heading}" and "${odd.heading}", which have different units. Read them as two series.`,
    );

  if (!stated) {
    const unsettled = spec.times === undefined;
    if (unsettled && step !== HOUR && (first?.unit.kind === "energy" || spec.cumulative)) {
      throw faultAt(
        source,
        path,
        `reads energy at steps of ${showDuration(step)}, which is not the same as power. Add unit: ${first?.unit.name ?? "kWh"} to convert it to kW.`,
      );
    }
    const doubtful = unsettled && first && (first.unit.factor !== 1 || first.unit.kind === "volume");
    return {
      factor: 1,
      unit: "",
      warnings: doubtful
        ? [
            `${path.join(".")} is taken as it is, though its column says ${first.unit.name}. Add unit: ${first.unit.name} to convert it.`,
          ]
        : [],
    };
  }
  if ((stated.kind === "volume") !== (spec.kwh_per_m3 !== undefined))
    throw faultAt(source, path, 'needs "kwh_per_m3", the heating value, with unit: m3 and only then.');
  const perInterval = ["energy", "volume", "irradiation"].includes(stated.kind);
  if (spec.cumulative && !perInterval)
    throw faultAt(
      source,
      [...path, "unit"],
      `is ${spec.unit}, but a cumulative register counts energy or volume. Correct it.`,
    );
  return {
    factor: stated.factor * (spec.kwh_per_m3 ?? 1) * (perInterval ? HOUR / step : 1),
    unit: UNITS_AFTER[stated.kind],
    warnings: [],
  };
}

const FEWEST_TO_JUDGE = 12;

/** A register falls only by a glitch or a reset, and ends far above what it gains in a step. */
export function looksCumulative(values: Float64Array): boolean {
  const known = values.filter((value) => !Number.isNaN(value));
  const rises = known.slice(1).map((value, index) => value - known[index]);
  return (
    known.length >= FEWEST_TO_JUDGE &&
    40 * rises.filter((rise) => rise < 0).length <= rises.filter((rise) => rise > 0).length &&
    rises.filter((rise) => rise > 0).length >= FEWEST_TO_JUDGE - 1 &&
    (known[0] > (10 * (known[known.length - 1] - known[0])) / known.length || known.length > 48)
  );
}

/** What a register gained in each interval. Across missing readings, any `fill` spreads the gain evenly. */
export function differenced(samples: Samples, spec: SeriesSpec): Samples {
  const readings = spec.fill ? interpolated(samples.values) : samples.values;
  const gains = readings.slice(1).map((reading, index) => Number((reading - readings[index]).toPrecision(11)));
  const fall = gains.findIndex((gain) => gain < 0);
  if (fall >= 0)
    throw new InputError(
      samples.place,
      `The register falls from ${readings[fall]} to ${readings[fall + 1]}. If the meter was reset or replaced, add its last reading to those that follow.`,
    );
  const guessed = Float64Array.from(gains, (_, index) =>
    Number(Number.isNaN(samples.values[index] + samples.values[index + 1])),
  );
  return { ...samples, values: gains, guessed };
}
