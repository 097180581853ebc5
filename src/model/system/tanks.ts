// Stores that hold a volume.

import { M3_IN } from "../../basics/units.js";
import { kwhIn } from "../../scenario/heating-values.js";
import { faultAt, type Scenario } from "../../scenario/scenario.js";

/** In m³: of its water, or else of its carrier. Nothing, if neither is known. */
export function volumePerKwh(scenario: Scenario, name: string): number | undefined {
  const { water, carrier = "" } = scenario.value.stores?.[name] ?? {};
  if (!water) {
    const kwh = kwhIn("m3", scenario.value.carriers?.[carrier]);
    return kwh && 1 / kwh;
  }
  const { min_temperature: cold, max_temperature: hot, specific_heat = 4.186, density = 1000 } = water;
  if (hot <= cold)
    throw faultAt(scenario, ["stores", name, "water"], "needs a max_temperature above its min_temperature.");
  return 3600 / (specific_heat * density * (hot - cold));
}

/** A size in kWh as the volume that the scenario states it in, if it does. */
export function volumeOf(scenario: Scenario, name: string, kwh: number): { amount: number; unit: string } | undefined {
  const unit = scenario.value.stores?.[name]?.size_in;
  return (
    unit && {
      amount: (kwh * Number(volumePerKwh(scenario, name))) / M3_IN[unit],
      unit: unit === "m3" ? unit : `${unit}s`,
    }
  );
}
