import { createRequire } from "node:module";
import type { Piscina } from "piscina";
import { CogentError } from "../../basics/errors.js";
import type { Executor } from "../job.js";

/** Named in package.json, since the file that does the jobs belongs to a folder that this one must not import. */
const threadFile = () => createRequire(import.meta.url).resolve("#thread");

/** Worker threads, started only when needed so that a fully cached run pays for none. */
export function threadPool(threads: number, filename = threadFile()): Executor {
  let pool: Piscina<object, object> | undefined;
  const open = () => {
    // Required, not imported, so that the threads start before this one is busy with the data.
    const { Piscina } = createRequire(import.meta.url)("piscina") as typeof import("piscina");
    const opened = new Piscina<object, object>({
      filename,
      minThreads: Math.min(2, threads),
      maxThreads: threads,
      idleTimeout: 60_000,
      // A solve keeps its numbers in typed arrays, so more room for young objects would only lie unused.
      resourceLimits: { maxYoungGenerationSizeMb: 12 },
    });
    // A thread that dies also fails its job, which is where that is dealt with.
    return opened.on("error", () => {});
  };
  return {
    prepare() {
      pool ??= open();
    },
    async run(job, signal) {
      pool ??= open();
      const threads = pool;
      // Jobs are pure, so one whose thread died can simply be done again.
      return threads
        .run(job, { signal })
        .catch((error) =>
          /exited|OUT_OF_MEMORY/.test(`${error.message} ${error.code}`)
            ? threads.run(job, { signal })
            : Promise.reject(error),
        )
        .catch(explained);
    },
    async close() {
      await pool?.destroy();
    },
  };
}

function explained(error: Error): never {
  const memory = error.name !== "AbortError" && /memory|alloc|Aborted|unreachable|out of bounds/i.test(error.message);
  const advice =
    "Each solve has 2 GiB. Use typical days, fewer steps or fewer models, or an installed solver with --solver.";
  throw new CogentError(
    memory ? `The solver ran out of memory. ${advice} (${error.message})` : `A solve failed: ${error.message}`,
  );
}
