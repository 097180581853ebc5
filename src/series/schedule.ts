import { MINUTE } from "../basics/duration.js";
import type { Path } from "../basics/tree.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { type Calendar, instantAt } from "./calendar.js";
import { clockOf, showTime } from "./clock.js";
import { parseWindow } from "./window.js";

const commonDivisor = (a: number, b: number): number => (b === 0 ? Math.abs(a) : commonDivisor(b, a % b));

/** A step that spans a change of rule gets the mean over its length. */
export function scheduleValues(
  scenario: Scenario,
  path: Path,
  rules: NonNullable<SeriesSpec["schedule"]>,
  calendar: Calendar,
): Float64Array {
  const catchAll = rules.findIndex((rule) => Object.keys(rule).length === 1);
  if (catchAll >= 0 && catchAll < rules.length - 1) {
    throw faultAt(scenario, [...path, catchAll], "matches all times, so the rules below it never apply. Put it last.");
  }
  const windows = rules.map((rule, index) => parseWindow(rule, scenario, [...path, index], calendar));
  const clock = clockOf(calendar.zone);
  const edges = windows.flatMap((window) => window.edges.map((minute) => minute * MINUTE));
  const grain = [clock.wall(calendar.start), 60 * MINUTE, ...edges].reduce(commonDivisor, calendar.step);

  const valueAt = (instant: number) => {
    const wall = clock.wall(instant);
    const rule = windows.findIndex((window) => window.contains(wall));
    if (rule >= 0) return rules[rule].value;
    throw faultAt(
      scenario,
      path,
      `has no value for ${showTime(clock, instant)}. End it with a rule that has only a value.`,
    );
  };
  return Float64Array.from({ length: calendar.count }, (_, index) => {
    const start = instantAt(calendar, index);
    const first = valueAt(start);
    let drift = 0;
    for (let offset = grain; offset < calendar.step; offset += grain) drift += valueAt(start + offset) - first;
    return first + (drift * grain) / calendar.step;
  });
}
