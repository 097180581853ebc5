// yield = the yield when new × (1 − degradation)^(whole years since it was bought or replaced)

import { range, showNumber, sum } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { levelWeights } from "../../../finance/present-value.js";
import type { Decline, RunningCharge } from "../../system/charges.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { RenewableSpec } from "./keys.js";

/** What a carrier's first market asks in a year of the project, over its level equivalent. */
export function growthOfPrice(
  { running }: { readonly running: readonly RunningCharge[] },
  carrier: string,
): (year: number) => number {
  const { rate, rateIn } =
    running.find(
      ({ metric, part, per }) =>
        metric === "cost" && part === "purchase" && "flow" in per && per.flow.carrier === carrier,
    ) ?? {};
  const level = rate ? sum(rate) : 0;
  return (year) => (rateIn && level > 0 ? sum(rateIn(year)) / level : 1);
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
  const { discount_rate: rate = 0, years, project_life: life } = builder.scenario.value.finance ?? {};
  const left = (year: number) =>
    (1 - degradation) ** Math.floor(capex ? ((age < own ? age : 0) + year) % own : age + year);
  if (degradation === 0 || years !== undefined || life === undefined) {
    if (degradation > 0) builder.noteHorizon([...path, "degradation"]);
    return { shares: range(builder.timeline.years).map(left) };
  }
  const growth = growthOfPrice(builder, carrier);
  const level = sum(levelWeights(rate, life).map((weight, year) => weight * growth(year) * left(year)));
  builder.note(
    [...path, "degradation"],
    `makes its yield ${showNumber(100 * level)} % of the first year's: the level equivalent of ${life} years.`,
  );
  return { shares: [level], shareIn: (year) => left(year) / level };
}
