// Where a design leaves demand unmet, and which days to add for it.

import { groupBy } from "../../../basics/memo.js";
import { sum } from "../../../basics/numbers.js";
import { dayOfItsOwn } from "../../../days/cluster.js";
import type { DayGrid, Days } from "../../../days/days.js";
import type { Step } from "../../../days/timeline.js";
import type { Flow } from "../../../model/system/flows.js";
import { magnitudeOf } from "../../../model/system/magnitude.js";
import type { CostedPlan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";

export interface Shortfall {
  /** In a pathway, that of its period. */
  readonly system: System;
  readonly flow: Flow;
  readonly step: Step;
  readonly kw: number;
}

export function shortfallsOf({ system, plan, periods }: CostedPlan): Shortfall[] {
  if (periods) return periods.flatMap(shortfallsOf);
  const unmet = system.demands.flatMap((demand) => demand.unmet ?? []);
  const least = 1e-7 * magnitudeOf(system);
  return system.timeline.steps.flatMap((step) =>
    unmet.flatMap((flow) =>
      plan.flows[flow.id][step.index] > least ? [{ system, flow, step, kw: plan.flows[flow.id][step.index] }] : [],
    ),
  );
}

const DAYS_ADDED_AT_ONCE = 3;

/** Gives the worst failing days a typical day each. Nothing, if all of them have one already. */
export function withFailingDays(grid: DayGrid, days: Days, shortfalls: readonly Shortfall[]): Days | undefined {
  const alone = new Set(
    days.typical.flatMap(({ members, real }) =>
      members.length === 1 && (real ?? members[0]) === members[0] ? members : [],
    ),
  );
  const byDay = [...groupBy(shortfalls, ({ step }) => grid.dayOf(step.index % grid.calendar.count))].filter(
    ([day]) => !alone.has(day),
  );
  const worst = byDay
    .map(([day, own]) => ({ day, kw: sum(own.map(({ kw }) => kw)) }))
    .sort((a, b) => b.kw - a.kw || a.day - b.day);
  const added = worst.slice(0, DAYS_ADDED_AT_ONCE).map(({ day }) => day);
  if (added.length === 0) return undefined;
  const rest = days.typical.map((day) => ({
    ...day,
    members: day.members.filter((member) => !added.includes(member)),
  }));
  return {
    ...days,
    typical: [...rest.filter(({ members }) => members.length > 0), ...added.map((day) => dayOfItsOwn(grid, day))],
  };
}
