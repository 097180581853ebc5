// An outage runs on the real calendar, whatever steps its system is sized on.

import { range } from "../../basics/numbers.js";
import type { Timeline } from "../../days/timeline.js";
import type { System } from "../system/system.js";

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
