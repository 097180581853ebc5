// What ordinary operation has left in a store when an outage begins.
import { DAY, HOUR } from "../../basics/duration.js";
import { clamp, sum } from "../../basics/numbers.js";
import type { Moment, Step, Timeline } from "../../days/timeline.js";
import type { Store } from "../system/components.js";
import type { Plan } from "../system/plan.js";
import type { System } from "../system/system.js";

interface Known<T> {
  before(step: Step): T;
  after(step: Step): T;
  readonly mornings?: readonly (readonly T[])[];
}

const moments = new WeakMap<Timeline, Moment[]>();

/** The level at a step of the calendar, as a weighted sum. Within a longer step of a typical day, it is interpolated. */
export function levelAt<T>(
  timeline: Timeline,
  { loss }: Store,
  start: number,
  { before, after, mornings }: Known<T>,
): [T, number][] {
  if (!timeline.typical) return [[before(timeline.steps[start]), 1]];
  const all = moments.get(timeline) ?? [...timeline.moments()];
  moments.set(timeline, all);
  const { wall, step } = all[start];
  const [date, { steps }] = [Math.floor(wall / DAY), step.period];
  const hour = (wall - date * DAY) / HOUR;
  const along = clamp(
    (hour - sum(steps.slice(0, step.index - steps[0].index).map(({ hours }) => hours))) / step.hours,
    0,
    1,
  );
  const own: [T, number][] = [
    [before(step), 1 - along],
    [after(step), along],
  ];
  if (!mornings) return own;
  const kept = (1 - loss) ** hour;
  return [...own, [mornings[step.year][date - Math.floor(all[0].wall / DAY)], kept], [before(steps[0]), -kept]];
}

/** What each store holds at a step of the calendar, by the id of its asset. */
export function reservesOf(
  { stores, timeline }: System,
  plan: Pick<Plan, "sizes" | "levels">,
  start: number,
): Map<number, number> {
  return new Map(
    stores.map((store) => {
      const { asset, level } = store;
      const [{ size }, known] = [plan.sizes[asset.id], plan.levels.get(asset)];
      if (!known || size === 0) return [asset.id, 0];
      const terms = levelAt(timeline, store, start, {
        before: ({ index }) => known.before[index],
        after: ({ index }) => known.after[index],
        mornings: known.mornings,
      });
      const [held, least] = [sum(terms.map(([kwh, weight]) => kwh * weight)), level.min && level.min * size];
      // Under rules it can have leaked below its least. Anything else is rounding.
      return [asset.id, clamp(held, store.loss > 0 && held < least * (1 - 1e-6) ? 0 : least, level.max * size)];
    }),
  );
}
