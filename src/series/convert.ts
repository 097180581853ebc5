// From a file's unit to the base unit of its kind.

import { HOUR, showDuration } from "../basics/duration.js";
import { InputError } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import type { Unit, UnitKind } from "../basics/units.js";
import { isPerInterval, isVolume, rateKindOf } from "../basics/units.js";
import type { Keys } from "../files/ambiguous-input.js";
import { AmbiguousInput } from "../files/ambiguous-input.js";
import { UNIT_NAMES, unitIn } from "../files/unit-text.js";
import { heatingValueHint } from "./reading/headings.js";
import type { Reading } from "./reading/read.js";
import type { ReadRequest, StatedUnit } from "./reading/stamped.js";

export interface Conversion {
  readonly factor: number;
  readonly offset: number;
  /** What it is once converted; nothing, if no unit is converted. */
  readonly kind?: UnitKind;
}

const same = (a: Unit, b: Unit) =>
  a.kind === b.kind && Math.abs(a.factor / b.factor - 1) < 1e-9 && a.offset === b.offset;

/** What takes a value in this unit, at this step, to a rate in its base unit. */
export const factorOf = (unit: Unit, step: number): number => unit.factor * (isPerInterval(unit) ? HOUR / step : 1);

/** Natural gas, or heating oil where it is sold by the litre: only to be corrected from the bill. */
export const unitKeys = (unit: Unit): Keys => ({
  unit: unit.name,
  ...(isVolume(unit) ? { kwh_per_m3: /litre|gallon/.test(unit.name) ? 10_000 : 10.5 } : {}),
});

/** The conversion that `unit` asks for. What a file says converts nothing, but `unit` may not contradict it. */
export function conversionOf(
  { spec, at }: Pick<ReadRequest, "spec" | "at">,
  name: string,
  { units, knowsItsUnit }: Reading,
  step: number,
): Conversion {
  const own = units.filter(({ isApart }) => !isApart);
  const odd = own.find(({ unit }) => !same(unit, own[0].unit));
  if (odd)
    throw new InputError(
      at("column"),
      `${name} mixes units: ${own[0].by} says ${own[0].unit.name}, and ${odd.by} says ${odd.unit.name}. Read them as two series, or pick one with "where".`,
    );
  const stated = spec.unit === undefined ? (knowsItsUnit ? own[0].unit : undefined) : unitIn(spec.unit);
  if (spec.unit !== undefined && !stated)
    throw new InputError(at("unit"), `${name}.unit cannot be "${spec.unit}". ${suggest(spec.unit, UNIT_NAMES)}`);
  if (!stated) {
    if (spec.kwh_per_m3 !== undefined)
      throw new InputError(at("kwh_per_m3"), `${name}.kwh_per_m3 needs a volume for its "unit", such as m3.`);
    if (spec.cumulative && step !== HOUR && spec.times === undefined && units.length === 0)
      throw new AmbiguousInput(
        at("cumulative"),
        `${name} reads a register at steps of ${showDuration(step)}, and the file names no unit.`,
        {
          tries: [{ unit: "kWh" }, { unit: "Wh" }],
        },
      );
    return { factor: 1, offset: 0 };
  }

  // A title may be about another column, so it counts only against a unit of its own kind that gives other numbers.
  const apart = units.filter(({ unit, isApart }) => isApart && rateKindOf(unit) === rateKindOf(stated));
  const agrees = ({ unit }: StatedUnit) =>
    same(unit, stated) || (isVolume(unit) === isVolume(stated) && factorOf(unit, step) === factorOf(stated, step));
  const against =
    own.length > 0 ? own.find(({ unit }) => !same(unit, stated)) : apart.some(agrees) ? undefined : apart[0];
  if (against)
    throw new AmbiguousInput(
      at("unit"),
      `${name}.unit is ${spec.unit}, but ${against.by} says ${against.unit.name}. If the file is wrong, use "times" in place of "unit".${heatingValueHint(against.unit)}`,
      { tries: [{ ...(spec.kwh_per_m3 ? { kwh_per_m3: undefined } : {}), ...unitKeys(against.unit) }] },
    );
  if (stated.kind === "reactive")
    throw new InputError(
      at("unit"),
      `${name} is in ${stated.name}, which is reactive power and no energy. Pick another column.`,
    );
  if (isVolume(stated) && spec.kwh_per_m3 === undefined)
    throw new AmbiguousInput(at("unit"), `${name} is a volume, so it needs "kwh_per_m3".${heatingValueHint(stated)}`, {
      tries: [unitKeys(stated)],
      isSure: true,
    });
  if (!isVolume(stated) && spec.kwh_per_m3 !== undefined)
    throw new InputError(at("kwh_per_m3"), `${name}.kwh_per_m3 is only for a volume. Remove it.`);
  if (spec.cumulative && !isPerInterval(stated))
    throw new InputError(
      at("unit"),
      `${name}.unit is ${spec.unit}, but a cumulative register counts energy or volume. Correct it.`,
    );
  return {
    factor: factorOf(stated, step) * (spec.kwh_per_m3 ?? 1),
    offset: stated.offset ?? 0,
    kind: rateKindOf(stated),
  };
}
