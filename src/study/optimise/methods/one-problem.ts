import type { Model } from "../../../model/model.js";
import { buildModel } from "../../../model/model.js";
import type { System } from "../../../model/system/system.js";
import type { Method, SolverContext } from "./method.js";
import { minimising, solveModel } from "./method.js";

export function asOneProblem(system: System, context: SolverContext): Method {
  let built: Model | undefined;
  const model = () => (built ??= buildModel(system));

  return {
    solve: (request, starts, shortcuts) =>
      minimising(context, request, (tell) =>
        solveModel(system, model(), context.solver, { ...request, ...shortcuts }, starts, tell),
      ),
    modelOf: model,
  };
}
