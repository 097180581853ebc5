// The periods and prices of net metering.

import { extent } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { usedIn } from "../../../days/billing.js";
import { nettingsOf } from "../../../days/tariff-periods.js";
import { levelYearsOf } from "../../../finance/years.js";
import { type MarketSpec, nettedEvery } from "../../../scenario/tariff-terms.js";
import type { Market } from "../../system/components.js";
import type { Surplus } from "../../system/rules.js";
import type { SystemBuilder } from "../system-builder.js";

export function describeSurplus(
  builder: SystemBuilder,
  { buy, sell }: Market,
  spec: MarketSpec,
  market: Path,
): Surplus[] {
  const terms = spec.sell?.net_metering;
  if (!sell || !spec.sell || !terms) return [];
  const path = [...market, "sell", "net_metering"];
  if (!buy) throw builder.fault(path, 'needs "buy" on the same market, to set sales against.');
  const expected = { per: sell.flow.carrier };
  const full = builder.price(spec.sell.price, [...market, "sell", "price"], expected);
  const less = builder.price(terms.surplus_price ?? 0, [...path, "surplus_price"], expected);
  const weights = (full.rateIn ?? less.rateIn) && levelYearsOf(builder.scenario);
  if (terms.settled !== undefined && !terms.credits)
    throw builder.fault([...path, "settled"], "needs credits: forward beside it.");
  const periods = nettingsOf(builder, terms, path);
  const ones = builder.timeline.constant(1);
  return periods.map(({ period, months }) => {
    const [first] = period.steps;
    if (usedIn(period, less.rate) - usedIn(period, full.rate) > 1e-12 * usedIn(period, ones) * extent(full.rate).max)
      throw builder.fault(
        [...path, "surplus_price"],
        "lies above sell.price, so a surplus would be rewarded. Lower it.",
      );
    if (period.steps.some(({ index }) => full.rate[index] !== full.rate[first.index]))
      builder.note(path, `takes the ${nettedEvery(spec)}'s lowest-priced net sales as its surplus.`);
    return { kind: "surplus", flow: sell.flow, part: "surplus", period, bought: buy.flow, full, less, weights, months };
  });
}
