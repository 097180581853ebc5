import { availableParallelism } from "node:os";
import { threadPool } from "../solver/pool.js";
import { serve } from "../solver/queue/worker.js";

export async function workerCommand({
  queue,
  jobs = availableParallelism(),
}: {
  queue: string;
  jobs?: number;
}): Promise<void> {
  const signOff = await serve(queue, threadPool(jobs), jobs, console.error);
  // Its unfinished jobs go to other workers, so it need not wait for them.
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => signOff().finally(() => process.exit(130)));
}
