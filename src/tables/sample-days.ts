// The days of operation that the report draws.

import { DAY } from "../basics/duration.js";
import { groupBy, remember } from "../basics/memo.js";
import { sum } from "../basics/numbers.js";
import type { Step } from "../days/timeline.js";
import type { CostedPlan } from "../model/system/plan.js";
import { dateOf } from "../series/clock.js";

/** One carrier on one day. Power that a component gives is positive, and power that it takes negative. */
export interface DayView {
  readonly carrier: string;
  readonly day: string;
  /** The length of each step. */
  readonly hours: readonly number[];
  readonly flows: readonly { readonly component: string; readonly kw: readonly number[] }[];
}

/** By variant and point, as `pointKey` gives them. */
export type SampleDays = Readonly<Record<string, readonly DayView[]>>;

/** The first year's days, each with its name. */
function daysOf({ system: { timeline } }: CostedPlan): [string, readonly Step[]][] {
  if (timeline.typical)
    return timeline.periods.filter(({ steps }) => steps[0].year === 0).map(({ day, steps }) => [day, steps]);
  const days = new Map<number, Step[]>();
  for (const { wall, step } of timeline.moments()) {
    if (step.year > 0) break;
    remember(days, Math.floor(wall / DAY), () => []).push(step);
  }
  return [...days].map(([day, steps]) => [dateOf(day * DAY), steps]);
}

/** The dispatch of each demanded carrier on its busiest day, a middling one and its quietest, over all sites. */
export function sampleDaysOf(costed: CostedPlan): DayView[] {
  const { system, plan } = costed;
  const all = daysOf(costed);
  const lengthOf = (steps: readonly Step[]) => sum(steps.map(({ hours }) => hours));
  const whole = all.filter(([, steps]) => lengthOf(steps) >= 23);
  return [...groupBy(system.demands, ({ flow }) => flow.carrier)].flatMap(([carrier, demands]) => {
    const ranked = (whole.length > 0 ? whole : all)
      .map(([day, steps]) => ({
        day,
        steps,
        kwh: sum(steps.map(({ index, hours }) => hours * sum(demands.map(({ load }) => load[index])))),
      }))
      .sort((a, b) => b.kwh - a.kwh);
    const groups = groupBy(
      system.flows.filter((flow) => flow.carrier === carrier),
      ({ component, direction, mode }) => JSON.stringify([component, direction, mode === "unmet"]),
    );
    return [...new Set([ranked[0], ranked[Math.floor(ranked.length / 2)], ranked[ranked.length - 1]])].map(
      ({ day, steps }) => {
        const flows = [...groups.values()].map((own) => ({
          component: own[0].mode === "unmet" ? "unmet" : own[0].component,
          kw: steps.map(
            ({ index }) => (own[0].direction === "out" ? 1 : -1) * sum(own.map(({ id }) => plan.flows[id][index])),
          ),
        }));
        return {
          carrier,
          day,
          hours: steps.map(({ hours }) => hours),
          flows: flows.filter(({ kw }) => kw.some((power) => Math.abs(power) > 1e-6)),
        };
      },
    );
  });
}
