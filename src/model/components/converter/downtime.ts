// In a step that a rule of `downtime` touches, u = 0 and P = 0.

import { parseWindow } from "../../../series/window.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Machine } from "./machines.js";

/** 1 for each step in which it is out; nothing, if it never is. */
export function downtimeOf(builder: SystemBuilder, { spec, path }: Machine): Uint8Array | undefined {
  if (!spec.downtime) return undefined;
  const { scenario, timeline } = builder;
  if (timeline.typical)
    throw builder.fault(
      [...path, "downtime"],
      'needs the real calendar, since one day out can set a month\'s demand charge. Give the build stage "from" the load stage, or use "availability".',
    );
  const down = new Uint8Array(timeline.steps.length);
  for (const [index, rule] of spec.downtime.entries()) {
    const at = [...path, "downtime", index];
    if (Object.keys(rule).length === 0) throw builder.fault(at, "is empty. Give it dates, months, weekdays or hours.");
    const window = parseWindow(rule, scenario, at, timeline.dataset.calendar);
    const touched = [...timeline.moments()].filter(({ wall, length }) => window.overlaps(wall, length));
    for (const { step } of touched) down[step.index] = 1;
    const stepMinutes = timeline.steps[0].hours * 60;
    if (touched.length === 0) builder.note(at, "has no effect, since it never comes in the time that the data cover.");
    else if (window.edges.some((minute) => minute % stepMinutes !== 0))
      builder.note(at, "begins or ends within a step, and the unit is out for all of that step.");
  }
  return down;
}
