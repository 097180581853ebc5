// A pathway is a row of systems, one for each period. These put its periods together, and take them apart.

import { sum } from "../../basics/numbers.js";
import type { Design } from "./design.js";
import { assetKey } from "./flows.js";
import type { CostedPlan, Plan } from "./plan.js";
import type { PathwayPeriod } from "./system.js";

const suffixOf = (period: number) => ` in period ${period + 1}`;

/** One map for all periods, such as a design or a schedule. */
const acrossPeriods = <T>(maps: readonly ReadonlyMap<string, T>[]): Map<string, T> =>
  new Map(maps.flatMap((map, period) => [...map].map(([key, value]) => [`${key}${suffixOf(period)}`, value] as const)));

export function ofPeriod<T>(map: ReadonlyMap<string, T>, period: number): Map<string, T> {
  const suffix = suffixOf(period);
  return new Map(
    [...map].flatMap(([key, value]) => (key.endsWith(suffix) ? [[key.slice(0, -suffix.length), value]] : [])),
  );
}

export const pathwayPlanOf = (periods: readonly Plan[]): Plan => ({
  ...periods[0],
  schedule: acrossPeriods(periods.map(({ schedule }) => schedule ?? new Map())),
  periods,
});

/** Each part of a point that has steps and sizes of its own, with what 1 of a metric adds to the point's total. */
export function periodsOf(costed: CostedPlan): (CostedPlan & { weightOf(metric: string): number })[] {
  return (costed.periods ?? [costed]).map((own, index) => ({
    ...own,
    weightOf: (metric) => costed.system.pathway?.[index].weights[metric] ?? 1,
  }));
}

/** The totals of a pathway, from those of each period. */
export function pathwayTotals(
  pathway: readonly PathwayPeriod[],
  totals: readonly (Readonly<Record<string, number>> | undefined)[],
  names: readonly string[],
): Record<string, number> {
  const total = (name: string) =>
    sum(pathway.map(({ weights }, index) => (weights[name] ?? 1) * (totals[index]?.[name] ?? 0)));
  return Object.fromEntries(names.map((name) => [name, total(name)]));
}

export function designOf(costed: CostedPlan): Design {
  const designs = periodsOf(costed).map(
    ({ system, plan }) => new Map(system.assets.map((asset) => [assetKey(asset), plan.sizes[asset.id]])),
  );
  return costed.periods ? acrossPeriods(designs) : designs[0];
}
