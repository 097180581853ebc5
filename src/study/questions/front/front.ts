import type { Answer, AnsweredRequest, SolutionSummary, Solve } from "../../optimise/answer.js";
import { NO_PROGRESS, type Progress } from "../../progress.js";
import type { ChoiceCeiling } from "./choice.js";
import { epsilonSweep } from "./epsilon.js";
import { forScores, payoffTable, type Span, scoreOf, spansOf } from "./payoff.js";
import { weightSweep } from "./weights.js";

export interface FrontSpec {
  readonly objectives: readonly string[];
  readonly points: number;
  readonly method: "augmecon" | "epsilon" | "weights";
}

export interface FrontOptions<A extends SolutionSummary> {
  /** The payoff table of a similar problem, to start from. */
  readonly starts?: readonly A[];
  readonly progress?: Progress;
  /** In place of `solve`, for the ends. */
  readonly solveEnd?: Solve<A>;
  /** Where only a choice from the front is wanted, points that cannot be chosen are left out. */
  readonly contenders?: ChoiceCeiling;
}

/** The distinct, non-dominated points of any problem with named objectives. */
export async function traceFront<A extends SolutionSummary>(
  solve: Solve<A>,
  spec: FrontSpec,
  options: FrontOptions<A> = {},
): Promise<Answer<A>> {
  const { objectives, points, method } = spec;
  const { starts, progress = NO_PROGRESS, solveEnd = solve, contenders } = options;
  const payoff = await payoffTable(forScores(solveEnd), objectives, starts, progress);
  const failed = payoff.find((row) => !row.totals);
  if (failed) return { points: [failed], requests: [{ settings: [], point: failed }] };

  const spans = spansOf(payoff, objectives);
  const asked = await (method === "weights"
    ? weightSweep(forScores(solve), payoff, spans, points)
    : epsilonSweep(forScores(solve), payoff, spans, {
        points,
        augmented: method === "augmecon",
        progress,
        contenders,
      }));
  return { ...keepEfficient(asked, payoff, spans), payoff, objectives };
}

/** Within a gap, one point can beat another outright. Its requests then go to the better point, which also meets them. */
function keepEfficient<A extends SolutionSummary>(
  asked: readonly AnsweredRequest<A>[],
  payoff: readonly A[],
  spans: readonly Span[],
): Answer<A> {
  const found = [...new Set([...payoff, ...asked.flatMap(({ point }) => point ?? [])])];
  const covers = (a: A, b: A) =>
    spans.every(({ objective, noise }) => scoreOf(a, objective) <= scoreOf(b, objective) + noise);
  let kept: A[] = [];
  for (const point of found.filter(({ totals }) => totals)) {
    if (!kept.some((other) => covers(other, point))) kept = [...kept.filter((other) => !covers(point, other)), point];
  }
  kept.sort(
    (a, b) =>
      spans
        .map(({ objective }) => scoreOf(a, objective) - scoreOf(b, objective))
        .find((difference) => difference !== 0) ?? 0,
  );

  const excess = (a: A, b: A) =>
    Math.max(...spans.map(({ objective, noise }) => (scoreOf(a, objective) - scoreOf(b, objective)) / noise));
  const standIn = (point: A) =>
    kept.includes(point)
      ? point
      : kept.reduce((best, other) => (excess(other, point) < excess(best, point) ? other : best));
  const requests = asked.map(({ settings, point }) => ({ settings, point: point?.totals ? standIn(point) : point }));
  const reached = new Set(requests.map(({ point }) => point));
  return {
    points: [...kept, ...found.filter(({ totals }) => !totals)].filter((point) => reached.has(point)),
    requests,
  };
}
