import { InputError } from "../config/errors.js";
import { counted } from "../config/numbers.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import { type Calendar, instantAt } from "./calendar.js";
import { clockOf, showTime } from "./clock.js";
import type { Samples } from "./samples.js";

/** Puts samples on the calendar. Each step gets their mean over its length, so energy is kept. */
export function align(scenario: Scenario, name: string, samples: Samples, calendar: Calendar): Float64Array {
  const { values, start = calendar.start, step = calendar.step } = samples;
  const show = (instant: number) => showTime(clockOf(calendar.zone), instant);
  const [end, wanted] = [start + values.length * step, instantAt(calendar, calendar.count)];
  if (start > calendar.start || end < wanted) {
    const problem = `runs from ${show(start)} to ${show(end)}, but the scenario from ${show(calendar.start)} to ${show(wanted)}.`;
    throw faultAt(scenario, ["series", name], `${problem} Give it more data, or change time.start and time.span.`);
  }

  const aligned = resample(values, start, step, calendar);
  const gap = aligned.findIndex(Number.isNaN);
  if (gap < 0) return aligned;
  const gaps = counted(aligned.filter(Number.isNaN).length, "step");
  throw new InputError(
    samples.place,
    `The series "${name}" has no value for ${gaps}, first at ${show(instantAt(calendar, gap))}. Fill the gaps in the file.`,
  );
}

export function resample(values: Float64Array, start: number, step: number, calendar: Calendar): Float64Array {
  const result = new Float64Array(calendar.count);
  for (let index = 0; index < calendar.count; index++) {
    const from = (instantAt(calendar, index) - start) / step;
    const to = (instantAt(calendar, index + 1) - start) / step;
    const first = Math.floor(from);
    // Summing differences from the first value keeps a constant exactly constant.
    let drift = 0;
    for (let source = first + 1; source < to; source++)
      drift += (values[source] - values[first]) * (Math.min(source + 1, to) - source);
    result[index] = values[first] + drift / (to - from);
  }
  return result;
}
