import { createRequire } from "node:module";
import type { Highs } from "highs";
import type { Job, Solution } from "./job.js";
import { solve } from "./solve.js";
import { solveStepwise } from "./solve-stepwise.js";

let highs: Promise<Highs> | undefined;

/** Starts to compile the solver, ahead of the first job. */
export function loadSolver(): Promise<Highs> {
  // The package's types describe its CommonJS build, so that is the one to load.
  highs ??= (createRequire(import.meta.url)("highs") as () => Promise<Highs>)();
  return highs;
}

/** Solves a job in the calling thread. */
export async function solveHere(job: Job): Promise<Solution> {
  const { problem } = job;
  if ("pools" in problem) return solveStepwise(problem, job.request);
  if (job.external) return (await import("./external.js")).solveExternally(job.external, problem, job.request);
  try {
    return solve(await loadSolver(), { ...job, problem });
  } catch (error) {
    // After an abort, the instance's memory cannot be trusted.
    highs = undefined;
    throw error;
  }
}
