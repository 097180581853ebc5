import { groupBy } from "../../basics/memo.js";
import { showNumber, sum } from "../../basics/numbers.js";
import { dayOfItsOwn } from "../../days/cluster.js";
import type { DayGrid, Days } from "../../days/days.js";
import type { Step } from "../../days/timeline.js";
import { magnitudeOf, roundingOf } from "../../model/system/magnitude.js";
import { type Flow, LOSS_OF_SUPPLY, type System } from "../../model/system/system.js";
import type { Solver } from "../../solver/executors/cached.js";
import { type Limit, type Request, weighted } from "../../solver/job.js";
import { gapOf, statusOf } from "../../solver/methods/proof.js";
import { Case, type Outcome } from "../case/case.js";
import { nearLimits, withinOrNearLimits } from "../case/easing.js";
import { type Indices, withIndices } from "../case/indices.js";
import { needsWindows, operateInWindows, type Windowed } from "./windows.js";

export interface Operation {
  readonly status: string;
  readonly gap?: number;
  readonly outcome?: Outcome;
  readonly notes: readonly string[];
}

export interface Operating {
  /** The design on all the data. */
  systemOf(mayFallShort: boolean): System;
  readonly solver: Solver;
  readonly indices: Indices;
  expect(count: number): void;
}

/** Runs a design for its own objective: within its limits if it can, and else as near to them as it can be. */
export async function operateDesign(operating: Operating, request: Request): Promise<Operation> {
  const { systemOf, solver, indices, expect } = operating;
  const { minimise, limits, gap, seconds } = request;
  if (needsWindows(systemOf(false))) {
    const least = { minimise: [{ [LOSS_OF_SUPPLY]: 1 }, ...minimise], proven: 2, limits: [], gap, seconds };
    const { outcome, ...rest } = judged(await operateInWindows(systemOf(true), solver, least, expect), request);
    return { ...rest, outcome: outcome && { ...outcome, totals: withIndices(outcome.totals, await indices.known()) } };
  }

  const caseOf = (mayFallShort: boolean) =>
    new Case(systemOf(mayFallShort), solver, { gap, seconds, limits: {} }, { indices });
  const isOnUnmet = ({ on }: Limit) => LOSS_OF_SUPPLY in on;
  const [unmet, others] = [limits.filter(isOnUnmet), limits.filter((limit) => !isOnUnmet(limit))];
  expect(1);
  let subject = caseOf(unmet.length > 0);
  let solved = await withinOrNearLimits(subject, { minimise, limits: [...unmet, ...others] });
  if (solved.status === "infeasible") {
    subject = caseOf(true);
    solved = await nearLimits(subject, { minimise, limits: [{ on: { [LOSS_OF_SUPPLY]: 1 }, max: 0 }, ...others] });
  }
  return {
    status: solved.status,
    gap: solved.gap,
    outcome: await subject.outcome(solved),
    notes: solved.status === "optimal" ? [] : [await subject.explain(solved)],
  };
}

/** Windows can miss better operation. The ideal says by how much at most, and whether a shortfall is the design's own. */
function judged(windowed: Windowed | undefined, { minimise, limits, gap: allowed }: Request): Operation {
  if (!windowed) {
    const remedy = "Let surpluses be dumped, loosen level.end, or raise time_limit.";
    return { status: "no_solution", notes: [`It was run in overlapping windows, and one had no solution. ${remedy}`] };
  }
  const { outcome, ideal } = windowed;
  const unmet = outcome.totals[LOSS_OF_SUPPLY];
  const unavoidable = ideal !== undefined && unmet <= ideal[LOSS_OF_SUPPLY] * (1 + 1e-6) + 1e-10;
  const standing = {
    objective: weighted(minimise[0], outcome.totals),
    bound: unavoidable ? weighted(minimise[0], ideal) : -Infinity,
    rounding: weighted(minimise[0], roundingOf(outcome.system)),
  };
  const gap = unavoidable ? gapOf(standing) : undefined;
  if (statusOf(standing, allowed) === "optimal" && limits.length === 0)
    return { status: "optimal", gap, outcome, notes: [] };
  const room = gap === undefined || gap === Infinity ? "" : `, by at most ${showNumber(100 * gap)} %`;
  const notes = [
    `It was run in overlapping windows${limits.length > 0 ? ", which the limits do not steer" : ""}, so better operation may exist${room}.`,
    ...(unmet > 0 && !unavoidable ? ["Better operation may also leave less unmet."] : []),
  ];
  return { status: "best_found", gap, outcome, notes };
}

export function brokenLimits(
  { totals, system }: Outcome,
  limits: readonly Limit[],
): { name: string; value: number; max: number }[] {
  const reached = limits.map(({ on, max }) => ({
    name: Object.keys(on).join(" + "),
    max,
    value: weighted(on, totals),
    rounding: weighted(on, roundingOf(system)),
  }));
  return reached.filter(({ value, max, rounding }) => value > max + 1e-6 * Math.abs(max) + rounding);
}

export interface Shortfall {
  readonly flow: Flow;
  readonly step: Step;
  readonly kw: number;
}

export function shortfallsOf({ system, plan }: Outcome): Shortfall[] {
  const unmet = system.demands.flatMap((demand) => demand.unmet ?? []);
  const least = 1e-7 * magnitudeOf(system);
  return system.timeline.steps.flatMap((step) =>
    unmet.flatMap((flow) =>
      plan.flows[flow.id][step.index] > least ? [{ flow, step, kw: plan.flows[flow.id][step.index] }] : [],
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
