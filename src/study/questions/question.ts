// What a solving stage asks of a case.

import { sortedEntries } from "../../basics/tree.js";
import type { Aim, Answer, Setting } from "../optimise/answer.js";
import type { Case } from "../optimise/case/case.js";
import { inForce, limitOn, totalsUnder, yearlyOfKey } from "../optimise/case/limits.js";
import type { SolveOptions } from "../optimise/case/options.js";
import { withinOrNearLimits } from "../optimise/case/relax-limits.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import { type ChoiceSpec, choose, contendersFor } from "./front/choice.js";
import { type FrontSpec, traceFront } from "./front/front.js";
import { closely } from "./front/payoff.js";

/** What a solving stage asks of a case. It is plain data, so a later stage can ask it again of a changed case. */
export interface Question {
  readonly goal:
    | {
        readonly objective: string /** The aim of a front's point, in place of the objective alone. */;
        readonly point?: Aim;
      }
    | { readonly front: FrontSpec; readonly choice?: ChoiceSpec };
  readonly options: SolveOptions;
  /** The limits that a kept design was chosen under. Unlike those of `options`, they give way if they must. */
  readonly chosenUnder?: SolveOptions["limits"];
}

/** `similar` is the answer for a similar case, to start from. */
export async function ask(
  { goal, options, chosenUnder }: Question,
  subject: Case,
  similar?: Answer<CaseSolution>,
): Promise<Answer<CaseSolution>> {
  const limits = sortedEntries({ ...chosenUnder, ...options.limits }).map(([key, max]): Setting => {
    const yearly = yearlyOfKey(key);
    return [yearly ? `yearly_limits.${yearly.metric}.${yearly.from}` : `limits.${key}`, max];
  });
  if (options.foresight === "none") limits.push(["foresight", "none"]);
  if ("objective" in goal) {
    const aim = goal.point ?? { minimise: [{ [goal.objective]: 1 }], limits: [] };
    const earlier = inForce(chosenUnder).flatMap(([key, max]) =>
      totalsUnder(subject.system, key).map((total) => limitOn(total, max)),
    );
    const all = { ...aim, limits: [...earlier, ...aim.limits] };
    const point = await withinOrNearLimits(subject, all, similar?.points.slice(0, 1));
    return { points: [point], requests: [{ point, settings: [["objective", goal.objective], ...limits] }] };
  }
  const front = await traceFront(subject.solve, goal.front, {
    starts: similar?.payoff,
    progress: subject.context.progress,
    solveEnd: closely(subject.solve, options),
    // The unchanged case has its whole front in the cache. Of a changed one, only the choice is shown.
    contenders: similar && goal.choice && contendersFor(goal.choice),
  });
  const answer = goal.choice ? choose(front, goal.front.objectives, goal.choice) : front;
  const requests = answer.requests.map(({ point, settings }) => {
    return {
      point,
      settings: [...settings, ...limits.filter(([name]) => !settings.some(([other]) => other === name))],
    };
  });
  return { ...answer, requests };
}
