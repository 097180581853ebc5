import { isMapping, valueAt } from "../../../basics/tree.js";
import type { Quantity } from "../../../scenario/schema/quantity.js";
import type { MarketSpec } from "./keys.js";

/** A market's keys, with its tariff's factor and growth put on each price and charge that is the rate's. */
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
  const seriesOf = (price: unknown) => valueAt(price, ["value"]) ?? price;
  const { buy, sell } = spec;
  const sellsAtTheRate = sell && seriesOf(sell.price) === seriesOf(buy?.price);
  return {
    ...spec,
    buy: changed(buy, "") as MarketSpec["buy"],
    sell: sellsAtTheRate ? { ...sell, price: changed(sell.price, "price") as Quantity } : sell,
  };
}
