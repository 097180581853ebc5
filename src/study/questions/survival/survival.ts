// How long a design carries its critical load, from every start.

import { range, sum } from "../../../basics/numbers.js";
import type { Timeline } from "../../../days/timeline.js";
import { unmetIn } from "../../../model/formulate/outages.js";
import { reservesOf } from "../../../model/read/outage-levels.js";
import type { Plan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import type { Solver } from "../../../solver/executors/cached.js";
import type { Loss } from "../../optimise/outages/events.js";
import { ANY_LOSS, islandedDesignOf, solveEvents, toleranceOf } from "../../optimise/outages/events.js";
import { Screening } from "../../optimise/outages/screening.js";

export interface Survival {
  /** On every step of the data. */
  readonly timeline: Timeline;
  /** For each start, the whole steps through which all critical load is served. */
  readonly lasted: readonly number[];
  /** The most steps that were tried. */
  readonly most: number;
}

/** It is run with foresight of the outage, from the levels that its ordinary operation has left. */
export async function survivalOf(
  system: System,
  plan: Pick<Plan, "sizes" | "levels">,
  without: readonly string[],
  upTo: number,
  solver: Solver,
): Promise<Survival> {
  const design = islandedDesignOf(system, plan.sizes, { without }, solver);
  const { timeline } = design.island.system;
  const length = timeline.steps[0].hours;
  const most = Math.floor(upTo / length + 1e-9);
  const events = timeline.steps.map(({ index }) => ({
    start: index,
    hours: most * length,
    reserves: reservesOf(system, plan, index),
  }));
  const screen = new Screening(design);
  const [walks, atMost] = await Promise.all([screen.walks(events, false), screen.limits(events)]);
  const atLeast = walks.map(({ served }) => served);

  const lasting = (starts: readonly number[], counts: readonly number[]) =>
    starts.map((start, at) => ({ ...events[start], hours: counts[at] * length }));
  const openBelow = (limits: readonly number[]) =>
    range(events.length).filter((start) => atLeast[start] < limits[start]);

  // A walk that fails proves nothing, so this search keeps its own upper ends.
  for (let tops = [...atMost], open = openBelow(tops); open.length > 0; open = openBelow(tops)) {
    const counts = open.map((start) => Math.ceil((atLeast[start] + tops[start]) / 2));
    for (const [at, survives] of (await screen.survivesWithForesight(lasting(open, counts))).entries())
      if (survives) atLeast[open[at]] = counts[at];
      else tops[open[at]] = counts[at] - 1;
  }

  // The walk is often the best, which a relaxation shows soonest.
  const unproven = openBelow(atMost);
  const oneMore = lasting(
    unproven,
    unproven.map((start) => atLeast[start] + 1),
  );
  const options = { isRelaxed: true, gap: 0, anyOptimum: true };
  for (const [at, lost] of (
    await solveEvents(
      design,
      oneMore,
      (equations) => unmetIn(equations, () => 1),
      options,
      (own) => own,
    )
  ).entries())
    if (lost > 2 * toleranceOf(design)) atMost[unproven[at]] = atLeast[unproven[at]];

  // Otherwise the limit is often reached, so it is tried first. Then the range is halved.
  for (let isFirst = true; ; isFirst = false) {
    const open = openBelow(atMost);
    if (open.length === 0) return { timeline, lasted: atLeast, most };
    const counts = open.map((start) => (isFirst ? atMost[start] : Math.ceil((atLeast[start] + atMost[start]) / 2)));
    const results = await solveEvents(
      design,
      lasting(open, counts),
      lateRatherThanEarly,
      { isRelaxed: false, gap: ANY_LOSS },
      (_, own, event) => servedIn(event, own, toleranceOf(design)),
    );
    for (const [at, start] of open.entries()) {
      atLeast[start] = Math.max(atLeast[start], results[at]);
      if (results[at] < counts[at]) atMost[start] = Math.min(counts[at] - 1, atMost[start]);
    }
  }
}

/** What must be shed is shed late if it can be, so that an event that fails still shows how far it gets. */
const lateRatherThanEarly: Loss = (equations) =>
  unmetIn(equations, (_, { index }) => 2 - index / equations.steps.length);

function servedIn({ demands, timeline }: System, { flows }: Plan, tolerance: number): number {
  let unmet = 0;
  const failing = timeline.steps.findIndex(({ index, hours }) => {
    unmet += hours * sum(demands.map((demand) => (demand.unmet ? flows[demand.unmet.id][index] : 0)));
    return unmet > tolerance;
  });
  return failing < 0 ? timeline.steps.length : failing;
}
