// How long a design carries its critical load, from every start.

import { range, sum } from "../../../basics/numbers.js";
import type { Timeline } from "../../../days/timeline.js";
import { unmetIn } from "../../../model/formulate/outages.js";
import { reservesOf } from "../../../model/read/outage-levels.js";
import type { Plan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import type { InvestmentPeriod } from "../../../scenario/scenario.js";
import type { Solver } from "../../../solver/executors/cached.js";
import {
  ANY_LOSS,
  type IslandedDesign,
  islandedDesignOf,
  type Loss,
  type OutageEvent,
  solveEvents,
  toleranceOf,
} from "../../optimise/outages/events.js";
import { Screening } from "../../optimise/outages/screening.js";

export interface Survival {
  /** On every step of the data. */
  readonly timeline: Timeline;
  /** For each start, the whole steps through which all critical load is served. */
  readonly lasted: readonly number[];
  /** The most steps that were tried. */
  readonly most: number;
  readonly period?: InvestmentPeriod;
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
  const bounds = new SurvivalBounds(
    events,
    length,
    walks.map(({ served }) => served),
    atMost,
  );
  await raiseByWalking(bounds, screen);
  await lowerByRelaxing(bounds, design);
  await closeBySolving(bounds, design);
  return { timeline, lasted: bounds.atLeast, most, period: system.scenario.period };
}

/** For each start, the steps that it is known to last, and those that it cannot outlast. */
class SurvivalBounds {
  constructor(
    private readonly events: readonly OutageEvent[],
    private readonly stepHours: number,
    readonly atLeast: number[],
    readonly atMost: number[],
  ) {}

  /** The starts that might last longer than is known. */
  open(limits: readonly number[] = this.atMost): number[] {
    return range(this.events.length).filter((start) => this.atLeast[start] < limits[start]);
  }

  midway(start: number, limits: readonly number[] = this.atMost): number {
    return Math.ceil((this.atLeast[start] + limits[start]) / 2);
  }

  /** The outages from these starts, each so many steps long. */
  lasting(starts: readonly number[], counts: readonly number[]): OutageEvent[] {
    return starts.map((start, at) => ({ ...this.events[start], hours: counts[at] * this.stepHours }));
  }
}

/** A walk that fails proves nothing, so this bisection keeps its own upper ends. */
async function raiseByWalking(bounds: SurvivalBounds, screen: Screening): Promise<void> {
  const tops = [...bounds.atMost];
  for (let open = bounds.open(tops); open.length > 0; open = bounds.open(tops)) {
    const counts = open.map((start) => bounds.midway(start, tops));
    for (const [at, survives] of (await screen.survivesWithForesight(bounds.lasting(open, counts))).entries())
      if (survives) bounds.atLeast[open[at]] = counts[at];
      else tops[open[at]] = counts[at] - 1;
  }
}

/** The walk is often the best, which a relaxation of one step more shows soonest. */
async function lowerByRelaxing(bounds: SurvivalBounds, design: IslandedDesign): Promise<void> {
  const open = bounds.open();
  const counts = open.map((start) => bounds.atLeast[start] + 1);
  const losses = await solveEvents(
    design,
    bounds.lasting(open, counts),
    (equations) => unmetIn(equations, () => 1),
    { isRelaxed: true, gap: 0, anyOptimum: true },
    (lost) => lost,
  );
  for (const [at, start] of open.entries())
    if (losses[at] > 2 * toleranceOf(design)) bounds.atMost[start] = bounds.atLeast[start];
}

/** The limit is often reached, so it is tried first. Then the range is halved. */
async function closeBySolving(bounds: SurvivalBounds, design: IslandedDesign): Promise<void> {
  const { atLeast, atMost } = bounds;
  for (let isFirst = true, open = bounds.open(); open.length > 0; isFirst = false, open = bounds.open()) {
    const counts = open.map((start) => (isFirst ? atMost[start] : bounds.midway(start)));
    const served = await solveEvents(
      design,
      bounds.lasting(open, counts),
      lateRatherThanEarly,
      { isRelaxed: false, gap: ANY_LOSS },
      (_, own, event) => servedIn(event, own, toleranceOf(design)),
    );
    for (const [at, start] of open.entries()) {
      atLeast[start] = Math.max(atLeast[start], served[at]);
      if (served[at] < counts[at]) atMost[start] = Math.min(counts[at] - 1, atMost[start]);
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
