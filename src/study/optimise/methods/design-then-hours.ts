// On/off rules over many steps. The design is settled on relaxations, in which a fraction of a unit may run, and the
// hours in windows. The gap is that between such a schedule, with its sizes chosen anew, and the least of the bounds.

import { buildModel } from "../../../model/model.js";
import { type ModelChoice, modelChoices } from "../../../model/system/model-choices.js";
import { operatedIn, type System, switchesOften } from "../../../model/system/system.js";
import type { CachedSolution, Solver } from "../../../solver/executors/cached.js";
import type { Request } from "../../../solver/job.js";
import { weighted } from "../../../solver/problem/objectives.js";
import { integersOf } from "../../../solver/problem/problem.js";
import { bestChoice } from "./by-candidate.js";
import { type ChoiceEnumeration, type ChoiceSolvers, type Method, type SolverContext, solveModel } from "./method.js";
import { Scheduler, type StepOrder } from "./schedule.js";

/** Unless a gap or a time is stated, a longer schedule is not improved, and a larger problem is not searched whole. */
const MOST_STEPS_TO_IMPROVE = 1000;
const MOST_INTEGERS_TO_SEARCH = 800;
const MOST_ROUNDS = 3;
/** A time limit below about what those rounds take goes to the whole search alone. */
const SECONDS_A_STEP = 0.1;

export function designThenHours(system: System, context: SolverContext): Method | undefined {
  if (!switchesOften(system)) return undefined;
  // With too many choices to list, the relaxation itself chooses.
  return bestChoice(system, eachByWindows(system, modelChoices(system) ?? [new Map()], context), context);
}

export const eachByWindows = (
  system: System,
  choices: readonly ModelChoice[],
  { solver }: SolverContext,
): ChoiceEnumeration => ({
  choices,
  modelOf: (part) => buildModel(system, choices[part]),
  solvers: scheduling(system, choices, solver),
});

function scheduling(system: System, choices: readonly ModelChoice[], solver: Solver): ChoiceSolvers {
  const timeline = stepsInTurn(system);
  const converters = operatedIn(system).flatMap((own) => own.converters);
  const isLong = timeline.steps.length > MOST_STEPS_TO_IMPROVE;
  const memoryHours = Math.max(...converters.map(({ minUp, minDown }) => Math.max(minUp, minDown)));
  const open = (part: number) => {
    const model = buildModel(system, choices[part]);
    return { model, scheduler: new Scheduler(model, timeline, memoryHours, solver) };
  };
  /** For problems in which only the design has integers. */
  const tightly = (request: Request): Request => ({
    ...request,
    floor: undefined,
    heuristicOnly: undefined,
    gap: Math.min(request.gap, 1e-4),
  });

  /** The sizes and all flows, chosen anew for a schedule. */
  const sizedFor = async (scheduler: Scheduler, hours: Float64Array | undefined, request: Request) => {
    const sized =
      hours &&
      (await solver(scheduler.model.withSchedule(hours), { ...tightly(request), proven: 1, seconds: undefined }));
    return sized?.totals && { ...sized, status: "best_found" as const, gap: undefined };
  };
  const scheduled = async (scheduler: Scheduler, guide: CachedSolution, request: Request, round: number) =>
    sizedFor(scheduler, await scheduler.schedule(guide, request, round), request);
  const objectiveOf = ({ minimise }: Request, { totals }: CachedSolution) =>
    totals ? weighted(minimise[0], totals) : Infinity;

  /** A search of all the steps at once. Its prices are those of its schedule, held. */
  const searchFullProblem = async (part: number, request: Request, start?: CachedSolution): Promise<CachedSolution> => {
    const { model, scheduler } = open(part);
    const found = await solveModel(system, model, solver, request, start && [start]);
    if (start && objectiveOf(request, start) < objectiveOf(request, found))
      return { ...start, bound: found.bound, status: request.seconds ? "time_limit" : start.status };
    const held = request.minimise.length === 1 ? await sizedFor(scheduler, found.values, request) : undefined;
    const isAsGood =
      held && objectiveOf(request, held) <= objectiveOf(request, found) + 1e-9 * Math.abs(objectiveOf(request, found));
    return isAsGood ? { ...held, status: found.status, gap: found.gap, bound: found.bound } : found;
  };

  return {
    atOnce: isLong ? 1 : 2,
    isSlow: isLong,
    bound: (part, request) => solver(open(part).scheduler.model.withSchedule(), tightly(request)),

    async solve(part, request) {
      const { scheduler } = open(part);
      const relaxed = await solver(scheduler.model.withSchedule(), tightly(request));
      if (relaxed.status === "infeasible" || relaxed.status === "no_solution") return relaxed;
      const found = await scheduled(scheduler, relaxed, request, 0);
      if (found) return { ...found, bound: relaxed.bound };
      if (request.heuristicOnly) return { ...relaxed, status: "no_solution", values: undefined, totals: undefined };
      return searchFullProblem(part, request);
    },

    async prove(part, request, known, { isLeader, isProven }) {
      const isInsisted = request.nodes === undefined;
      if (request.heuristicOnly || (isLong && !isInsisted)) return undefined;
      const { model, scheduler } = open(part);

      const isSmall = integersOf(model.problem).length <= MOST_INTEGERS_TO_SEARCH;
      let best = known;
      // No clock decides this, or a stage that asks again would find another design.
      const hasTime = (request.seconds ?? Infinity) >= SECONDS_A_STEP * timeline.steps.length;
      const rounds = isLeader && !isSmall && hasTime ? (isInsisted ? MOST_ROUNDS : 1) : 0;
      for (let round = 1; round <= rounds; round++) {
        const next = await scheduled(scheduler, best, request, round);
        if (!next || objectiveOf(request, next) >= objectiveOf(request, best)) break;
        best = { ...next, bound: known.bound };
        if (isProven(best)) return best;
      }
      return isInsisted || isSmall ? searchFullProblem(part, { ...request, floor: known.bound }, best) : best;
    },
  };
}

/** The steps of all futures and periods, one after another. */
function stepsInTurn(system: System): StepOrder {
  if (!system.futures && !system.pathway) return system.timeline;
  let index = 0;
  const periods = operatedIn(system)
    .flatMap((own) => own.timeline.periods)
    .map(({ day, steps }) => ({ day, steps: steps.map((step) => ({ ...step, index: index++ })) }));
  return { typical: system.timeline.typical, periods, steps: periods.flatMap(({ steps }) => steps) };
}
