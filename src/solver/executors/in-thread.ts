// Solves in the calling thread.

import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import type { Highs } from "highs";
import type { Job, Solution } from "../job.js";
import { acceptedGapOf } from "../job.js";
import { InteriorSession, suitsInterior } from "../methods/interior/session.js";
import type { LinearJob } from "../methods/search/solve.js";
import { solve } from "../methods/search/solve.js";
import { SimplexSession } from "../methods/simplex/session.js";
import { solveStepwise } from "../methods/stepwise/solve.js";

/** WebAssembly's memory never shrinks, so an instance that has grown past this is given up. */
const MOST_BYTES_KEPT = 2 ** 26;

const MANY_COLUMNS = 40_000;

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
  const { external } = job;
  if (external) {
    (await import("./installed/dialects.js")).requireSolver(external);
    const { InstalledSession } = await import("./installed/session.js");
    // It has no limit on work, so it is never asked for more than must be proven.
    const request = { ...job.request, gap: acceptedGapOf(job.request) };
    return solve((part, effort) => new InstalledSession(external.name, part, effort), { ...job, problem, request });
  }
  const solution = await solveWithHighs({ ...job, problem });
  if (!highs || problem.lower.length >= MANY_COLUMNS) collectGarbage();
  return solution;
}

let collect: (() => void) | undefined;

/** The collector sees neither how much an instance holds nor shared memory, and would leave them for minutes. */
function collectGarbage(): void {
  if (!collect) setFlagsFromString("--expose-gc");
  collect ??= runInNewContext("gc") as () => void;
  collect();
}

async function solveWithHighs(job: LinearJob): Promise<Solution> {
  const { problem } = job;
  try {
    const loaded = await loadSolver();
    const Kind = suitsInterior(problem, job.request) ? InteriorSession : SimplexSession;
    const solution = await solve((part, effort) => new Kind(loaded, part, effort), job);
    if (loaded.memoryBytes > MOST_BYTES_KEPT) highs = undefined;
    return solution;
  } catch (error) {
    // After an abort, the instance's memory cannot be trusted.
    highs = undefined;
    throw error;
  }
}
