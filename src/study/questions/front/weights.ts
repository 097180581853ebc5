// A front by weighted sums.

import { range, tidy } from "../../../basics/numbers.js";
import type { AnsweredRequest, SolutionSummary, Solve } from "../../optimise/answer.js";
import { type Span, scoreOf } from "./payoff.js";

/** Every way to share `total` whole parts among `count` objectives, from all on the first downwards. */
function shares(total: number, count: number): number[][] {
  if (count === 1) return [[total]];
  return range(total + 1).flatMap((rest) => shares(rest, count - 1).map((others) => [total - rest, ...others]));
}

/** Weighted sums in which each objective is divided by its worst payoff (Di Somma et al., 2016, Eq. 16). */
export async function weightSweep<A extends SolutionSummary>(
  solve: Solve<A>,
  payoff: readonly A[],
  spans: readonly Span[],
  points: number,
): Promise<AnsweredRequest<A>[]> {
  const scales = spans.map(({ best, worst, noise }) =>
    Math.abs(worst) > noise ? Math.abs(worst) : Math.abs(best) || 1,
  );
  const grid = shares(points - 1, spans.length).map((parts) => parts.map((part) => part / (points - 1)));

  const weighted = (weights: readonly number[]) =>
    Object.fromEntries(spans.map(({ objective }, k) => [objective, (weights[k] * scales[0]) / scales[k]]));
  const solveAt = async (weights: readonly number[], starts = [payoff[weights.indexOf(Math.max(...weights))]]) => {
    if (weights.includes(1)) return starts[0];
    // An objective with no weight still breaks ties, or the point might be dominated.
    const unweighted = spans.filter((_, k) => weights[k] === 0).map(({ objective }) => ({ [objective]: 1 }));
    return solve({ minimise: [weighted(weights), ...unweighted], limits: [] }, starts);
  };

  /** A point that is best at two weights is best at all between them, so only the other stretches are halved. */
  const between = async (from: number, first: A, to: number, last: A): Promise<A[]> => {
    if (to - from < 2) return [];
    const same = spans.every(
      ({ objective, noise }) => Math.abs(scoreOf(first, objective) - scoreOf(last, objective)) <= noise,
    );
    if (same && first.status === "optimal" && last.status === "optimal") return range(to - from - 1).map(() => first);
    const middle = Math.floor((from + to) / 2);
    const point = await solveAt(grid[middle], [first, last]);
    const [before, after] = await Promise.all([between(from, first, middle, point), between(middle, point, to, last)]);
    return [...before, point, ...after];
  };

  const found =
    spans.length === 2
      ? [payoff[0], ...(await between(0, payoff[0], points - 1, payoff[1])), payoff[1]]
      : await Promise.all(grid.map((weights) => solveAt(weights)));
  return grid.map((weights, index) => ({
    settings: spans.map(({ objective }, k) => [`weights.${objective}`, tidy(weights[k])] as const),
    point: found[index],
  }));
}
