import { isMapping } from "../../../basics/tree.js";
import type { MarketSpec } from "./keys.js";

/** A market's keys, with its tariff's factor and growth put on each price and charge of buying that has none of its own. */
export function withTariffTerms(spec: MarketSpec): MarketSpec {
  const { times = 1, yearly_change: growth } = spec.tariff ?? {};
  if (times === 1 && growth === undefined) return spec;
  const changed = (tree: unknown, key: string): unknown => {
    if (/^(price|per_kw|extra_per_kwh?|per_day|per_month|per_year)$/.test(key)) {
      const own = isMapping(tree) ? tree : { value: tree };
      return { yearly_change: growth, ...own, times: times * Number(own.times ?? 1) };
    }
    if (Array.isArray(tree)) return tree.map((item) => changed(item, ""));
    return isMapping(tree) && key !== "impacts"
      ? Object.fromEntries(
          Object.entries(tree).map(([name, inner]) => [name, changed(inner, key === "demand_charges" ? "" : name)]),
        )
      : tree;
  };
  return { ...spec, buy: changed(spec.buy, "") as MarketSpec["buy"] };
}
