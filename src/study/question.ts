import { sortedEntries } from "../config/tree.js";
import type { Answer } from "./answer.js";
import type { Case, SolveOptions } from "./case.js";
import { type ChoiceSpec, choose } from "./choice.js";
import { type FrontSpec, traceFront } from "./front.js";
import type { Optimum } from "./optimiser.js";

/** What a solving stage asks of a case. It is plain data, so a later stage can ask it again of a changed case. */
export interface Question {
  readonly goal: { readonly objective: string } | { readonly front: FrontSpec; readonly choice?: ChoiceSpec };
  readonly options: SolveOptions;
}

/** `similar` is the answer for a similar case, to start from. */
export async function ask(
  { goal, options }: Question,
  subject: Case,
  similar?: Answer<Optimum>,
  expect?: (count: number) => void,
): Promise<Answer<Optimum>> {
  const limits = sortedEntries(options.limits).map(([metric, max]) => [`limits.${metric}`, max] as const);
  if ("objective" in goal) {
    expect?.(1);
    const point = await subject.solve({ minimise: [{ [goal.objective]: 1 }], limits: [] }, similar?.points.slice(0, 1));
    return { points: [point], requests: [{ point, settings: [["objective", goal.objective], ...limits] }] };
  }
  const front = await traceFront(subject.solve, goal.front, { starts: similar?.payoff, expect });
  const answer = goal.choice ? choose(front, goal.front.objectives, goal.choice) : front;
  const requests = answer.requests.map(({ point, settings }) => {
    return {
      point,
      settings: [...settings, ...limits.filter(([name]) => !settings.some(([other]) => other === name))],
    };
  });
  return { ...answer, requests };
}
