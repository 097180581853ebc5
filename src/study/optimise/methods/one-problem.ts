import type { Model } from "../../../model/model.js";
import { buildModel } from "../../../model/model.js";
import type { System } from "../../../model/system/system.js";
import type { Method, SolverContext } from "./method.js";
import { solveModel } from "./method.js";

export function asOneProblem(system: System, { solver }: SolverContext): Method {
  let built: Model | undefined;
  const model = () => (built ??= buildModel(system));

  return {
    solve: (request, starts, ceiling) => solveModel(system, model(), solver, { ...request, ceiling }, starts),
    modelOf: model,
  };
}
