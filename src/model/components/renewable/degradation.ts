// yield = the yield when new × (1 − degradation)^(whole years since it was bought or replaced)

import { range, showNumber } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { levelled, levelYearsOf } from "../../../finance/years.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Degradation } from "../../system/charges.js";
import type { RenewableSpec } from "./keys.js";

/**
 * The share of its first yield that is left in each modelled year. Where one stands for the whole project, that is the
 * level share, in which each year counts by its present value.
 */
export function degradationOf(
  builder: SystemBuilder,
  path: Path,
  { degradation = 0, capex, life: own = Infinity, age = 0 }: RenewableSpec,
): { shares: number[]; shareIn?: Degradation["shareIn"] } {
  const weights = levelYearsOf(builder.scenario.value);
  const left = (year: number) =>
    (1 - degradation) ** Math.floor(capex ? ((age < own ? age : 0) + year) % own : age + year);
  if (degradation === 0 || !weights) {
    if (degradation > 0) builder.noteHorizon([...path, "degradation"]);
    return { shares: range(builder.timeline.years).map(left) };
  }

  const level = levelled(weights, left);
  builder.note(
    [...path, "degradation"],
    `makes its yield ${showNumber(100 * level)} % of the first year's: the level equivalent of ${weights.length} years.`,
  );
  return { shares: [level], shareIn: (year) => left(year) / level };
}
