// What each worker runs.

import type { SearchJob } from "../simulate/search.js";
import { loadSolver, solveHere } from "../solver/executors/in-thread.js";
import type { Job } from "../solver/job.js";

// A failure shows in the first job that needs it.
loadSolver().catch(() => {});

/** Does any job in the calling thread. This is what each worker runs, here or on another machine. */
export default async function work(job: Job | SearchJob): Promise<object> {
  if ("priced" in job) return { designs: (await import("../simulate/search.js")).search(job) };
  return solveHere(job);
}
