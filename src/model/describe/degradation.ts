// What the solver is told of a yield that degrades while prices change: each year's price goes with that year's yield.

import { extent, sum } from "../../basics/numbers.js";
import { levelledByStep, levelYearsOf } from "../../finance/years.js";
import type { Price } from "../system/charges.js";
import { LEVELLING, rateOf } from "../system/charges.js";
import type { Market } from "../system/components.js";
import type { Flow } from "../system/flows.js";
import { isGenerated } from "../system/flows.js";
import type { SystemBuilder } from "./system-builder.js";

export function levelWithDegradation(builder: SystemBuilder, markets: readonly Market[]): void {
  const { degradations, running, flows, scenario, timeline } = builder;
  const weights = levelYearsOf(scenario);
  if (!weights || degradations.length === 0) return;
  const sharesOf = (flow: Flow) => {
    const degradation = degradations.find((each) => each.flow === flow);
    return degradation && weights.map((_, year) => degradation.shareIn(year));
  };
  const onYield = (price: Price, shares: readonly number[]) =>
    levelledByStep(
      weights.map((weight, year) => weight * shares[year]),
      (year) => rateOf(price, year),
    );
  /** By how much the purchase that a kWh of it spares is worth less than the level price. */
  const discountOf = (carrier: string, shares: readonly number[]) => {
    const price = cheapestPurchase(builder, markets, carrier);
    return price?.rateIn && onYield(price, shares).map((own, step) => price.rate[step] - own);
  };

  for (const [index, charge] of running.entries()) {
    if (charge.metric !== "cost" || !("flow" in charge.per)) continue;
    const { flow } = charge.per;
    const sell = flow.direction === "in" ? scenario.value.markets?.[flow.component]?.sell : undefined;
    const isSource = (other: Flow) =>
      other.carrier === flow.carrier &&
      isGenerated(scenario.value, other) &&
      (sell?.from?.includes(other.component) ?? true);
    // A sale goes with the yield only if nothing else could be sold.
    const [shares, ...others] = (sell && !sell.net_metering ? flows.filter(isSource) : [flow]).map(sharesOf);
    if (!shares || others.some((own) => own?.join() !== shares.join())) continue;
    const spared = charge.part === "sale" ? discountOf(flow.carrier, shares) : undefined;
    const rate = onYield(charge, shares).map((own, step) => own - (spared?.[step] ?? 0));
    // A price that grows as the purchase does stays as it is, so that rounding cannot part the two.
    if (rate.some((own, step) => Math.abs(own - charge.rate[step]) > 1e-10 * Math.abs(own)))
      running[index] = { ...charge, rate, rateIn: (year) => rateOf(charge, year) };
  }
  for (const { flow } of degradations) {
    const rate = discountOf(flow.carrier, sharesOf(flow) ?? []);
    if (rate)
      running.push({
        owner: flow,
        metric: "cost",
        part: LEVELLING,
        per: { flow },
        rate,
        rateIn: () => timeline.constant(0),
      });
  }
}

function cheapestPurchase({ running }: SystemBuilder, markets: readonly Market[], carrier: string): Price | undefined {
  const open = markets.flatMap(({ buy }) => (buy?.flow.carrier === carrier && extent(buy.max).max > 0 ? buy.flow : []));
  return running
    .filter(
      ({ metric, part, per }) => metric === "cost" && part === "purchase" && "flow" in per && open.includes(per.flow),
    )
    .sort((a, b) => sum(a.rate) - sum(b.rate))[0];
}
