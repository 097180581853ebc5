// What the worst start of each outage loses, from a plan.

import { groupBy } from "../../basics/memo.js";
import { sum } from "../../basics/numbers.js";
import { rateOf } from "../system/charges.js";
import { calendarOf, stepsFrom } from "../system/outage-calendar.js";
import type { OutageRun, Plan } from "../system/plan.js";
import type { System } from "../system/system.js";

/** For each demand. With a `year` of the project, at its prices and not at their level equivalents. */
export function lossesIn(system: System, { outage, start, system: event, plan }: OutageRun, year?: number): number[] {
  const { demands, timeline } = calendarOf(system);
  const { indices, hours } = stepsFrom(timeline, start, outage.hours);
  return event.demands.map(({ unmet }, index) => {
    const { lostLoad } = demands[index];
    if (!lostLoad || !unmet) return 0;
    const rate = rateOf(lostLoad, year);
    return sum(hours.map((own, at) => own * plan.flows[unmet.id][at] * rate[indices[at]]));
  });
}

/** For each outage and modelled year, the start that loses most, and how many times it counts. */
export function worstRuns(
  system: System,
  { outages = [] }: Plan,
): { run: OutageRun; year: number; loss: number; times: number }[] {
  if (!system.demands.some(({ lostLoad }) => lostLoad)) return [];
  const { steps, yearShare } = calendarOf(system).timeline;
  const all = outages.map((run) => ({
    run,
    year: steps[run.start].year,
    loss: sum(lossesIn(system, run)),
    times: run.outage.timesAYear * yearShare,
  }));
  return [...groupBy(all, ({ run, year }) => `${year} ${run.outage.name}`).values()].map((own) =>
    own.reduce((a, b) => (b.loss > a.loss ? b : a)),
  );
}
