// The points that a question gave, and which request led to which.

import type { Request, Solution, SolveEffort } from "../../solver/job.js";

/** What a front or a choice needs to know of a solve. */
export type SolutionSummary = Pick<Solution, "status" | "gap" | "totals" | "bound" | "linear"> & {
  /** For each objective, the difference that counts as none. */
  readonly rounding?: Readonly<Record<string, number>>;
};

export type Aim = Pick<Request, "minimise" | "limits" | "floor" | "ceiling"> & {
  /** In place of the stage's own. */
  readonly effort?: SolveEffort;
};

/** Solves a problem with named objectives, perhaps starting from earlier attempts. */
export type Solve<A extends SolutionSummary> = (aim: Aim, starts?: readonly A[]) => Promise<A>;

export type Setting = readonly [name: string, value: number | string];

/** What was asked, and the point that came of it. Several requests can share a point, and one that cannot be met has none. */
export interface AnsweredRequest<A> {
  readonly settings: readonly Setting[];
  readonly point?: A;
}

export interface Answer<A> {
  /** Point n is at index n − 1. Points that no request leads to are not reported. */
  readonly points: readonly A[];
  readonly requests: readonly AnsweredRequest<A>[];
  /** Of a front: the lexicographic optimum of each objective. */
  readonly payoff?: readonly A[];
  readonly objectives?: readonly string[];
}

export const totalOf = (solution: SolutionSummary, objective: string): number =>
  solution.totals?.[objective] ?? Number.NaN;
