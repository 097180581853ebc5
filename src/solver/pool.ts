import { createRequire } from "node:module";
import type { Piscina } from "piscina";
import { CogentError } from "../config/errors.js";
import type { Executor } from "./job.js";

export const THREAD_FILE = createRequire(import.meta.url).resolve("#thread");

/** Worker threads, started on the first job so that a fully cached run pays for none. */
export function threadPool(threads: number, filename = THREAD_FILE): Executor {
  let pool: Promise<Piscina<object, object>> | undefined;
  const open = async () => {
    const { Piscina } = await import("piscina");
    const opened = new Piscina<object, object>({
      filename,
      minThreads: Math.min(2, threads),
      maxThreads: threads,
      idleTimeout: 60_000,
    });
    // A thread that dies also fails its job, which is where that is dealt with.
    return opened.on("error", () => {});
  };
  return {
    async run(job) {
      pool ??= open();
      const threads = await pool;
      // Jobs are pure, so one whose thread died can simply be done again.
      return threads
        .run(job)
        .catch((error) =>
          /exited|OUT_OF_MEMORY/.test(`${error.message} ${error.code}`) ? threads.run(job) : Promise.reject(error),
        )
        .catch(explained);
    },
    async close() {
      await (await pool)?.destroy();
    },
  };
}

function explained(error: Error): never {
  const memory = /memory|alloc|Aborted|unreachable|out of bounds/i.test(error.message);
  const advice =
    "Each solve has 2 GiB. Use typical days, fewer steps or fewer models, or an installed solver with --solver.";
  throw new CogentError(
    memory ? `The solver ran out of memory. ${advice} (${error.message})` : `A solve failed: ${error.message}`,
  );
}
