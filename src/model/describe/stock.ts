// The vintages of equipment that is partly there already, or is bought in stages.

import { sum } from "../../basics/numbers.js";
import { type Path, valueAt } from "../../basics/tree.js";
import { periodStartsOf } from "../../scenario/periods.js";
import type { EquipmentKeys } from "../../scenario/schema/equipment.js";
import { NO_SIZE, type Sized } from "../system/design.js";
import { type Asset, hasFixedUnitSize, isOpen, type SizeRange, type Stock } from "../system/flows.js";
import { servesIn, serviceOf } from "./project-years.js";
import type { SystemBuilder } from "./system-builder.js";

export interface Offer {
  readonly path: Path;
  readonly spec: EquipmentKeys & { readonly degradation?: number };
  readonly component: string;
  readonly range: SizeRange & Pick<Asset, "unlimited" | "counted">;
}

const isInUnits = (range: Offer["range"]) => range.counted || (hasFixedUnitSize(range) && isOpen(range));

/** Nothing, for equipment that is bought all at once, or not at all. */
export function describeStock(builder: SystemBuilder, offer: Offer): Stock | undefined {
  const { spec, path, range, component } = offer;
  const { period, value } = builder.scenario;
  const starts = periodStartsOf(value);
  // With one period there is no later choice, so all is as it is without periods.
  const isStaged = starts.length > 1 && isOpen(range);
  if (!isStaged && !spec.existing) return undefined;

  const existing = existingOf(builder, offer);
  const { min, max, most } = range;
  const stock = {
    existing,
    age: spec.existing?.age,
    isStaged,
    offer: isInUnits(range) ? { min, max, fewest: 0, most } : { min: 0, max, fewest: 1, most: 1 },
  };
  if (!isStaged || !period) {
    if (spec.degradation)
      throw builder.fault(
        [...path, "existing"],
        'can stand beside "degradation" only with several finance.periods and a size to choose. List what is there as equipment of its own, with one "size" and its "age".',
      );
    return { ...stock, vintages: [0, 1].map(() => ({ serves: true, usable: 1 })) };
  }

  const { life = Infinity, degradation = 0 } = spec;
  const [from] = serviceOf(builder, component);
  const vintageAged = (age: number, isThere: boolean, lasts = life) => ({
    serves: isThere && age < lasts && servesIn(builder, component, 0),
    usable: (1 - degradation) ** Math.floor(age),
  });
  const { age } = spec.existing ?? {};
  return {
    ...stock,
    vintages: [
      vintageAged((age ?? 0) + period.first, existing.size > 0, age === undefined ? Infinity : life),
      ...starts.slice(0, period.index + 1).map((start) => vintageAged(period.first - start, start >= from)),
    ],
  };
}

function existingOf(builder: SystemBuilder, { spec, path, range, component }: Offer): Sized {
  if (!spec.existing) return NO_SIZE;
  const [{ size, age }, at] = [spec.existing, [...path, "existing"]];
  if (path[2] === "models" && valueAt(builder.scenario.value, at) === undefined)
    throw builder.fault(
      ["converters", component, "existing"],
      "does not say which model is there. State it under that model.",
    );
  if (path[2] === "models" && builder.scenario.value.converters?.[component].add_on)
    throw builder.fault(at, 'cannot stand beside "add_on". List what is there as a converter of its own.');
  if (range.unlimited) throw builder.fault(at, "needs a size that is not unlimited. Let it be chosen: size: {min: 0}.");
  if (spec.age !== undefined) throw builder.fault([...path, "age"], 'cannot stand beside "existing". Move it there.');
  if (age !== undefined && spec.life === undefined)
    throw builder.fault(path, 'needs "life", to know when what is there already wears out.');
  if (serviceOf(builder, component)[0] > 0)
    throw builder.fault(at, `is there already, but ${component} has "years" that begin later. Remove one of the two.`);
  if (size > range.max * range.most)
    throw builder.fault(
      [...at, "size"],
      `is ${size}, but at most ${range.max * range.most} can be in service. What is there counts towards "size", so raise ${range.counted ? "units.max" : hasFixedUnitSize(range) ? "that" : "size.max"}.`,
    );
  if (age !== undefined && age >= Number(spec.life))
    builder.note(
      [...at, "age"],
      `is ${age}, so its life of ${spec.life} years is over, and it must be bought again to serve.`,
    );

  if (age !== undefined && builder.scenario.period && isOpen(range) && !("capex" in spec))
    builder.note([...at, "age"], 'lets it wear out, but without "capex" it is bought again for nothing.');

  const units = Math.max(1, Math.ceil(size / range.max - 1e-9));
  if (isInUnits(range) && size < units * range.min * (1 - 1e-9))
    throw builder.fault(
      [...at, "size"],
      `is ${size}, which makes no whole number of units of ${range.min}. Correct it, or list what is there as equipment of its own.`,
    );
  return { size, units };
}

/** What is there already stays in service, unless the equipment is staged. */
export function withExisting<Range extends Offer["range"]>(range: Range, stock: Stock | undefined): Range {
  if (!stock || stock.isStaged) return range;
  const { size, units } = stock.existing;
  return {
    ...range,
    fewest: Math.max(range.fewest, units),
    min: range.counted ? range.min : Math.max(range.min, size),
  };
}

/** What a design has in service stays so, and pays for the extra years if a sweep has shortened its life. */
export function keeping(stock: Stock, kept: Sized): Stock {
  const serving = stock.vintages.map((_, index) => kept.vintages?.[index].serving.size ?? 0);
  const vintages = stock.vintages.map((own, index) => ({ ...own, serves: serving[index] > 0 }));
  // A sweep may have changed its degradation too.
  const usable = sum(vintages.map((own, index) => own.usable * serving[index]));
  return { ...stock, vintages, kept: { ...kept, usable: vintages.some((own) => own.usable < 1) ? usable : undefined } };
}
