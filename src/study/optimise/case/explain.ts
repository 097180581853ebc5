// Says why a solve stopped short of a proof.

import { showNumber } from "../../../basics/numbers.js";
import type { Solution } from "../../../solver/job.js";
import type { SolveOptions } from "./options.js";

/** Nothing for a status that takes a diagnosis. */
export function whyUnproven({ status, gap = 0 }: Solution, options: SolveOptions): string | undefined {
  const distance = `${gap < Infinity ? `at most ${showNumber(100 * gap)} %` : "at an unknown distance"} from the optimum`;
  if (status === "time_limit") return `The time limit stopped the solver, ${distance}.`;
  const more = options.nodeLimit
    ? "To prove more, raise node_limit."
    : `To prove more, give the stage a gap, such as gap: ${options.gap}, or a time_limit.`;
  if (status === "best_found" && options.nodes)
    return gap > options.gap
      ? `The search ended after its fixed amount of work, ${distance}. ${more}`
      : `The search ended after its fixed amount of work, before it had proven the best of the ties. ${more}`;
  if (status === "no_solution" && options.nodes)
    return `The search ended after its fixed amount of work, before any solution was found. ${more}`;
  if (status === "best_found")
    return `The solver's rounding kept it from proving this solution, which is ${distance}. Lower any max that is far above what is needed.`;
  if (status === "no_solution")
    return "The time limit passed before any solution was found. Raise time_limit, or use fewer steps.";
  return undefined;
}
