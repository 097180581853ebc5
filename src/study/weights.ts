import { range, tidy } from "../config/numbers.js";
import type { Asked, Attempt, Solve } from "./answer.js";
import type { Span } from "./payoff.js";

/** Every way to share `total` whole parts among `count` objectives, from all on the first downwards. */
function shares(total: number, count: number): number[][] {
  if (count === 1) return [[total]];
  return range(total + 1).flatMap((rest) => shares(rest, count - 1).map((others) => [total - rest, ...others]));
}

/** Weighted sums in which each objective is divided by its worst payoff (Di Somma et al., 2016, Eq. 16). */
export function weightSweep<A extends Attempt>(
  solve: Solve<A>,
  payoff: readonly A[],
  spans: readonly Span[],
  points: number,
  expect: (count: number) => void,
): Promise<Asked<A>[]> {
  const scales = spans.map(({ best, worst, noise }) =>
    Math.abs(worst) > noise ? Math.abs(worst) : Math.abs(best) || 1,
  );
  const grid = shares(points - 1, spans.length).map((parts) => parts.map((part) => part / (points - 1)));
  expect(grid.length);

  const solveAt = (weights: readonly number[]) => {
    const heaviest = payoff[weights.indexOf(Math.max(...weights))];
    if (weights.includes(1)) return heaviest;
    const weighted = Object.fromEntries(
      spans.map(({ objective }, k) => [objective, (weights[k] * scales[0]) / scales[k]]),
    );
    // An objective with no weight still breaks ties, or the point might be dominated.
    const unweighted = spans.filter((_, k) => weights[k] === 0).map(({ objective }) => ({ [objective]: 1 }));
    return solve({ minimise: [weighted, ...unweighted], limits: [] }, heaviest);
  };
  return Promise.all(
    grid.map(async (weights) => ({
      settings: spans.map(({ objective }, k) => [`weights.${objective}`, tidy(weights[k])] as const),
      point: await solveAt(weights),
    })),
  );
}
