// The loads whose peaks size equipment: each demand's own, and that of all demands on one balance together.
import { groupBy } from "../basics/memo.js";
import { range } from "../basics/numbers.js";
import { compareText, sortedEntries } from "../basics/tree.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Quantity } from "../scenario/schema/quantity.js";
import type { Dataset } from "../series/load.js";

/** A weighted sum of series. */
export type Load = readonly (readonly [series: string, factor: number])[];

function loadIn(quantity: Quantity, year: number): Load {
  const spec = typeof quantity === "object" ? quantity : { value: quantity };
  const value = spec.by_year?.[year] ?? spec.value;
  const growth = spec.yearly_factors?.[year] ?? (1 + (spec.yearly_change ?? 0)) ** year;
  return typeof value === "string" ? [[value, (spec.times ?? 1) * growth]] : [];
}

export function loadsOf({ value: { demands, series = {}, carriers, sites, links, finance } }: Scenario): Load[] {
  const placed = sortedEntries(demands).flatMap(([, { carrier, load, sites: own }]) =>
    ((own === "all" ? sites : own) ?? [""]).map((site) => ({
      carrier,
      load,
      site: carriers?.[carrier]?.shared ? "" : site,
    })),
  );
  const groups = [
    ...placed.map((demand) => [demand]),
    ...groupBy(placed, ({ carrier, site }) => JSON.stringify([carrier, site])).values(),
    // Links let one plant serve all the sites.
    ...groupBy(
      placed.filter(({ carrier }) => sortedEntries(links).some(([, link]) => link.carrier === carrier)),
      ({ carrier }) => carrier,
    ).values(),
  ];
  const loads = groups.flatMap((group) =>
    range(finance?.years ?? 1).map((year): Load => {
      const terms = group.flatMap(({ load }) => loadIn(load, year)).filter(([name]) => Object.hasOwn(series, name));
      // Only the shape matters, so a lone series is the same load at any scale.
      return terms.length === 1 ? [[terms[0][0], Math.sign(terms[0][1])]] : terms.sort(([a], [b]) => compareText(a, b));
    }),
  );
  return sortedEntries(Object.fromEntries(loads.map((load) => [JSON.stringify(load), load]))).map(([, load]) => load);
}

export function valuesOfLoad({ calendar, series }: Dataset, load: Load): Float64Array {
  const total = new Float64Array(calendar.count);
  for (const [name, factor] of load) for (const step of total.keys()) total[step] += factor * series[name].values[step];
  return total;
}
