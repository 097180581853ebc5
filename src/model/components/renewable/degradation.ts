// yield = the yield when new × (1 − degradation)^(whole years since it was bought or replaced)

import { range, showNumber, sum } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { levelled, levelYearsOf } from "../../../finance/years.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Degradation } from "../../system/charges.js";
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
export function degradationOf(
  builder: SystemBuilder,
  path: Path,
  carrier: string,
  { degradation = 0, capex, life: own = Infinity, age = 0 }: RenewableSpec,
): { shares: number[]; shareIn?: Degradation["shareIn"] } {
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
