import { hashOf } from "../config/hash.js";
import { versions } from "../config/installation.js";
import type { Executor, Job, Request, Solution } from "./job.js";

export interface Solved extends Solution {
  /** The hash of the job, starts included. */
  readonly key: string;
  readonly cached: boolean;
}

export interface SolutionStore {
  read(key: string): Solution | undefined;
  write(key: string, solution: Solution): void;
}

export type Solver = (problem: Job["problem"], request: Request, starts?: readonly Solved[]) => Promise<Solved>;

const problemHashes = new WeakMap<object, string>();

/** Solves each distinct job once. */
export function cachingSolver(executor: Pick<Executor, "run">, store: SolutionStore): Solver {
  const running = new Map<string, Promise<Solution>>();
  return async (problem, request, starts = []) => {
    if (!problemHashes.has(problem)) problemHashes.set(problem, hashOf(problem));
    const key = hashOf([versions(), problemHashes.get(problem), request, starts.map((start) => start.key)]);
    const known = running.get(key) ?? store.read(key);
    if (known) return { ...(await known), key, cached: true };
    const work = executor.run({ problem, request, starts: starts.map(({ values, basis }) => ({ values, basis })) });
    running.set(key, work);
    try {
      const solution = await work;
      store.write(key, solution);
      return { ...solution, key, cached: false };
    } finally {
      running.delete(key);
    }
  };
}
