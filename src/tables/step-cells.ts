import { remember } from "../basics/memo.js";
import type { Timeline } from "../days/timeline.js";
import type { Cell } from "./table.js";

const known = new WeakMap<Timeline, Map<number, Cell[][]>>();

/** `year`, `day` and `time` of each step, after so many years of the project. All tables of one timeline share them. */
export function stepCells(timeline: Timeline, yearsBefore = 0): Cell[][] {
  return remember(
    remember(known, timeline, () => new Map<number, Cell[][]>()),
    yearsBefore,
    () => timeline.steps.map((step) => [yearsBefore + step.year + 1, step.period.day, timeline.timeOf(step)]),
  );
}
