// A number, a series or a changing price, as its value in each step.

import { range } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import type { Unit } from "../../basics/units.js";
import { KWH_IN } from "../../basics/units.js";
import type { Timeline } from "../../days/timeline.js";
import { kgIn, unitIn } from "../../files/unit-text.js";
import { faultAt, requireName, type Scenario } from "../../scenario/scenario.js";
import type { Quantity } from "../../scenario/schema/quantity.js";

export interface Expectation {
  /** The carrier whose kWh the amount is per. Without one, `per` is refused. */
  readonly per?: string;
  /** Of an impact per kWh: the impact's unit. */
  readonly impactUnit?: string;
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
}

/** The key by which a quantity changes over the years, if it does. */
export function yearlyKeyOf(quantity: Quantity): "by_year" | "yearly_change" | "yearly_factors" | undefined {
  return YEARLY_KEYS.find((key) => typeof quantity === "object" && quantity[key] !== undefined);
}

const YEARLY_KEYS = ["by_year", "yearly_change", "yearly_factors"] as const;

/** A quantity's value in each step, as if the first modelled year were `yearsOn` later. A list's last entry holds on. */
export function resolveQuantity(
  scenario: Scenario,
  timeline: Timeline,
  quantity: Quantity,
  path: Path,
  expected: Expectation,
  yearsOn = 0,
): Float64Array {
  const spec = typeof quantity === "object" ? quantity : { value: quantity };
  if ([spec.value, spec.by_month, spec.by_year].filter((each) => each !== undefined).length !== 1)
    throw faultAt(scenario, path, 'needs one of "value", "by_month" and "by_year".');
  const monthly = spec.by_month && timeline.ofMonths(spec.by_month);
  const yearly = YEARLY_KEYS.filter((key) => spec[key] !== undefined);
  if (yearly.length > 1) throw faultAt(scenario, path, `has both "${yearly[0]}" and "${yearly[1]}". Keep one.`);
  const listed = (spec.by_year ?? spec.yearly_factors)?.length ?? Infinity;
  if (listed < timeline.years) {
    throw faultAt(
      scenario,
      [...path, yearly[0]],
      `lists ${listed} years, but finance.years is ${timeline.years}. List them all.`,
    );
  }

  const kwh = kwhPer(scenario, spec.per, [...path, "per"], expected.per);
  const years = range(timeline.years).map((modelled) => {
    const year = Math.min(modelled + yearsOn, listed - 1);
    const value = spec.by_year?.[year] ?? spec.value ?? 0;
    if (typeof value === "string") requireSeries(scenario, path, value);
    const own = typeof value === "string" ? ratioOf(scenario, value, spec.per, path) : undefined;
    const scale =
      (spec.times ?? 1) / (own?.kind === "intensity" ? (kgIn(expected.impactUnit ?? "") ?? 1) : own ? 1 : kwh);
    const factor = scale * (spec.yearly_factors?.[year] ?? (1 + (spec.yearly_change ?? 0)) ** year);
    return { factor, source: monthly ?? (typeof value === "string" ? timeline.series(value) : value) };
  });
  const { min = -Infinity, above = -Infinity, max = Infinity } = expected;
  const [{ source: first, factor: firstFactor }] = years;
  const steady =
    typeof first === "number" && years.every(({ source, factor }) => source === first && factor === firstFactor)
      ? first * firstFactor
      : Number.NaN;
  if (steady >= min && steady > above && steady <= max) return timeline.constant(steady);
  const values = new Float64Array(timeline.steps.length);
  for (const step of timeline.steps) {
    const { factor, source } = years[step.year];
    const value = factor * (typeof source === "number" ? source : source[step.index]);
    values[step.index] = value;
    if (value >= min && value > above && value <= max) continue;
    const rule = value > max ? `at most ${max}` : value < min ? `at least ${min}` : `above ${above}`;
    const when = typeof source === "number" ? "" : ` at ${`${step.period.day} ${timeline.timeOf(step)}`.trim()}`;
    throw faultAt(
      scenario,
      path,
      `must be ${rule}, but is ${value}${when}.${value > max ? " Write shares from 0 to 1: 85 % is 0.85." : ""}`,
    );
  }
  return values;
}

function requireSeries(scenario: Scenario, path: Path, name: string): void {
  const known = Object.keys(scenario.value.series ?? {});
  if (!known.includes(name) && /^[\d.,-]+\s*\S*$/.test(name)) {
    throw faultAt(
      scenario,
      path,
      `is the text "${name}". Write a plain number, with a decimal point and no unit or quotes.`,
    );
  }
  requireName(scenario, path, name, "series", known);
}

/** The unit of a series of prices or intensities. It has been converted already, so `per` can only say the same again. */
function ratioOf(scenario: Scenario, name: string, per: string | undefined, path: Path): Unit | undefined {
  const written = scenario.value.series?.[name].unit;
  const unit = written === undefined ? undefined : unitIn(written);
  if (!unit?.per) return undefined;
  if (per === undefined || per === "kWh" || per === unit.per.name) return unit;
  throw faultAt(
    scenario,
    [...path, "per"],
    `is ${per}, but series.${name}.unit says ${written}. Remove one of the two.`,
  );
}

function kwhPer(
  scenario: Scenario,
  unit: Extract<Quantity, object>["per"],
  path: Path,
  carrier: string | undefined,
): number {
  if (unit === undefined) return 1;
  if (carrier === undefined)
    throw faultAt(scenario, path, "is only for prices and impacts per amount of energy. Remove it.");
  if (unit !== "m3" && unit !== "litre" && unit !== "kg") return KWH_IN[unit];
  const kwh = scenario.value.carriers?.[carrier][`kwh_per_${unit}`];
  if (kwh === undefined)
    throw faultAt(scenario, path, `is ${unit}, so carriers.${carrier} needs "kwh_per_${unit}", its heating value.`);
  return kwh;
}
