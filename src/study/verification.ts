import { groupBy } from "../config/memo.js";
import { showNumber, sum } from "../config/numbers.js";
import { sortedEntries } from "../config/tree.js";
import { dayOfItsOwn } from "../days/cluster.js";
import type { DayGrid, Days } from "../days/days.js";
import type { Step } from "../days/timeline.js";
import { type Flow, LOSS_OF_SUPPLY, type System } from "../model/system.js";
import { gapOf } from "../solver/gap.js";
import type { Limit, Request, Weights } from "../solver/job.js";
import type { Solver } from "../solver/solver.js";
import { Case, type Outcome } from "./case.js";
import { needsWindows, operateInWindows, type Windowed } from "./rolling.js";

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
  expect(count: number): void;
}

/** Runs a design for its own objective: within its limits if it can, else without them, else leaving the least unmet. */
export async function operateDesign({ systemOf, solver, expect }: Operating, request: Request): Promise<Operation> {
  const { minimise, limits, gap, seconds } = request;
  const leastUnmet = [{ [LOSS_OF_SUPPLY]: 1 }, ...minimise];
  const allowsUnmet = limits.some(({ on }) => LOSS_OF_SUPPLY in on);
  if (needsWindows(systemOf(false))) {
    const least = { minimise: leastUnmet, proven: 2, limits: [], gap, seconds };
    return judged(await operateInWindows(systemOf(true), solver, least, expect), request);
  }

  const attempts = [
    { mayFallShort: allowsUnmet, minimise, limits },
    ...(limits.length > 0 ? [{ mayFallShort: false, minimise, limits: [] }] : []),
    { mayFallShort: true, minimise: leastUnmet, limits: [] },
  ];
  for (const [index, { mayFallShort, ...aim }] of attempts.entries()) {
    const subject = new Case(systemOf(mayFallShort), solver, { gap, seconds, limits: {} });
    expect(1);
    const solved = await subject.solve(aim);
    if (solved.status === "infeasible" && index < attempts.length - 1) continue;
    return {
      status: solved.status,
      gap: solved.gap,
      outcome: await subject.outcome(solved),
      notes: solved.status === "optimal" ? [] : [await subject.explain(solved)],
    };
  }
  return { status: "infeasible", notes: [] };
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
  const gap = unavoidable
    ? gapOf({ objective: weighted(minimise[0], outcome.totals), bound: weighted(minimise[0], ideal) })
    : undefined;
  if (gap !== undefined && gap <= allowed && limits.length === 0) return { status: "optimal", gap, outcome, notes: [] };
  const room = gap === undefined || gap === Infinity ? "" : `, by at most ${showNumber(100 * gap)} %`;
  const notes = [
    `It was run in overlapping windows${limits.length > 0 ? ", which the limits do not steer" : ""}, so better operation may exist${room}.`,
    ...(unmet > 0 && !unavoidable ? ["Better operation may also leave less unmet."] : []),
  ];
  return { status: "best_found", gap, outcome, notes };
}

const weighted = (weights: Weights, totals: Readonly<Record<string, number>>) =>
  sum(sortedEntries(weights).map(([metric, weight]) => weight * (totals[metric] ?? 0)));

export function brokenLimits(
  { totals }: Outcome,
  limits: readonly Limit[],
): { name: string; value: number; max: number }[] {
  const reached = limits.map(({ on, max }) => ({
    name: Object.keys(on).join(" + "),
    max,
    value: weighted(on, totals),
  }));
  return reached.filter(({ value, max }) => value > max + 1e-6 * Math.abs(max) + 1e-9);
}

export interface Shortfall {
  readonly flow: Flow;
  readonly step: Step;
  readonly kw: number;
}

export function shortfallsOf({ system, plan }: Outcome): Shortfall[] {
  const unmet = system.demands.flatMap((demand) => demand.unmet ?? []);
  return system.timeline.steps.flatMap((step) =>
    unmet.flatMap((flow) =>
      plan.flows[flow.id][step.index] > 1e-5 ? [{ flow, step, kw: plan.flows[flow.id][step.index] }] : [],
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
