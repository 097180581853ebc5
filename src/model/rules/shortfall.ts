// loss_of_supply = Σ w Δt unmet / Σ w Δt load

import { sum } from "../../basics/numbers.js";
import type { Timeline } from "../../days/timeline.js";
import { yearlyEnergy } from "../accounts/accounts.js";
import { LOSS_OF_SUPPLY } from "../system/charges.js";
import type { Demand } from "../system/components.js";
import type { SystemBuilder } from "../system-builder.js";

export const demandedIn = (timeline: Timeline, demands: readonly Demand[]): number =>
  sum(
    demands.flatMap(({ load }) =>
      yearlyEnergy(
        timeline,
        load.map((kw) => Math.max(0, kw)),
      ),
    ),
  );

/** Loss of supply is a metric like any other: each unmet kWh counts as its share of all that is demanded. */
export function chargeShortfalls(builder: SystemBuilder, demands: readonly Demand[]): void {
  const demanded = demandedIn(builder.timeline, demands);
  for (const { unmet } of demands)
    if (unmet) builder.chargePerKwh(unmet, LOSS_OF_SUPPLY, "unmet", 1 / (demanded || 1), []);
}
