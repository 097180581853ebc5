// yield = the yield when new × (1 − degradation)^(whole years since it was bought or replaced)

import { range, showNumber, sum } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { levelled, levelledByStep, levelYearsOf } from "../../../finance/years.js";
import type { Decline } from "../../system/charges.js";
import type { Flow } from "../../system/flows.js";
import { isGenerated } from "../../system/flows.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { RenewableSpec } from "./keys.js";

/** What a kWh of a carrier is worth in each year, over its level equivalent: as in the market that asks least. */
function growthOfPrice({ running }: SystemBuilder, carrier: string): (year: number) => number {
  const [cheapest] = running
    .filter(
      ({ metric, part, per }) =>
        metric === "cost" && part === "purchase" && "flow" in per && per.flow.carrier === carrier,
    )
    .sort((a, b) => sum(a.rate) - sum(b.rate));
  const level = cheapest ? sum(cheapest.rate) : 0;
  return (year) => (cheapest?.rateIn && level > 0 ? sum(cheapest.rateIn(year)) / level : 1);
}

/**
 * The share of its first yield that is left in each modelled year. Where one stands for the whole project, that is the
 * level share: each year counts by what a kWh is then worth.
 */
export function declineOf(
  builder: SystemBuilder,
  path: Path,
  carrier: string,
  { degradation = 0, capex, life: own = Infinity, age = 0 }: RenewableSpec,
): { shares: number[]; shareIn?: Decline["shareIn"] } {
  const weights = levelYearsOf(builder.scenario.value);
  const left = (year: number) =>
    (1 - degradation) ** Math.floor(capex ? ((age < own ? age : 0) + year) % own : age + year);
  if (degradation === 0 || !weights) {
    if (degradation > 0) builder.noteHorizon([...path, "degradation"]);
    return { shares: range(builder.timeline.years).map(left) };
  }
  const growth = growthOfPrice(builder, carrier);
  const level = levelled(weights, (year) => growth(year) * left(year));
  builder.note(
    [...path, "degradation"],
    `makes its yield ${showNumber(100 * level)} % of the first year's: the level equivalent of ${weights.length} years.`,
  );
  return { shares: [level], shareIn: (year) => left(year) / level };
}

/** A charge on a declining yield, or on a sale of nothing else, counts each year's price with that year's yield. */
export function levelWithDeclines(builder: SystemBuilder): void {
  const { declines, running, flows, scenario } = builder;
  const weights = levelYearsOf(scenario.value);
  const sharesOf = (flow: Flow) => {
    const decline = declines.find((each) => each.flow === flow);
    return decline && weights?.map((_, year) => decline.shareIn(year));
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
  for (const [index, charge] of declines.length > 0 ? running.entries() : []) {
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
