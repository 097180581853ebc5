// The ends of a front.

import { extent } from "../../../basics/numbers.js";
import { type SolutionSummary, type Solve, totalOf } from "../../optimise/answer.js";

export interface Span {
  readonly objective: string;
  readonly best: number;
  readonly worst: number;
  /** Differences up to this are the solver's rounding. */
  readonly noise: number;
}

/** Each objective's optimum, with its ties broken by the other objectives in their order. */
export function payoffTable<A extends SolutionSummary>(
  solve: Solve<A>,
  objectives: readonly string[],
  starts?: readonly A[],
): Promise<A[]> {
  const inTurn = (first: string) =>
    [first, ...objectives.filter((other) => other !== first)].map((name) => ({ [name]: 1 }));
  return Promise.all(
    objectives.map((first, index) => solve({ minimise: inTurn(first), limits: [] }, starts?.slice(index, index + 1))),
  );
}

export function spansOf(payoff: readonly SolutionSummary[], objectives: readonly string[]): Span[] {
  return objectives.map((objective) => {
    const { min: best, max: worst } = extent(payoff.map((row) => totalOf(row, objective)));
    const rounding = payoff[0].rounding?.[objective] || Number.MIN_VALUE;
    return { objective, best, worst, noise: 1e-7 * Math.max(Math.abs(best), Math.abs(worst)) + rounding };
  });
}

export const hasRange = ({ best, worst, noise }: Span): boolean => worst - best > noise;
