// A design that is kept may not be able to keep the limits that it was chosen under. Then it is run as near as it can be.

import { type Limit, weighted } from "../../../solver/problem/objectives.js";
import type { Aim } from "../answer.js";
import type { CaseSolution } from "../methods/method.js";
import type { Case } from "./case.js";

export async function withinOrNearLimits(
  subject: Case,
  aim: Aim,
  starts?: readonly CaseSolution[],
): Promise<CaseSolution> {
  const solution = await subject.solve(aim, starts);
  return solution.status === "infeasible" && aim.limits.length > 0 ? nearLimits(subject, aim) : solution;
}

/** Each limit in turn is relaxed to the least that can be reached under those before it. */
export async function nearLimits(subject: Case, { minimise, limits }: Aim): Promise<CaseSolution> {
  const kept: Limit[] = [];
  let limitsRelaxed = false;
  for (const [index, { on, max }] of limits.entries()) {
    const last = index === limits.length - 1;
    const nearest = await subject.solve({ minimise: [on, ...(last ? minimise : [])], limits: [...kept] });
    if (!nearest.totals) return nearest;
    const [least, rounding] = [nearest.totals, nearest.rounding ?? {}].map((amounts) => weighted(on, amounts));
    limitsRelaxed ||= least > max + 1e-7 * Math.abs(max) + rounding;
    if (last && least >= max) return { ...nearest, limitsRelaxed };
    kept.push({ on, max: Math.max(max, least + 1e-8 * Math.abs(least) + rounding) });
  }
  return { ...(await subject.solve({ minimise, limits: kept })), limitsRelaxed };
}
