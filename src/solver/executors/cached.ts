// Looks each job up in the cache before an executor gets it.

import { hashOf } from "../../basics/hash.js";
import { versions } from "../../basics/installation.js";
import type { Executor, ExternalSolver, Job, Request, Solution, Standing } from "../job.js";

export interface Receipt {
  /** The hash of all that the job depends on. */
  readonly key: string;
  readonly cached: boolean;
}

export interface CachedSolution extends Solution, Receipt {}

export interface JobStore {
  read(key: string): object | undefined;
  write(key: string, result: object): void;
}

/** Does a job, or finds it done. `identity` is what its key is made from, if not the job itself. */
export type Work = <Result extends object>(job: object, identity?: unknown) => Promise<Result & Receipt>;

export type Solver = (
  problem: Job["problem"],
  request: Request,
  starts?: readonly CachedSolution[],
  tell?: (standing: Standing) => void,
) => Promise<CachedSolution>;

/** Does each distinct job once. */
export function cachedWork(executor: Pick<Executor, "run">, store: JobStore): Work {
  const running = new Map<string, Promise<object>>();
  return async <Result>(job: object, identity: unknown = job) => {
    const key = hashOf([versions(), identity]);
    const known = running.get(key) ?? store.read(key);
    if (known) return { ...((await known) as Result), key, cached: true };
    const work = executor.run(job);
    running.set(key, work);
    try {
      const result = await work;
      store.write(key, result);
      return { ...(result as Result), key, cached: false };
    } finally {
      running.delete(key);
    }
  };
}

const problemHashes = new WeakMap<object, string>();

export function problemHash(problem: object): string {
  if (!problemHashes.has(problem)) problemHashes.set(problem, hashOf(problem));
  return problemHashes.get(problem) ?? "";
}

export function solverOn(work: Work, external?: ExternalSolver): Solver {
  return (problem, request, starts = [], tell) => {
    const standing = tell && new Float64Array(new SharedArrayBuffer(16)).fill(Number.NaN);
    const job: Job = {
      problem,
      request,
      external,
      standing,
      starts: starts.map(({ values, basis, pseudoCosts }) => ({ values, basis, pseudoCosts })),
    };
    const solving = work<Solution>(job, [problemHash(problem), request, external, starts.map((start) => start.key)]);
    if (!tell || !standing) return solving;
    // The thread that solves is too busy to send messages.
    const look = () => Number.isNaN(standing[0]) || tell({ objective: standing[0], bound: standing[1] });
    const timer = setInterval(look, 500).unref();
    return solving.finally(() => clearInterval(timer));
  };
}
