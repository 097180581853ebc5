// A number, a series or a changing price, as its value in each step.

import { range, sum } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import type { Unit } from "../../basics/units.js";
import type { Timeline } from "../../days/timeline.js";
import { kgIn, unitIn } from "../../files/unit-text.js";
import { checkYearly, listedByYear, termsInYear, yearlyKeyOf } from "../../scenario/by-year.js";
import { heatingValueKey, kwhIn } from "../../scenario/heating-values.js";
import { faultAt, requireName, type Scenario } from "../../scenario/scenario.js";
import type { Quantity } from "../../scenario/schema/quantity.js";
import { projectYearOf } from "./project-years.js";

export interface Expectation {
  /** The carrier whose kWh the amount is per. Without one, `per` is refused. */
  readonly per?: string;
  /** Of an impact per kWh: the impact's unit. */
  readonly impactUnit?: string;
  readonly min?: number;
  readonly above?: number;
  readonly max?: number;
}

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
  checkYearly(scenario, spec, path);
  const entries = spec.by_year ?? spec.yearly_factors;
  if (Array.isArray(entries) && entries.length < timeline.years) {
    throw faultAt(
      scenario,
      [...path, yearlyKeyOf(spec) ?? ""],
      `lists ${entries.length} years, but finance.years is ${timeline.years}. List them all.`,
    );
  }
  for (const value of listedByYear(spec)) if (typeof value === "string") requireSeries(scenario, path, value);

  const kwh = kwhPer(scenario, spec.per, [...path, "per"], expected.per);
  const years = range(timeline.years).map((modelled) =>
    termsInYear(spec, projectYearOf({ scenario, timeline }, modelled + yearsOn)).map(([value = 0, share]) => {
      if (typeof value === "string") requireSeries(scenario, path, value);
      const own = typeof value === "string" ? ratioOf(scenario, value, spec.per, path) : undefined;
      const scale =
        (spec.times ?? 1) / (own?.kind === "intensity" ? (kgIn(expected.impactUnit ?? "") ?? 1) : own ? 1 : kwh);
      return {
        factor: scale * share,
        added: (share * (spec.plus ?? 0)) / kwh,
        source: monthly ?? (typeof value === "string" ? timeline.series(value) : value),
      };
    }),
  );

  const { min = -Infinity, above = -Infinity, max = Infinity } = expected;
  const steadyIn = (terms: (typeof years)[number]) =>
    sum(terms.map(({ source, factor, added }) => (typeof source === "number" ? source * factor + added : Number.NaN)));
  const steady = steadyIn(years[0]);
  if (years.every((terms) => steadyIn(terms) === steady) && steady >= min && steady > above && steady <= max)
    return timeline.constant(steady);

  const values = new Float64Array(timeline.steps.length);
  for (const step of timeline.steps) {
    let value = 0;
    for (const { factor, source, added } of years[step.year])
      value += factor * (typeof source === "number" ? source : source[step.index]) + added;
    values[step.index] = value;
    if (value >= min && value > above && value <= max) continue;
    const rule = value > max ? `at most ${max}` : value < min ? `at least ${min}` : `above ${above}`;
    const isSeries = Number.isNaN(steadyIn(years[step.year]));
    const when = isSeries ? ` at ${`${step.period.day} ${timeline.timeOf(step)}`.trim()}` : "";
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
  const kwh = kwhIn(unit, scenario.value.carriers?.[carrier]);
  if (kwh === undefined)
    throw faultAt(
      scenario,
      path,
      `is ${unit}, so carriers.${carrier} needs "${heatingValueKey(unit)}", its heating value.`,
    );
  return kwh;
}
