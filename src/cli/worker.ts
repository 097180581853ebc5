import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { threadPool } from "../solver/executors/pool.js";
import { serve } from "../solver/executors/queue/worker.js";

export async function workerCommand({
  queue,
  jobs = availableParallelism(),
}: {
  queue: string;
  jobs?: number;
}): Promise<void> {
  let signOff = async () => {};
  // Its unfinished jobs go to other workers, so it waits neither for them nor long for Redis.
  for (const signal of ["SIGINT", "SIGTERM"])
    process.once(signal, () => Promise.race([signOff(), sleep(1000)]).finally(() => process.exit(130)));
  signOff = await serve(queue, threadPool(jobs), jobs, console.error);
}
