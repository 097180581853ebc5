import { candidatesOf } from "../../model/candidates.js";
import { stepModel } from "../../model/stepwise.js";
import type { System } from "../../model/system/system.js";
import type { Means, Method } from "./method.js";

/** Below this many steps, a system with no catalogue is solved whole in no time. */
const MANY_STEPS = 2000;

export function stepByStep(system: System, { solver }: Means): Method | undefined {
  const worthwhile = candidatesOf(system)?.length || system.timeline.steps.length > MANY_STEPS;
  const model = worthwhile ? stepModel(system) : undefined;
  return (
    model && {
      // A limit links the steps.
      solve: (request) => (request.limits.length === 0 ? solver(model.problem, request) : undefined),
      modelOf: () => model,
    }
  );
}
