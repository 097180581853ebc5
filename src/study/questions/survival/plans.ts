import { describeSystem } from "../../../model/model.js";
import type { Plan } from "../../../model/system/plan.js";
import type { System } from "../../../model/system/system.js";
import type { StudyContext } from "../../context.js";
import { requestedSolutions } from "../points.js";
import type { CaseQuestion } from "../solve-case.js";
import { answerCase } from "../solve-case.js";

/** The plans that a question leads to, each with its design held, on the steps that it was run on. */
export async function plansAsked(
  context: StudyContext,
  asked: CaseQuestion,
): Promise<{ point: number; system: System; plan: Plan }[]> {
  const { subject, answer } = await answerCase(context, asked);
  const { scenario, timeline } = subject.system;
  const onAllSteps = timeline.typical
    ? describeSystem(scenario, context.data.timeline(scenario, undefined))
    : undefined;
  const plans = requestedSolutions(answer).map(async ({ solution, number }) => {
    const costed = await subject.costed(solution);
    return costed ? [{ point: number, system: { ...costed.system, onAllSteps }, plan: costed.plan }] : [];
  });
  return (await Promise.all(plans)).flat();
}
