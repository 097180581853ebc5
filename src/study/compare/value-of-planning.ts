// What a pathway gains by waiting for news of the future, and by looking ahead.

import { showNumber } from "../../basics/numbers.js";
import { objectiveOf } from "../../solver/job.js";
import { weighted } from "../../solver/problem/objectives.js";
import { Case } from "../optimise/case/case.js";
import { absoluteGapOf } from "../optimise/case/gap.js";
import { offerAlike } from "../optimise/futures.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import type { IndicatorValue } from "./indicators.js";

/** By how much a solution's first objective exceeds that of another, unless the gaps leave that open. */
function excessOf(worse: CaseSolution, better: CaseSolution): IndicatorValue {
  const [high, low] = [worse, better].map(({ totals }) => weighted(objectiveOf(worse.request), totals ?? {}));
  const open = absoluteGapOf(worse) + absoluteGapOf(better);
  if (open > 1e-7 * Math.abs(low) && high - low < open)
    return `the gaps leave it open, up to ${showNumber(Math.max(0, high - low) + open)}`;
  return high - low > 1e-7 * Math.abs(low) ? high - low : 0;
}

/** What it would add to the mean over the futures, if the purchases of every period had to be settled now. */
export async function valueOfWaiting(joint: Case, solution: CaseSolution): Promise<IndicatorValue> {
  if (!offerAlike(joint.system)) return "the futures differ in what is on offer later, so no one plan fits them all";
  const committed = new Case({ ...joint.system, commitsAtOnce: true }, joint.context, { ...joint.options, limits: {} });
  const found = await committed.solve({ minimise: solution.request.minimise, limits: solution.request.limits });
  if (found.totals) return excessOf(found, solution);
  return found.status === "infeasible"
    ? "no plan that is settled now serves all the futures"
    : "no plan that is settled now was found";
}

/** What a pathway without foresight costs, against one that is planned as a whole. */
export async function valueOfForesight(myopic: Case, solution: CaseSolution): Promise<IndicatorValue> {
  const planned = new Case(myopic.system, myopic.context, { ...myopic.options, limits: {}, foresight: undefined });
  const found = await planned.solve({ minimise: solution.request.minimise, limits: solution.request.limits });
  return found.totals ? excessOf(solution, found) : "no plan with foresight was found";
}
