// A front by limits on all objectives but the first.

import { combinations, range, tidy } from "../../../basics/numbers.js";
import { weighted } from "../../../solver/problem/objectives.js";
import type { AnsweredRequest, SolutionSummary, Solve } from "../../optimise/answer.js";
import { signOf } from "../../optimise/case/limits.js";
import type { Progress } from "../../progress.js";
import type { ChoiceCeiling } from "./choice.js";
import { hasRange, type Span, scoreOf } from "./payoff.js";

/** The most that the reward for slack can move the first objective, as a share of its range. */
const AUGMENTATION = 1e-4;

/** A two-objective grid is cut into this many runs, whatever the number of threads, so results never depend on it. */
const LANES = 8;
const SHORTEST_DISCRETE_LANE = 6;

interface Grid {
  readonly points: number;
  readonly augmented: boolean;
  readonly progress: Progress;
  readonly contenders?: ChoiceCeiling;
}

/** A cell of the grid: its point, unless it has none that is of use, and a value that nothing within its limits is below. */
interface Settled<A> {
  readonly point?: A;
  readonly floor: number;
}

/** From the loosest limit to the tightest. */
function limitsOn(span: Span, points: number): number[] {
  if (!hasRange(span)) return [span.worst];
  return range(points).map((index) => span.worst + (span.best - span.worst) * (index / (points - 1)));
}

/**
 * The ε-constraint method. Augmented, it is AUGMECON2 (Mavrotas and Florios, 2013): slack in a limit is rewarded, so
 * points are efficient; limits that a point already meets are bypassed; and none beyond an infeasible limit is tried.
 */
export async function epsilonSweep<A extends SolutionSummary>(
  solve: Solve<A>,
  payoff: readonly A[],
  spans: readonly Span[],
  { points, augmented, progress, contenders }: Grid,
): Promise<AnsweredRequest<A>[]> {
  const [main, ...limited] = spans;
  const grid = limited.map((span) => limitsOn(span, points));
  const [inner, ...outer] = grid;
  const minimise = [{ [main.objective]: 1, ...(augmented ? slackRewards(main, limited) : {}) }];
  const leastOfAll = payoff[0].bound ?? -Infinity;
  // Linear problems gain little from their neighbours, and so stay valid when a front is refined.
  const discrete = !payoff[0].linear;
  const meets = (solution: A, limits: readonly number[]) =>
    limited.every((span, k) => scoreOf(solution, span.objective) <= limits[k] + span.noise);

  // The other ends may be no point of the grid, and so no rivals.
  const known = [payoff[0]];
  const limitsAt = (cell: readonly number[]) => cell.map((at, k) => grid[k][at] ?? -Infinity);
  /** A point that also meets a tighter limit is found there, so here it need only be sought if it meets none. */
  const ceilingFor = (cell: readonly number[]) => {
    const most = contenders?.(known, spans, limitsAt(cell.map((at) => at + 1))) ?? Infinity;
    const limits = limitsAt(cell);
    const atLimits = Object.fromEntries(limited.map((span, k) => [span.objective, limits[k] + span.noise]));
    return Number.isFinite(most) ? weighted(minimise[0], { ...atLimits, [main.objective]: most }) : most;
  };

  /** Each of `looser` has one limit that is a step less tight. */
  const settle = async (cell: readonly number[], looser: readonly Settled<A>[]): Promise<Settled<A>> => {
    const [limits, ceiling] = [limitsAt(cell), ceilingFor(cell)];
    // A tighter limit never does better.
    const floor = Math.max(...looser.map((each) => each.floor));
    const found = looser.flatMap(({ point }) => (point?.totals ? [point] : []));
    const isFinal = (point: A) => point.status === "optimal" || (point.status === "best_found" && outer.length > 0);
    const settled = augmented ? found.find((point) => isFinal(point) && meets(point, limits)) : undefined;
    if (!settled && Math.max(floor, leastOfAll) >= ceiling) return { floor };
    const point = settled ?? (await solveCell(limits, found, { floor, ceiling }));
    if (point.status === "infeasible") return { floor: Math.max(ceiling, point.bound ?? ceiling) };
    if (point.totals) known.push(point);
    return { point, floor: payoff.includes(point) ? floor : Math.max(floor, point.bound ?? floor) };
  };
  const solveCell = (
    limits: readonly number[],
    looser: readonly A[],
    { floor, ceiling }: Record<"floor" | "ceiling", number>,
  ): A | Promise<A> => {
    if (meets(payoff[0], limits)) return payoff[0];
    if (outer.length === 0 && limits[0] === inner.at(-1)) return payoff[1];
    // A limit at the very best value would be infeasible by rounding alone.
    const request = {
      minimise,
      ...(ceiling < Infinity ? { ceiling } : {}),
      limits: limited.map((span, k) => ({ on: { [span.objective]: 1 }, max: limits[k] + span.noise / 1000 })),
    };
    // The optimum without limits is where the dual simplex method starts best.
    if (outer.length === 0 && !discrete) return solve(request, [payoff[0]]);
    // The points before often have this one's integers, and an end that meets the limits is a solution to start from.
    const ends = payoff.filter((end) => meets(end, limits));
    const starts = [
      ...(looser.length > 0 ? looser : [payoff[0]]),
      ...(ends.length > 0 || !discrete ? ends : [payoff[0]]),
    ];
    return solve({ ...request, floor: floor > -Infinity ? floor : undefined }, [...new Set(starts)]);
  };

  const laneLength = Math.max(Math.ceil(inner.length / LANES), discrete ? SHORTEST_DISCRETE_LANE : 1);
  const cells = combinations(outer.map((limits) => range(limits.length))).flatMap((others) =>
    range(inner.length).map((at) => [at, ...others]),
  );
  // For a choice, the diagonal soon gives a strong rival. A limit at the very best value is the hardest to prove.
  const turnOf = (cell: readonly number[]) => {
    if (cell.some((at, k) => at > 0 && at === grid[k].length - 1)) return 1;
    return contenders && cell.every((at) => at === cell[0]) ? -cell[0] : 0;
  };
  return progress.counting("points", cells.length, async (advance) => {
    const solving = new Map<string, Promise<Settled<A>>>();
    for (const cell of cells.toSorted((a, b) => turnOf(a) - turnOf(b))) {
      const startsLane = outer.length === 0 && cell[0] % laneLength === 0;
      const looser = startsLane ? [] : cell.flatMap((at, k) => solving.get(cell.with(k, at - 1).join()) ?? []);
      const settled = Promise.all(looser).then((all) => settle(cell, all).finally(advance));
      solving.set(cell.join(), settled);
      // Each point lowers the ceiling of the next, so they go in a fixed order.
      if (contenders) await settled;
    }
    return Promise.all(
      cells.map(async (cell) => ({
        settings: limitsAt(cell).map(
          (limit, k) => [`limits.${limited[k].objective}`, tidy(signOf(limited[k].objective) * limit)] as const,
        ),
        point: (await solving.get(cell.join()))?.point,
      })),
    );
  });
}

/** Rewarding a limit's slack is the same as charging for its objective. Each later objective counts a tenth as much. */
function slackRewards(main: Span, limited: readonly Span[]): Record<string, number> {
  const scale = AUGMENTATION * (hasRange(main) ? main.worst - main.best : Math.abs(main.best) || 1);
  return Object.fromEntries(
    limited.filter(hasRange).map((span, k) => [span.objective, scale / 10 ** k / (span.worst - span.best)]),
  );
}
