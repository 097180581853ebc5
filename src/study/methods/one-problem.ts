import type { Model } from "../../model/build.js";
import { buildModel } from "../../model/build.js";
import type { System } from "../../model/system/system.js";
import type { Request } from "../../solver/job.js";
import type { Means, Method } from "./method.js";
import { solveModel } from "./method.js";

export function asOneProblem(system: System, { solver, sketch }: Means): Method {
  let built: Model | undefined;
  const model = () => (built ??= buildModel(system));

  /** On long data a limit is first approached by a price, which a few typical days estimate. */
  const estimatePrices = async (request: Request) => {
    const few = request.limits.length > 0 && !model().problem.integer.includes(1) && sketch?.();
    return few ? (await solver(buildModel(few).problem, { ...request, relaxed: true })).prices : undefined;
  };
  return {
    solve: async (request, starts) =>
      solveModel(system, model(), solver, { ...request, prices: await estimatePrices(request) }, starts),
    planOf: (_, values) => model().planOf(values),
  };
}
