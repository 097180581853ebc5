import type { StepModel } from "../../../model/formulate/stepwise.js";
import { stepModel } from "../../../model/formulate/stepwise.js";
import { candidatesOf } from "../../../model/system/candidates.js";
import { oneOrNone } from "../../../model/system/model-choices.js";
import type { System } from "../../../model/system/system.js";
import type { Solver } from "../../../solver/executors/cached.js";
import type { ChoiceEnumeration, ChoiceSolvers, Method, SolverContext } from "./method.js";

/** Below this many steps, a system with no catalogue is solved whole in no time. */
const MANY_STEPS = 2000;

export function stepByStep(system: System, { solver }: SolverContext): Method | undefined {
  const worthwhile = candidatesOf(system)?.length || system.timeline.steps.length > MANY_STEPS;
  const model = worthwhile ? stepModel(system) : undefined;
  return (
    model && {
      // A limit links the steps.
      solve: (request) => (request.limits.length === 0 ? solver(model.problem, request) : undefined),
      modelOf: () => model,
      enumeration: (request) => (request.limits.length === 0 ? eachCandidate(system, model, solver) : undefined),
    }
  );
}

/** One solve has the optimum of every candidate. Only those that are to be shown in full are solved again, alone. */
function eachCandidate(system: System, model: StepModel, solver: Solver): ChoiceEnumeration | undefined {
  const candidates = candidatesOf(system);
  const { problem } = model;
  if (!candidates || candidates.length + 1 !== problem.candidates.length) return undefined;
  const solvers: ChoiceSolvers = {
    atOnce: 1,
    async bound(part, request) {
      const { status, byCandidate } = await solver(problem, request);
      return { status, bound: byCandidate?.[part] };
    },
    async solve(part, request) {
      const alone = await solver({ ...problem, candidates: [problem.candidates[part]] }, request);
      return { ...alone, values: alone.values?.with(0, part) };
    },
  };
  return {
    choices: oneOrNone(system.converters.map(({ asset }) => asset).filter((asset) => candidates.includes(asset))),
    solvers,
    modelOf: () => model,
  };
}
