// A published rate's factor and growth, on the prices and charges that are the rate's.

import { hashOf } from "../basics/hash.js";
import { groupBy } from "../basics/memo.js";
import { isMapping, type Path, parsePath, sortedEntries, valueAt, withValue } from "../basics/tree.js";
import { faultAt, type Scenario } from "./scenario.js";
import type { ComponentSpecs } from "./schema/scenario.js";

export type MarketSpec = ComponentSpecs["markets"];
export type FeeSpec = ComponentSpecs["fees"];
export type DemandChargeSpec = NonNullable<NonNullable<MarketSpec["buy"]>["demand_charges"]>[string];

const AMOUNT = /^(price|per_kw|extra_per_kwh?|per_day|per_month|per_year)$/;

function withTerms(amount: unknown, { times = 1, yearly_change: growth }: NonNullable<MarketSpec["tariff"]>): unknown {
  if (times === 1 && growth === undefined) return amount;
  const own = isMapping(amount) ? amount : { value: amount };
  const hasOwnYears = "by_year" in own || "yearly_factors" in own;
  return { ...(hasOwnYears ? {} : { yearly_change: growth }), ...own, times: times * Number(own.times ?? 1) };
}

function withTermsWithin(tree: unknown, tariff: NonNullable<MarketSpec["tariff"]>): unknown {
  if (Array.isArray(tree)) return tree.map((item) => withTermsWithin(item, tariff));
  if (!isMapping(tree)) return tree;
  return Object.fromEntries(
    Object.entries(tree).map(([key, inner]) => [key, (AMOUNT.test(key) ? withTerms : withTermsWithin)(inner, tariff)]),
  );
}

/** A market's keys as they are billed. A price that names a rate's series is that rate's, in whichever market. */
export function withTariffTerms(scenario: Scenario, name: string): MarketSpec {
  const markets = scenario.value.markets ?? {};
  const { tariff } = markets[name];
  let spec: unknown = markets[name];
  const stated = tariff?.applies_to ?? [];
  for (const [index, dotted] of stated.entries()) {
    const path = ["buy", ...parsePath(markets[name].buy, dotted)];
    if (!/^(price|tiers|fee|minimum|demand_charges\..+)$/.test(dotted))
      throw faultAt(
        scenario,
        ["markets", name, "tariff", "applies_to", index],
        "must be price, tiers, fee, minimum or demand_charges.<name>.",
      );
    const now = valueAt(spec, path);
    if (tariff && now !== undefined)
      spec = withValue(spec, path, (dotted === "price" ? withTerms : withTermsWithin)(now, tariff));
  }
  const prices = [["sell", "price"], ["sell", "net_metering", "surplus_price"], ...(tariff ? [] : [["buy", "price"]])];
  for (const path of prices) {
    const price = valueAt(spec, path);
    const series = valueAt(price, ["value"]) ?? price;
    const rate = Object.keys(markets).find((other) => series === `${other}_tariff`);
    const terms = rate === undefined ? undefined : markets[rate].tariff;
    if (terms) spec = withValue(spec, path, withTerms(price, terms));
  }
  return spec as MarketSpec;
}

/** How many times its stated amount a key is billed at. */
export function tariffFactorAt(scenario: Scenario, path: Path): number {
  const [section, name, ...within] = path;
  if (section !== "markets" || !scenario.value.markets?.[name]) return 1;
  const amount = within.slice(0, within.findIndex((key) => AMOUNT.test(String(key)) || key === "surplus_price") + 1);
  const timesIn = (market: MarketSpec) => Number(valueAt(market, [...amount, "times"]) ?? 1);
  return timesIn(withTariffTerms(scenario, String(name))) / timesIn(scenario.value.markets[name]) || 1;
}

/** Credits that roll forward reach through the year. */
export const nettedEvery = ({ sell }: MarketSpec): "month" | "year" | undefined =>
  sell?.net_metering?.credits ? "year" : sell?.net_metering?.every;

export type TierSpec = NonNullable<NonNullable<MarketSpec["buy"]>["tiers"]>[number];

/** The tiers that share a window, and so count the same use, each with its place among all. */
export function laddersOf(tiers: readonly TierSpec[] = []): (readonly [index: number, TierSpec])[][] {
  const windowOf = ([, { dates, weekdays, hours, during }]: [number, TierSpec]) =>
    hashOf([dates, weekdays, hours, during].map((own) => own ?? null));
  return [...groupBy(tiers.entries(), windowOf).values()];
}

/** The demand charge whose billed kW the tiers go by: one for all hours of each month, and first one with a ratchet. */
export function chargeOfTiers({ demand_charges: charges }: NonNullable<MarketSpec["buy"]>): string | undefined {
  const whole = sortedEntries(charges).filter(
    ([, { every, dates, months, weekdays, hours, during }]) =>
      every === "month" && (dates ?? months ?? weekdays ?? hours ?? during) === undefined,
  );
  return (whole.find(([, { ratchet }]) => ratchet) ?? whole.at(0))?.[0];
}
