import { HOUR } from "../../basics/duration.js";
import { clamp } from "../../basics/numbers.js";
import { type Calendar, wallTimes } from "../calendar.js";
import { dayOfYear } from "../sun.js";
import { dayTypeOf, minuteOfDay } from "../window.js";
import type { Building, OpeningHours } from "./buildings.js";
import { persistentNoise } from "./noise.js";
import { summerness } from "./weather.js";

export type Use = "electricity" | "space_heating" | "hot_water" | "cooling";

export interface Conditions {
  readonly calendar: Calendar;
  readonly latitude: number;
  readonly temperature: Float64Array;
  readonly irradiance: Float64Array;
}

const FADE_HOURS = 1.5;
/** How long walls and floors take to follow the weather. */
const THERMAL_LAG_HOURS = 6;
/** Sunshine warms a building as milder air would: kelvin per W/m². */
const SOLAR_GAIN = 0.006;

function strength(spells: readonly OpeningHours[], hour: number): number {
  let total = 0;
  for (const spell of spells)
    total += spell[2] * clamp(Math.min(hour - spell[0], spell[1] - hour) / FADE_HOURS + 0.5, 0, 1);
  return total;
}

/** The shape of one use, in no particular unit. `labels` seed its scatter. */
export function demandShape(
  building: Building,
  use: Use,
  around: Conditions,
  labels: readonly (string | number)[],
): Float64Array {
  const { calendar, latitude, temperature, irradiance } = around;
  const hours = calendar.step / HOUR;
  const noise = persistentNoise([use, ...labels], calendar.count, Math.exp(-hours / 1.5));
  const scatter = building.scatter * { electricity: 1, hot_water: 2, space_heating: 0.5, cooling: 0.5 }[use];
  const [[opens]] = building.comfort;
  let fabric = temperature[0];

  return wallTimes(calendar).map((start, index) => {
    const wall = start + calendar.step / 2;
    const hour = minuteOfDay(wall) / 60;
    const season = summerness(latitude, dayOfYear(wall));
    const busy =
      ([building.saturday, building.sunday][dayTypeOf(wall, calendar) - 5] ?? 1) *
      (season > 0.935 ? building.holidays : 1);
    const comfort = Math.min(1, busy) * strength(building.comfort, hour);
    const conditioned = building.setback + (1 - building.setback) * comfort;
    const outdoors = temperature[index] + SOLAR_GAIN * irradiance[index];
    fabric += (outdoors - fabric) * (1 - Math.exp(-hours / THERMAL_LAG_HOURS));
    const felt = (outdoors + fabric) / 2;

    const erratic = Math.exp(scatter * noise[index]);
    switch (use) {
      case "electricity": {
        const lighting = 1 + 0.14 * Math.exp(-irradiance[index] / 80);
        return erratic * (building.electricity.base + busy * lighting * strength(building.electricity.spells, hour));
      }
      case "hot_water":
        // Mains water is colder in winter.
        return (
          erratic * (1 - 0.15 * season) * (building.hotWater.base + busy * strength(building.hotWater.spells, hour))
        );
      case "space_heating": {
        const warmingUp = building.warmUp * comfort * Math.exp(-Math.max(0, hour - opens - 0.75) / 2);
        return (
          erratic * (Math.max(0, building.heatBelow - felt) + (building.steadyHeat ?? 0)) * (conditioned + warmingUp)
        );
      }
      default:
        return erratic * Math.max(0, felt - building.coolAbove) * conditioned;
    }
  });
}
