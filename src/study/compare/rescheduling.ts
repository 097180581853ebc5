// A design and its baseline try each other's on/off schedule, so that the luckier search cannot pass for a saving.

import type { CostedPlan, Plan } from "../../model/system/plan.js";
import { gapOf } from "../../solver/methods/proof.js";
import { weighted } from "../../solver/problem/objectives.js";
import { Case } from "../optimise/case/case.js";
import { absoluteGapOf } from "../optimise/case/gap.js";
import type { CaseSolution } from "../optimise/methods/method.js";
import type { SolvedBaseline } from "./baseline.js";
import type { CaseAnswer } from "./case-answer.js";

/** Gaps below this share of the saving cannot decide anything. */
const TELLING = 0.1;

const isTelling = (gaps: number, design: CostedPlan, baseline: CostedPlan) =>
  gaps > TELLING * Math.abs(baseline.totals.cost - design.totals.cost);

/** The better of a solution, and the best that can be done with another plan's schedule. */
async function withScheduleOf(subject: Case, solution: CaseSolution, other: Plan): Promise<CaseSolution> {
  const { values, request, bound = -Infinity, status, method, part } = solution;
  // Another schedule could leave a store too empty for a start of an outage that was not held.
  if (!values || solution.tested || solution.limitsRelaxed || absoluteGapOf(solution) === 0) return solution;
  const held = { ...request, floor: undefined, heuristicOnly: undefined, seconds: undefined, proven: 1 };
  const found =
    other.schedule &&
    (await subject.methods.reschedule(solution, other.schedule, { ...held, gap: Math.min(request.gap, 1e-4) }));
  if (!found?.totals) return solution;
  const objective = weighted(request.minimise[0], found.totals);
  const gap = gapOf({ objective, bound });
  const isProven = gap <= request.gap && request.minimise.length === 1;
  return subject.withIndices({ ...found, request, method, part, bound, gap, status: isProven ? "optimal" : status });
}

/** The baseline, with the design's schedule if that costs it less. */
export async function baselineBeside(
  baseline: SolvedBaseline,
  design: CostedPlan,
  designGap: number,
): Promise<SolvedBaseline> {
  const { subject, solution } = baseline;
  const gap = subject.costGap(solution);
  const costed = gap > 0 && design.plan.schedule?.size ? await subject.costed(solution) : undefined;
  if (!costed || !isTelling(gap + designGap, design, costed)) return baseline;
  const better = await withScheduleOf(subject, solution, design.plan);
  return better === solution ? baseline : { ...baseline, solution: better };
}

/** Both ways, for an answer's first point. Among several points or futures, only the baseline gives way. */
export async function withSchedulesExchanged(asked: CaseAnswer): Promise<CaseAnswer> {
  const { subject, answer, baseline } = asked;
  const [solution] = answer.points;
  if (!baseline || !solution || !subject.system.converters.some(({ committed }) => committed)) return asked;
  const [own, its] = [subject.costGap(solution), baseline.subject.costGap(baseline.solution)];
  const [design, before] =
    own + its > 0 ? await Promise.all([subject.costed(solution), baseline.subject.costed(baseline.solution)]) : [];
  if (!design || !before || !isTelling(own + its, design, before)) return asked;
  const isAlone = subject instanceof Case && answer.payoff === undefined && own > 0;
  const [point, rival] = await Promise.all([
    isAlone ? withScheduleOf(subject, solution, before.plan) : solution,
    baselineBeside(baseline, design, own),
  ]);
  const requests = answer.requests.map((each) => (each.point === solution ? { ...each, point } : each));
  return { ...asked, answer: { ...answer, points: answer.points.with(0, point), requests }, baseline: rival };
}
