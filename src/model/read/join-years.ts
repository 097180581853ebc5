// The plans and prices of single years, end to end.

import { endToEnd } from "../../basics/arrays.js";
import type { Plan, Prices } from "../system/plan.js";

/** A map like the first year's, with each value made from all years' own. */
function joinedByKey<K, V>(maps: readonly ReadonlyMap<K, V>[], join: (values: V[]) => V): Map<K, V> {
  return new Map(
    [...maps[0].keys()].map((key) => [key, join(maps.flatMap((map) => (map.has(key) ? [map.get(key) as V] : [])))]),
  );
}

export function joinedPlan(plans: readonly Plan[]): Plan {
  const [{ sizes, flows }] = plans;
  return {
    sizes,
    flows: flows.map((_, id) => endToEnd(plans.map((plan) => plan.flows[id]))),
    levels: joinedByKey(
      plans.map(({ levels }) => levels),
      (levels) => ({
        before: endToEnd(levels.map(({ before }) => before)),
        after: endToEnd(levels.map(({ after }) => after)),
      }),
    ),
    running: joinedByKey(
      plans.map(({ running }) => running),
      endToEnd,
    ),
    auxiliary: joinedByKey(
      plans.map(({ auxiliary }) => auxiliary ?? new Map<string, Float64Array>()),
      endToEnd,
    ),
    schedule: joinedByKey(
      plans.map(({ schedule }) => schedule ?? new Map<string, Float64Array[]>()),
      (years) => years[0].map((_, at) => endToEnd(years.map((switches) => switches[at]))),
    ),
  };
}

/** Nothing, unless every year has them. */
export function joinedPrices(years: readonly (Prices | undefined)[]): Prices | undefined {
  const all = years.filter((prices) => prices !== undefined);
  if (all.length < years.length) return undefined;
  const nodes = () => {
    const byYear = all.map((prices) => prices.nodes());
    return byYear[0].map(({ node }, at) => ({ node, perKwh: endToEnd(byYear.map((own) => own[at].perKwh)) }));
  };
  return { ...all[0], nodes };
}
