import type { Timeline } from "../days/timeline.js";
import type { Cell } from "./table.js";

const known = new WeakMap<Timeline, Cell[][]>();

/** `year`, `day` and `time` of each step. All tables of one timeline share them. */
export function stepCells(timeline: Timeline): Cell[][] {
  const cells =
    known.get(timeline) ?? timeline.steps.map((step) => [step.year + 1, step.period.day, timeline.timeOf(step)]);
  known.set(timeline, cells);
  return cells;
}
