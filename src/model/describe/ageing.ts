// A yield, or a store's usable size, is that when new × (1 − degradation)^(whole years since it was bought or replaced)

import { range, showNumber } from "../../basics/numbers.js";
import { levelled, levelYearsOf } from "../../finance/years.js";
import { yearsBefore } from "../../scenario/periods.js";
import type { Degradation } from "../system/charges.js";
import type { Asset } from "../system/flows.js";
import type { EquipmentSpec } from "./ownership-costs.js";
import { serviceOf } from "./project-years.js";
import type { SystemBuilder } from "./system-builder.js";

/**
 * The share of it that is left in each modelled year. Where one stands for the whole project, that is the
 * level share, in which each year counts by its present value.
 */
export function degradationOf(
  builder: SystemBuilder,
  { path, component, stock, unit }: Asset,
  { degradation = 0, capex, life: own = Infinity, age = 0 }: EquipmentSpec & { readonly degradation?: number },
): { shares: number[]; shareIn?: Degradation["shareIn"] } {
  const weights = levelYearsOf(builder.scenario);
  // The vintages of what is staged have their own ages at the period's start.
  const before = stock?.isStaged ? 0 : yearsBefore(builder.scenario) - serviceOf(builder, component)[0];
  const left = (year: number) => {
    const served = Math.max(0, before + year);
    return (
      (1 - degradation) ** Math.floor(capex && !stock?.isStaged ? ((age < own ? age : 0) + served) % own : age + served)
    );
  };
  if (degradation === 0 || !weights) {
    if (degradation > 0) builder.noteHorizon([...path, "degradation"]);
    return { shares: range(builder.timeline.years).map(left) };
  }

  const level = levelled(weights, left);
  if (!builder.scenario.period)
    builder.note(
      [...path, "degradation"],
      `makes its ${unit === "kWh" ? "usable size" : "yield"} ${showNumber(100 * level)} % of the first year's: the level equivalent of ${weights.length} years.`,
    );
  return { shares: [level], shareIn: (year) => left(year) / level };
}
