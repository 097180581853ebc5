// What ordinary operation has left in a store when an outage begins.

import { clamp, sum } from "../../basics/numbers.js";
import { capacityOf } from "../system/components.js";
import { levelAt } from "../system/outage-calendar.js";
import type { Plan } from "../system/plan.js";
import type { System } from "../system/system.js";

/** What each store holds at a step of the calendar, by the id of its asset. */
export function reservesOf(
  { stores, timeline }: System,
  plan: Pick<Plan, "sizes" | "levels">,
  start: number,
): Map<number, number> {
  return new Map(
    stores.map((store) => {
      const { asset, level } = store;
      const [size, known] = [capacityOf(store, plan.sizes), plan.levels.get(asset)];
      if (!known || size === 0) return [asset.id, 0];
      const terms = levelAt(timeline, store, start, {
        before: ({ index }) => known.before[index],
        after: ({ index }) => known.after[index],
        dayStarts: known.dayStarts,
      });
      const [held, least] = [sum(terms.map(([kwh, weight]) => kwh * weight)), level.min && level.min * size];
      // Under rules it can have leaked below its least. Anything else is rounding.
      return [asset.id, clamp(held, store.loss > 0 && held < least * (1 - 1e-6) ? 0 : least, level.max * size)];
    }),
  );
}
