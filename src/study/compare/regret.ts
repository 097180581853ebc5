// What it would have saved to know a future beforehand.

import type { CostedPlan } from "../../model/system/plan.js";
import { objectiveOf } from "../../solver/job.js";
import { weighted } from "../../solver/problem/objectives.js";
import type { StudyContext } from "../context.js";
import { Case } from "../optimise/case/case.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import type { CaseAnswer } from "./case-answer.js";

/** For each point of a future's answer: its first objective, less that of the design made for this future alone. */
export async function regretsOf(
  context: StudyContext,
  { subject, answer }: CaseAnswer,
): Promise<Map<CaseSolution, number | undefined>> {
  const alone = new Case(subject.system, context, { ...subject.options, limits: {} }, subject.indices);

  const regrets = answer.points.map(async (solution) => {
    const { minimise, limits } = subject.requestAlone(solution);
    const [own, best] = await Promise.all([
      subject.costed(solution),
      solution.totals && alone.solve({ minimise, limits }),
    ]);
    const weights = objectiveOf(subject.requestAlone(solution));
    const least = best && (await alone.costed(best));
    const reached = (costed?: CostedPlan) => weighted(weights, { ...costed?.totals, ...costed?.sideTotals });
    const regret = own && least && reached(own) - reached(least);
    return [solution, regret === undefined ? undefined : regret > 1e-7 * Math.abs(reached(own)) ? regret : 0] as const;
  });
  return new Map(await Promise.all(regrets));
}
