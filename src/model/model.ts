// The one model: its components, put through each of its jobs.

import type { Step, Timeline } from "../days/timeline.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Request, Solution } from "../solver/job.js";
import type { Names } from "../solver/problem/explicit.js";
import type { Problem } from "../solver/problem/problem.js";
import { auditPlan, type Claims } from "./audit/audit.js";
import { COMPONENTS } from "./components/index.js";
import { describe } from "./describe/describe.js";
import type { Equations } from "./formulate/equations.js";
import { emptyAtTheEnd, formulate, stepsOfColumns } from "./formulate/formulate.js";
import { namesOf } from "./formulate/names.js";
import { rescheduled, withSchedule } from "./formulate/schedule.js";
import { pricesOf } from "./read/marginal-prices.js";
import { readPlan } from "./read/plan.js";
import type { Flow } from "./system/flows.js";
import type { ModelChoice } from "./system/model-choices.js";
import { ofPeriod, pathwayPlanOf } from "./system/pathway.js";
import type { Plan, Prices, Schedule } from "./system/plan.js";
import type { System, SystemOptions } from "./system/system.js";

export const describeSystem = (scenario: Scenario, timeline: Timeline, terms?: SystemOptions): System =>
  describe(COMPONENTS, scenario, timeline, terms);

export const audit = (system: System, plan: Plan, claims: Claims): void => auditPlan(COMPONENTS, system, plan, claims);

/** A system as a problem, with the ways to read its solutions. */
export interface Model {
  readonly problem: Problem;
  /** Among several futures, that of one. */
  planOf(values: Float64Array, future?: number): Plan;
  /** The rows after so many only tighten the relaxation. They would take a share of the balances' duals. */
  readonly ownRows: number;
  pricesOf(request: Request, solution: Solution): Prices | undefined;
  /** The problem with the integers of the steps free to be fractions, or else held at these values. */
  withSchedule(values?: Float64Array): Problem;
  /** These values with another plan's schedule, for the units that both have. Nothing, if that changes none. */
  rescheduled(values: Float64Array, other: Schedule): Float64Array | undefined;
  /** The flow that a column belongs to. */
  flowOf(column: number): Flow | undefined;
  /** Each column's step; −1 for one that has none. The steps of each future and period follow those of the one before. */
  stepsOfColumns(): Int32Array;
  names(): Names;
  /** For stores of fixed size that end where they began: the column of that level, and the least that it may be. */
  emptyAtTheEnd(): [number, number][];
  /** The column of each store's level at the end of a step. */
  levelsAfter(step: Step): number[];
}

export function buildModel(system: System, choice: ModelChoice = new Map()): Model {
  const { problem, all, ownRows } = formulate(COMPONENTS, system, choice);
  const [first] = all;
  const ofFuture = (index: number) => all.filter(({ shared }) => (shared.future?.index ?? 0) === index);
  const uses = (equations: Equations, flow: Flow, column: number) =>
    equations.flows.has(flow) &&
    equations.steps.some((step) => equations.power([flow], step).some(([own]) => own === column));
  const withEvents = all.flatMap((equations) => [equations, ...equations.events.map((event) => event.equations)]);
  return {
    problem,
    ownRows,
    planOf(values, future = 0) {
      const plans = ofFuture(future).map((equations) => readPlan(equations, values));
      return system.pathway ? pathwayPlanOf(plans) : plans[0];
    },
    pricesOf(request, solution) {
      if (solution.duals?.rows.length !== ownRows || system.futures) return undefined;
      const periods = all.flatMap((equations) => pricesOf(equations, problem, request, solution) ?? []);
      return system.pathway && periods.length > 0 ? { ...periods[0], periods } : periods[0];
    },
    withSchedule: (values) => withSchedule(problem, stepsOfColumns(all, problem), ownRows, values),
    rescheduled(values, other) {
      const changed = ofFuture(0).reduce(
        (own, equations, period) =>
          rescheduled(equations, own, system.pathway ? ofPeriod(other, period) : other) ?? own,
        values,
      );
      return changed === values ? undefined : changed;
    },
    flowOf: (column) => withEvents.flatMap((each) => each.system.flows.filter((flow) => uses(each, flow, column)))[0],
    stepsOfColumns: () => stepsOfColumns(all, problem),
    names: () => namesOf(all, problem, stepsOfColumns(all, problem)),
    emptyAtTheEnd: () => emptyAtTheEnd(first),
    levelsAfter: (step) => [...first.levels.values()].map(({ after }) => after(step)[0][0]),
  };
}
