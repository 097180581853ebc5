// A front by limits on all objectives but the first.

import { combinations, range, tidy } from "../../basics/numbers.js";
import { weighted } from "../../solver/job.js";
import { type Asked, type ScoredSolution, type Solve, totalOf } from "../answer.js";
import type { Contenders } from "./choice.js";
import { hasRange, type Span } from "./payoff.js";

/** The most that the reward for slack can move the first objective, as a share of its range. */
const AUGMENTATION = 1e-4;

/** A two-objective grid is cut into this many runs, whatever the number of threads, so results never depend on it. */
const LANES = 8;
const SHORTEST_DISCRETE_LANE = 6;

interface Grid {
  readonly points: number;
  readonly augmented: boolean;
  readonly expect: (count: number) => void;
  readonly contenders?: Contenders;
}

/** From the loosest limit to the tightest. */
function limitsOn(span: Span, points: number): number[] {
  if (!hasRange(span)) return [span.worst];
  return range(points).map((index) => span.worst + (span.best - span.worst) * (index / (points - 1)));
}

/**
 * The ε-constraint method. Augmented, it is AUGMECON2 (Mavrotas and Florios, 2013): slack in a limit is rewarded, so
 * points are efficient; limits that a point already meets are bypassed; and a run ends at its first infeasible limit.
 */
export async function epsilonSweep<A extends ScoredSolution>(
  solve: Solve<A>,
  payoff: readonly A[],
  spans: readonly Span[],
  { points, augmented, expect, contenders }: Grid,
): Promise<Asked<A>[]> {
  const [main, ...limited] = spans;
  const [inner, ...outer] = limited.map((span) => limitsOn(span, points));
  const minimise = [{ [main.objective]: 1, ...(augmented ? slackRewards(main, limited) : {}) }];
  // Linear problems gain little from their neighbours, and so stay valid when a front is refined.
  const discrete = !payoff[0].linear;
  const meets = (solution: A, limits: readonly number[]) =>
    limited.every((span, k) => totalOf(solution, span.objective) <= limits[k] + span.noise);

  // The other ends may be no point of the grid, and so no rivals.
  const known = [payoff[0]];
  const ceilingFor = (limits: readonly number[]) => {
    const most = contenders?.(known, spans) ?? Infinity;
    const atLimits = Object.fromEntries(limited.map((span, k) => [span.objective, limits[k] + span.noise]));
    return most < Infinity ? { ceiling: weighted(minimise[0], { ...atLimits, [main.objective]: most }) } : {};
  };

  const run = async (cells: readonly (readonly number[])[]): Promise<Asked<A>[]> => {
    const asked: Asked<A>[] = [];
    let last: A | undefined;
    for (const limits of cells) {
      const settled =
        augmented && last && (last.status === "infeasible" || (last.status === "optimal" && meets(last, limits)));
      if (!settled) last = await solveCell(limits, last?.totals && last);
      if (last?.totals) known.push(last);
      const settings = limited.map((span, k) => [`limits.${span.objective}`, tidy(limits[k])] as const);
      asked.push({ settings, point: last?.status === "infeasible" ? undefined : last });
    }
    return asked;
  };
  const solveCell = (limits: readonly number[], previous: A | undefined): A | Promise<A> => {
    if (meets(payoff[0], limits)) return payoff[0];
    if (outer.length === 0 && limits[0] === inner.at(-1)) return payoff[1];
    // A limit at the very best value would be infeasible by rounding alone.
    const request = {
      minimise,
      ...ceilingFor(limits),
      limits: limited.map((span, k) => ({ on: { [span.objective]: 1 }, max: limits[k] + span.noise / 1000 })),
    };
    // The optimum without limits is where the dual simplex method starts best.
    if (outer.length === 0 && !discrete) return solve(request, [payoff[0]]);
    // The end with less of the limited objective is a feasible start for every limit.
    const end = payoff[outer.length > 0 ? 0 : 1];

    // A tighter limit never does better, so the point before bounds this one, and often has its whole numbers.
    const floor = previous && !payoff.includes(previous) ? previous.bound : undefined;
    return solve({ ...request, floor }, [previous ?? payoff[0], ...(discrete ? [end] : [])]);
  };

  const laneLength = Math.max(Math.ceil(inner.length / LANES), discrete ? SHORTEST_DISCRETE_LANE : 1);
  const runs =
    outer.length > 0
      ? combinations(outer).map((others) => inner.map((limit) => [limit, ...others]))
      : range(LANES).map((lane) => inner.slice(lane * laneLength, (lane + 1) * laneLength).map((limit) => [limit]));
  expect(runs.flat().length);
  if (!contenders) return (await Promise.all(runs.map(run))).flat();
  // Each point lowers the ceiling of the next, so they go in a fixed order.
  const asked: Asked<A>[] = [];
  for (const cells of runs) asked.push(...(await run(cells)));
  return asked;
}

/** Rewarding a limit's slack is the same as charging for its objective. Each later objective counts a tenth as much. */
function slackRewards(main: Span, limited: readonly Span[]): Record<string, number> {
  const scale = AUGMENTATION * (hasRange(main) ? main.worst - main.best : Math.abs(main.best) || 1);
  return Object.fromEntries(
    limited.filter(hasRange).map((span, k) => [span.objective, scale / 10 ** k / (span.worst - span.best)]),
  );
}
