// At most one unit is chosen from several: one problem for each candidate, and one for none.

import { buildModel } from "../../../model/model.js";
import { candidatesOf } from "../../../model/system/candidates.js";
import type { ModelChoice } from "../../../model/system/model-choices.js";
import { oneOrNone } from "../../../model/system/model-choices.js";
import type { System } from "../../../model/system/system.js";
import type { Request } from "../../../solver/job.js";
import { ChoiceSearch } from "./choice-search.js";
import type { ChoiceEnumeration, Method, SolverContext } from "./method.js";
import { minimising, solveModel } from "./method.js";

/** Each choice as one problem. Models are built when needed and not kept, since there can be many. */
export function eachAsOneProblem(
  system: System,
  choices: readonly ModelChoice[],
  { solver }: SolverContext,
): ChoiceEnumeration {
  const modelOf = (part: number) => buildModel(system, choices[part]);
  const solve = (part: number, request: Request) => solveModel(system, modelOf(part), solver, request);
  const bound = (part: number, request: Request) =>
    solve(part, { ...request, minimise: request.minimise.slice(0, 1), relaxed: true });
  return { choices, modelOf, solvers: { atOnce: 2, bound, solve } };
}

/** The method that takes the best of some choices. */
export const bestChoice = (system: System, enumeration: ChoiceEnumeration, context: SolverContext): Method => ({
  solve: (request) =>
    minimising(context, request, (tell) =>
      new ChoiceSearch(system, enumeration.choices.length, request, enumeration.solvers, tell).run(),
    ),
  modelOf: ({ part = 0 }) => enumeration.modelOf(part),
  enumeration: () => enumeration,
});

export function byCandidate(system: System, context: SolverContext): Method | undefined {
  const candidates = candidatesOf(system) ?? [];
  return candidates.length < 2
    ? undefined
    : bestChoice(system, eachAsOneProblem(system, oneOrNone(candidates), context), context);
}
