import { describeSystem } from "../../../model/model.js";
import { periodsOf } from "../../../model/system/pathway.js";
import type { Plan } from "../../../model/system/plan.js";
import { operatedIn, type System } from "../../../model/system/system.js";
import type { StudyContext } from "../../context.js";
import { requestedSolutions } from "../points.js";
import { answerCase, type CaseQuestion } from "../solve-case.js";

/** A point's plan; in a pathway, that of each period. */
export interface PointPlans {
  readonly point: number;
  readonly periods: readonly { readonly system: System; readonly plan: Pick<Plan, "sizes" | "levels"> }[];
}

/** The plans that a question leads to, each with its design held, on the steps that it was run on. */
export async function plansAsked(context: StudyContext, asked: CaseQuestion): Promise<PointPlans[]> {
  const { subject, answer } = await answerCase(context, asked);
  const { scenario, timeline } = subject.system;
  const onAllSteps = timeline.typical
    ? operatedIn(describeSystem(scenario, context.data.timeline(scenario, undefined)))
    : [];
  const plans = requestedSolutions(answer).map(async ({ solution, number }) => {
    const costed = await subject.costed(solution);
    const periods = (costed ? periodsOf(costed) : []).map(({ system, plan }, index) => ({
      system: { ...system, onAllSteps: onAllSteps.at(index) },
      plan,
    }));
    return costed ? [{ point: number, periods }] : [];
  });
  return (await Promise.all(plans)).flat();
}
