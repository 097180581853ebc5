// The ends of a front.

import { extent } from "../../../basics/numbers.js";
import { effortOf, type SolveEffort } from "../../../solver/job.js";
import { type SolutionSummary, type Solve, totalOf } from "../../optimise/answer.js";
import { signed, signOf } from "../../optimise/case/limits.js";
import { DEFAULT_OPTIONS } from "../../optimise/case/options.js";
import { countedMap, type Progress } from "../../progress.js";

/** A front minimises all its objectives, so one of which more is better counts as its negative. */
export const scoreOf = (solution: SolutionSummary, objective: string): number =>
  signOf(objective) * totalOf(solution, objective);

/** Takes aims in those scores. */
export function forScores<A extends SolutionSummary>(solve: Solve<A>): Solve<A> {
  return ({ minimise, limits, ...rest }, starts) =>
    solve(
      { ...rest, minimise: minimise.map(signed), limits: limits.map(({ on, max }) => ({ on: signed(on), max })) },
      starts,
    );
}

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
  starts: readonly A[] | undefined,
  progress: Progress,
): Promise<A[]> {
  const inTurn = (first: string) =>
    [first, ...objectives.filter((other) => other !== first)].map((name) => ({ [name]: 1 }));
  return countedMap(progress, "ends of the front", [...objectives.entries()], Infinity, ([index, first]) =>
    solve({ minimise: inTurn(first), limits: [] }, starts?.slice(index, index + 1)),
  );
}

/** The gap that is sought at the ends. Every other point's limit hangs on them, and so does a compromise. */
export const gapOfEnds = ({ gap }: SolveEffort): number => gap / 4;

/** Seeks that gap with a fixed amount of work, and then does what the stage's own still needs. */
export function closely<A extends SolutionSummary>(solve: Solve<A>, stage: SolveEffort): Solve<A> {
  if (stage.gap === 0) return solve;
  const isBounded = stage.nodes !== undefined;
  const seconds = isBounded ? stage.seconds : stage.seconds && stage.seconds / 2;
  const effort = {
    ...effortOf(stage),
    gap: gapOfEnds(stage),
    acceptedGap: stage.gap,
    nodes: stage.nodes ?? DEFAULT_OPTIONS.nodes,
    seconds,
  };
  return async (aim, starts) => {
    const close = await solve({ ...aim, effort }, starts);
    const isFinal = isBounded || ["optimal", "infeasible", "unbounded"].includes(close.status);
    return isFinal
      ? close
      : solve({ ...aim, effort: { ...effortOf(stage), seconds } }, close.totals ? [close] : starts);
  };
}

export function spansOf(payoff: readonly SolutionSummary[], objectives: readonly string[]): Span[] {
  return objectives.map((objective) => {
    const { min: best, max: worst } = extent(payoff.map((row) => scoreOf(row, objective)));
    const rounding = payoff[0].rounding?.[objective] || Number.MIN_VALUE;
    return { objective, best, worst, noise: 1e-7 * Math.max(Math.abs(best), Math.abs(worst)) + rounding };
  });
}

export const hasRange = ({ best, worst, noise }: Span): boolean => worst - best > noise;
