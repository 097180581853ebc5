// loss_of_supply = Σ w Δt unmet / Σ w Δt load

import { LOSS_OF_SUPPLY } from "../system/charges.js";
import type { Demand } from "../system/components.js";
import { demandedIn } from "../system/weighting.js";
import type { SystemBuilder } from "./system-builder.js";

/** Loss of supply is a metric like any other: each unmet kWh counts as its share of all that is demanded. */
export function chargeShortfalls(builder: SystemBuilder, demands: readonly Demand[]): void {
  const demanded = demandedIn(builder.timeline, demands, LOSS_OF_SUPPLY);
  for (const { unmet } of demands)
    if (unmet) builder.chargePerKwh(unmet, LOSS_OF_SUPPLY, "unmet", 1 / (demanded || 1), []);
}
