// An outage runs on the real calendar, whatever steps its system is sized on.

import { DAY, HOUR } from "../../basics/duration.js";
import { clamp, range, sum } from "../../basics/numbers.js";
import type { Moment, Step, Timeline } from "../../days/timeline.js";
import type { Store } from "./components.js";
import type { System } from "./system.js";

export const calendarOf = (system: System): System => system.onAllSteps ?? system;

/** The steps of an outage, which wraps round the end of the data. Its last step may be cut short. */
export function stepsFrom({ steps }: Timeline, start: number, hours: number): { indices: Int32Array; hours: number[] } {
  const each = steps[0].hours;
  const offsets = range(Math.ceil(hours / each - 1e-9));
  return {
    indices: Int32Array.from(offsets, (offset) => (start + offset) % steps.length),
    hours: offsets.map((offset) => Math.min(each, hours - offset * each)),
  };
}

interface LevelSource<T> {
  before(step: Step): T;
  after(step: Step): T;
  readonly dayStarts?: readonly (readonly T[])[];
}

const moments = new WeakMap<Timeline, Moment[]>();

/** The level at a step of the calendar, as a weighted sum. Within a longer step of a typical day, it is interpolated. */
export function levelAt<T>(
  timeline: Timeline,
  { loss }: Store,
  start: number,
  { before, after, dayStarts }: LevelSource<T>,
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
  if (!dayStarts) return own;
  const kept = (1 - loss) ** hour;
  return [...own, [dayStarts[step.year][date - Math.floor(all[0].wall / DAY)], kept], [before(steps[0]), -kept]];
}
