// Lays sessions on the modelled steps. A typical day takes those of all its days, each with its share of the vehicles.

import { HOUR } from "../../../basics/duration.js";
import { remember } from "../../../basics/memo.js";
import { extent, range } from "../../../basics/numbers.js";
import { positionOf, type Step, type Timeline } from "../../../days/timeline.js";
import type { Session } from "../../../series/fleet.js";
import { stepsOfSession } from "../../../series/sessions.js";
import type { Lane } from "../../system/components.js";

interface Chargers {
  /** The vehicles of each session, by its step of arrival. */
  readonly count: Float64Array;
  readonly max: number;
  readonly efficiency: number;
  readonly isSmart: boolean;
}

/** Sessions that are alike, together. */
export interface Stay {
  readonly arrival: Step;
  need: number;
  /** The most kW, by the index of the step, in the order in which they come. */
  readonly max: Map<number, number>;
}

/** The load is that of charging on arrival or, if it is smart, at an even rate. */
export function onSteps(
  timeline: Timeline,
  sessions: readonly Session[],
  { count, max, efficiency, isSmart }: Chargers,
): { load: Float64Array; stays: Stay[] } {
  const { calendar } = timeline.dataset;
  const load = new Float64Array(timeline.steps.length);
  const alike = new Map<string, Stay>();
  for (const year of range(timeline.years)) {
    const moments = [...timeline.moments([year])];
    for (const session of sessions) {
      const touched = [...stepsOfSession(calendar, session)];
      const { step: arrival, hours: counted, length } = moments[touched[0][0]];
      const vehicles = (count[arrival.index] * counted * HOUR) / (length * arrival.weight);
      if (vehicles === 0) continue;
      const need = session.kwh / efficiency;
      const even = Math.min(max, (need * HOUR) / (session.to - session.from));
      const key = `${arrival.index} ${need} ${touched.map(([index, hours]) => `${positionOf(moments[index].step)} ${hours}`)}`;
      const stay = remember(alike, key, (): Stay => ({ arrival, need: 0, max: new Map() }));
      stay.need += vehicles * need;
      let left = need;
      for (const [index, hours] of touched) {
        const step = arrival.period.steps[positionOf(moments[index].step)];
        const drawn = isSmart ? even * hours : Math.min(left, max * hours);
        left -= drawn;
        load[step.index] += (vehicles * drawn) / step.hours;
        const most = (vehicles * (isSmart ? max * hours : drawn)) / step.hours;
        if (most > 0) stay.max.set(step.index, (stay.max.get(step.index) ?? 0) + most);
      }
    }
  }
  return { load, stays: [...alike.values()] };
}

/** Each stay takes the first lane that is free for all of it. */
export function lanesOf({ steps }: Timeline, stays: readonly Stay[]): Lane[] {
  const lanes: (Lane & { isTaken: Uint8Array })[] = [];
  for (const { arrival, need, max } of stays.toSorted((a, b) => a.arrival.index - b.arrival.index)) {
    const own = arrival.period.steps;
    const after = (index: number) => (index - arrival.index + own.length) % own.length;
    const span = range(extent([...max.keys()].map(after)).max + 1).map(
      (offset) => own[(positionOf(arrival) + offset) % own.length].index,
    );
    let lane = lanes.find(({ isTaken }) => span.every((index) => !isTaken[index]));
    if (!lane) {
      lane = {
        need: new Float64Array(steps.length),
        max: new Float64Array(steps.length),
        isTaken: new Uint8Array(steps.length),
      };
      lanes.push(lane);
    }
    lane.need[arrival.index] = need;
    for (const index of span) [lane.isTaken[index], lane.max[index]] = [1, max.get(index) ?? 0];
  }
  return lanes.map(({ need, max }) => ({ need, max }));
}
