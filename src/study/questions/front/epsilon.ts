// A front by limits on all objectives but the first.

import { combinations, range, tidy } from "../../../basics/numbers.js";
import { listOf } from "../../../basics/tree.js";
import { weighted } from "../../../solver/problem/objectives.js";
import { type AnsweredRequest, type SolutionSummary, type Solve, totalOf } from "../../optimise/answer.js";
import type { Progress } from "../../progress.js";
import type { ChoiceCeiling } from "./choice.js";
import { hasRange, type Span } from "./payoff.js";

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

  /** `previous` has a looser inner limit, and each of `beside` a looser outer one. */
  const settle = async (limits: readonly number[], previous: A | undefined, beside: readonly A[]): Promise<A> => {
    const isFinal = (point: A) =>
      point.status === "optimal" || (point.status === "best_found" && beside.includes(point));
    const looser = [...listOf(previous), ...beside];
    const settled = looser.find((point) => point.status === "infeasible" || (isFinal(point) && meets(point, limits)));
    const point =
      (augmented && settled) ||
      (await solveCell(
        limits,
        looser.filter(({ totals }) => totals),
      ));
    if (point.totals) known.push(point);
    return point;
  };
  const solveCell = (limits: readonly number[], looser: readonly A[]): A | Promise<A> => {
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

    // A tighter limit never does better, so the points before bound this one, and often have its integers.
    const bounds = looser.flatMap((point) => (payoff.includes(point) ? [] : listOf(point.bound)));
    const floor = bounds.length > 0 ? Math.max(...bounds) : undefined;
    const starts = [...(looser.length > 0 ? looser : [payoff[0]]), ...(discrete ? [end] : [])];
    return solve({ ...request, floor }, [...new Set(starts)]);
  };

  const laneLength = Math.max(Math.ceil(inner.length / LANES), discrete ? SHORTEST_DISCRETE_LANE : 1);
  const cells = combinations(outer.map((limits) => range(limits.length))).flatMap((others) =>
    range(inner.length).map((at) => [at, ...others]),
  );
  return progress.counting("points", cells.length, async (advance) => {
    const solving = new Map<string, Promise<A>>();
    const asked: Promise<AnsweredRequest<A>>[] = [];
    for (const cell of cells) {
      const limits = cell.map((at, k) => [inner, ...outer][k][at]);
      const [previous, ...beside] = cell.map((at, k) => solving.get(cell.with(k, at - 1).join()));
      const startsLane = outer.length === 0 && cell[0] % laneLength === 0;
      const point = Promise.all([startsLane ? undefined : previous, ...beside.flatMap((each) => each ?? [])]).then(
        ([before, ...others]) => settle(limits, before, others).finally(advance),
      );
      solving.set(cell.join(), point);
      const settings = limited.map((span, k) => [`limits.${span.objective}`, tidy(limits[k])] as const);
      // Each point lowers the ceiling of the next, so they go in a fixed order.
      if (contenders) await point;
      asked.push(point.then((own) => ({ settings, point: own.status === "infeasible" ? undefined : own })));
    }
    return Promise.all(asked);
  });
}

/** Rewarding a limit's slack is the same as charging for its objective. Each later objective counts a tenth as much. */
function slackRewards(main: Span, limited: readonly Span[]): Record<string, number> {
  const scale = AUGMENTATION * (hasRange(main) ? main.worst - main.best : Math.abs(main.best) || 1);
  return Object.fromEntries(
    limited.filter(hasRange).map((span, k) => [span.objective, scale / 10 ** k / (span.worst - span.best)]),
  );
}
