// The plans and prices of single years, end to end.

import { sum } from "../../basics/numbers.js";
import type { Plan, Prices } from "../system/plan.js";

function joined(parts: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(sum(parts.map(({ length }) => length)));
  for (let [index, at] = [0, 0]; index < parts.length; at += parts[index++].length) all.set(parts[index], at);
  return all;
}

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
    flows: flows.map((_, id) => joined(plans.map((plan) => plan.flows[id]))),
    levels: joinedByKey(
      plans.map(({ levels }) => levels),
      (levels) => ({
        before: joined(levels.map(({ before }) => before)),
        after: joined(levels.map(({ after }) => after)),
      }),
    ),
    running: joinedByKey(
      plans.map(({ running }) => running),
      joined,
    ),
    schedule: joinedByKey(
      plans.map(({ schedule }) => schedule ?? new Map<string, Float64Array[]>()),
      (years) => years[0].map((_, at) => joined(years.map((switches) => switches[at]))),
    ),
  };
}

/** Nothing, unless every year has them. */
export function joinedPrices(years: readonly (Prices | undefined)[]): Prices | undefined {
  const all = years.filter((prices) => prices !== undefined);
  if (all.length < years.length) return undefined;
  const nodes = () => {
    const byYear = all.map((prices) => prices.nodes());
    return byYear[0].map(({ node }, at) => ({ node, perKwh: joined(byYear.map((own) => own[at].perKwh)) }));
  };
  return { ...all[0], nodes };
}
