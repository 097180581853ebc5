// Level prices beside a yield that degrades.

import { levelledByStep, levelYearsOf } from "../../finance/years.js";
import type { Flow } from "../system/flows.js";
import { isGenerated } from "../system/flows.js";
import type { SystemBuilder } from "./system-builder.js";

/** A charge on a degrading yield, or on a sale of nothing else, counts each year's price with that year's yield. */
export function levelWithDegradation(builder: SystemBuilder): void {
  const { degradations, running, flows, scenario } = builder;
  const weights = levelYearsOf(scenario.value);
  const sharesOf = (flow: Flow) => {
    const degradation = degradations.find((each) => each.flow === flow);
    return degradation && weights?.map((_, year) => degradation.shareIn(year));
  };
  const sourcesOf = (flow: Flow) => {
    const sell = flow.direction === "in" ? scenario.value.markets?.[flow.component]?.sell : undefined;
    if (!sell || sell.net_metering) return [flow];
    return flows.filter(
      (other) =>
        other.carrier === flow.carrier &&
        isGenerated(scenario.value, other) &&
        (sell.from?.includes(other.component) ?? true),
    );
  };
  for (const [index, charge] of degradations.length > 0 ? running.entries() : []) {
    if (charge.metric !== "cost" || !("flow" in charge.per) || !weights) continue;
    const [shares, ...others] = sourcesOf(charge.per.flow).map(sharesOf);
    if (!shares || others.some((own) => own?.join() !== shares.join())) continue;
    const rateIn = charge.rateIn ?? (() => charge.rate);
    const rate = levelledByStep(
      weights.map((weight, year) => weight * shares[year]),
      rateIn,
    );
    // A price that grows as the purchase does stays as it is, so that rounding cannot part the two.
    if (rate.some((own, step) => Math.abs(own - charge.rate[step]) > 1e-10 * Math.abs(own)))
      running[index] = { ...charge, rate, rateIn };
  }
}
