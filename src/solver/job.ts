// What is asked of a solver, and what it gives back.

import type { Limit, Weights } from "./problem/objectives.js";
import type { Problem } from "./problem/problem.js";
import type { StepProblem } from "./problem/stepwise.js";

/** How far a solve must go, and how far it may. */
export interface SolveEffort {
  readonly gap: number;
  /** A wider gap that still counts as optimal, if the work runs out before `gap` is reached. */
  readonly acceptedGap?: number;
  readonly seconds?: number;
  /** The most nodes that the solver's branch and bound may take. Unlike seconds, they are the same on any machine. */
  readonly nodes?: number;
  /** The same for our own searches, whose nodes are linear solves. Only a stated `node_limit` sets it. */
  readonly nodeLimit?: number;
}

export interface Request extends SolveEffort {
  /** Minimised in turn: each later one only breaks the ties of those before it. */
  readonly minimise: readonly Weights[];
  /**
   * How many of those must be proven to the gap. Default: all. The rest get a fixed, modest effort: once an earlier
   * objective is only within a gap, proving the best of its ties can cost far more than finding it did.
   */
  readonly proven?: number;
  readonly limits: readonly Limit[];
  /** Asks only for a good solution, with no search for a proof. */
  readonly heuristicOnly?: boolean;
  /** Any optimum will do, so the ties that the objectives leave are not settled by the least throughput. */
  readonly anyOptimum?: boolean;
  /** A value that the first objective is already known not to go below. */
  readonly floor?: number;
  /** Solutions with more of the first objective are of no use. Once only such are left, it may end as `infeasible`. */
  readonly ceiling?: number;
  /** Similar problems will start from its basis, so that is wanted even where it takes a crossover. */
  readonly keepsBasis?: boolean;

  /** Asks only for a bound: that of the problem without its integers and lazy rules. */
  readonly relaxed?: boolean;
}

export const effortOf = ({ gap, acceptedGap, seconds, nodes, nodeLimit }: SolveEffort): SolveEffort => ({
  gap,
  acceptedGap,
  seconds,
  nodes,
  nodeLimit,
});

export const acceptedGapOf = ({ gap, acceptedGap = gap }: SolveEffort): number => acceptedGap;

/** A variable's status, as HiGHS has it too. One at its upper bound has 2. */
export const AT_LOWER = 0;
export const BASIC = 1;

/** Its arrays are by column, and then by row. */
export interface Basis {
  readonly columnCount: number;
  readonly statuses: Uint8Array;
  /** For the dual simplex method's steepest edges. */
  readonly weights?: Float32Array;
}

export type Status = "optimal" | "best_found" | "time_limit" | "no_solution" | "infeasible" | "unbounded";

/** How many linear solves went to the interior-point method, and how many of those it handed over to HiGHS. */
export interface Tally {
  interior: number;
  handedOver: number;
}

export interface Solution {
  readonly status: Status;
  /** Present with `optimal`, `best_found` and `time_limit`, as are `totals`, `gap` and `bound`. */
  readonly values?: Float64Array;
  readonly totals?: Readonly<Record<string, number>>;
  readonly gap?: number;
  /** The same for a later objective that was to be proven, but got only a short search. The status leaves it out. */
  readonly gapOfTies?: number;
  /** No solution has less of the first objective than this. */
  readonly bound?: number;
  readonly basis?: Basis;
  /** Whether its problem has no integers, and so gains little from a neighbour's solution. */
  readonly linear?: boolean;
  /**
   * By how much the first objective rises for each unit that a row's or a limit's bound rises, with the integers
   * and the either-or choices as they are.
   */
  readonly duals?: { readonly rows: Float64Array; readonly limits: readonly number[] };
  /** Of a problem that is solved step by step: the first objective's optimum for each candidate. */
  readonly byCandidate?: readonly number[];
  readonly tally?: Tally;
  /** How much branching on each integer raised the objective, which guides the search of a similar problem. */
  readonly pseudoCosts?: Float64Array;
  /** Columns that needed a finite upper bound, where none follows from the rows. Nothing was solved. */
  readonly unlimited?: readonly number[];
}

/** A solver that is installed on the machine, in place of the built-in one. */
export interface ExternalSolver {
  readonly name: "highs" | "cbc";
  readonly version: string;
}

/** The best value of an objective found so far, and one that no solution is below. */
export interface Standing {
  readonly objective: number;
  readonly bound: number;
}

/** Everything that one solve depends on. */
export interface Job {
  readonly problem: Problem | StepProblem;
  readonly request: Request;
  readonly external?: ExternalSolver;
  /** Solutions of similar problems. The first gives the basis, and each a choice of integers to try. */
  readonly starts?: readonly Pick<Solution, "values" | "basis" | "pseudoCosts">[];
  /** Shared memory, in which a search writes its `Standing` as it goes. */
  readonly standing?: Float64Array;
}

/** Where jobs run. */
export interface Executor {
  /** Hears that jobs are likely, so that it can get ready. */
  prepare(): void;
  run(job: object, signal?: AbortSignal): Promise<object>;
  close(): Promise<void>;
}

/** A front rewards slack in what it limits, which is no part of what it minimises. */
export function objectiveOf({ minimise, limits }: Request): Weights {
  const all = Object.entries(minimise[0]);
  return Object.fromEntries(all.filter(([metric]) => all.length === 1 || !limits.some(({ on }) => metric in on)));
}
