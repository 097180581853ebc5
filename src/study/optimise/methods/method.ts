import type { Model } from "../../../model/model.js";
import { SOUGHT_SIZE } from "../../../model/system/charges.js";
import type { ModelChoice } from "../../../model/system/model-choices.js";
import type { Schedule } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import { faultAt, sectionOf } from "../../../scenario/scenario.js";
import type { CachedSolution, Solver } from "../../../solver/executors/cached.js";
import type { Request, Solution, Standing } from "../../../solver/job.js";
import { objectiveOf } from "../../../solver/job.js";
import type { Progress } from "../../progress.js";
import { NO_PROGRESS, withoutStanding } from "../../progress.js";
import type { SolutionSummary } from "../answer.js";

/** A solution of a case, with what was asked and how to read it. */
export interface CaseSolution extends CachedSolution {
  readonly request: Request;
  /** The name of the method that gave it. */
  readonly method: string;
  /** Which of the method's problems its values belong to, where it has several. */
  readonly part?: number;
  /** Where outages start at any step: the system with the starts that had to be added, and the method that solved that. */
  readonly tested?: { readonly of: System; readonly system: System; readonly method: string };
  /** Whether it was asked for limits that it could only come near. */
  readonly limitsRelaxed?: boolean;
  readonly rounding?: SolutionSummary["rounding"];
}

export type SolutionReader = Pick<Model, "planOf"> & Partial<Pick<Model, "pricesOf" | "rescheduled" | "withSchedule">>;

/** What the search over all choices can tell the search in one. */
interface ProofContext {
  readonly isLeader: boolean;

  isProven(solution: CachedSolution): boolean;
}

export interface ChoiceSolvers {
  /** A fixed number, so that which choices get skipped never depends on the machine. */
  readonly atOnce: number;
  /** Whether a choice is too much work to solve only to show it. */
  readonly isSlow?: boolean;
  bound(part: number, request: Request): Promise<Pick<Solution, "status" | "bound">>;
  /** With a gap, it has proven that much itself. Without one, it is only a good solution and a bound. */
  solve(part: number, request: Request): Promise<CachedSolution>;
  /** Searches on from such a solution; nothing, if that is more work than was asked for. */
  prove?(
    part: number,
    request: Request,
    known: CachedSolution,
    search: ProofContext,
  ): Promise<CachedSolution | undefined>;
}

/** Some choices of models, each a `part` by its index. The first buys the least. */
export interface ChoiceEnumeration {
  readonly choices: readonly ModelChoice[];
  readonly solvers: ChoiceSolvers;
  modelOf(part: number): SolutionReader;
}

/** What can save work, and what a method is free to ignore. */
export type Shortcuts = Pick<Request, "ceiling" | "keepsBasis">;

/** One way of solving one system. */
export interface Method {
  /** Nothing, if it cannot take this request. `starts` are its own solutions of similar cases. */
  solve(
    request: Request,
    starts: readonly CaseSolution[],
    shortcuts?: Shortcuts,
  ): Promise<Omit<CaseSolution, "method" | "request">> | undefined;
  /** The model that a solution's values belong to. */
  modelOf(solution: CaseSolution): SolutionReader;
  /** Its own way to try another plan's schedule, where a solution is not that of one model. */
  reschedule?(solution: CaseSolution, other: Schedule, request: Request): Promise<CachedSolution | undefined>;
  /** How it solves each choice of models by itself, if it can. */
  enumeration?(request: Request): ChoiceEnumeration | undefined;
}

/** The ways to solve a system that a method has made from its own. */
export interface InnerMethods {
  solve(request: Request): Promise<CaseSolution>;
  modelOf(solution: CaseSolution): SolutionReader | undefined;
  /** The solution with another plan's on/off schedule in place of its own; nothing, unless that is better. */
  reschedule(solution: CaseSolution, other: Schedule, request: Request): Promise<CachedSolution | undefined>;
}

export interface SolverContext {
  readonly solver: Solver;
  readonly progress?: Progress;
}

/** Shows a solve, by what it minimises, for as long as it runs. */
export function minimising<T>(
  { progress = NO_PROGRESS }: SolverContext,
  request: Request,
  work: (tell: (standing: Standing) => void) => Promise<T>,
): Promise<T> {
  const weights = objectiveOf(request);
  const names = Object.keys(weights).join(" + ");
  const isPlain = !(SOUGHT_SIZE in weights) && Object.values(weights).every((weight) => weight > 0);
  // The figures of any other would have the wrong sign.
  if (isPlain) return progress.doing(`minimising ${names}`, work);
  return withoutStanding(progress).doing(
    SOUGHT_SIZE in weights ? "seeking a size's range" : `maximising ${names}`,
    work,
  );
}

/** Solves a model, and names the component that needs a `max` if its either-or rules cannot be kept without one. */
export async function solveModel(
  { scenario }: System,
  model: Model,
  solver: Solver,
  request: Request,
  starts?: readonly CachedSolution[],
  tell?: (standing: Standing) => void,
): Promise<CachedSolution> {
  const solution = await solver(model.problem, request, starts, tell);
  if (!solution.unlimited) return solution;
  const flow = solution.unlimited.map((column) => model.flowOf(column)).find(Boolean);
  throw faultAt(
    scenario,
    flow ? [sectionOf(scenario.value, flow.component) ?? "", flow.component] : [],
    'would gain from doing two things at once that exclude each other, and nothing limits its power. Give it a "max" that it will not reach.',
  );
}
