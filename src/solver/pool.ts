import { createRequire } from "node:module";
import type { Piscina } from "piscina";
import type { Executor } from "./job.js";

/** Worker threads, started on the first job so that a fully cached run pays for none. */
export function threadPool(threads: number): Executor {
  let pool: Promise<Piscina<object, object>> | undefined;
  const open = async () => {
    const { Piscina } = await import("piscina");
    const filename = createRequire(import.meta.url).resolve("#thread");
    return new Piscina<object, object>({
      filename,
      minThreads: Math.min(2, threads),
      maxThreads: threads,
      idleTimeout: 60_000,
    });
  };
  return {
    async run(job) {
      pool ??= open();
      return (await pool).run(job);
    },
    async close() {
      await (await pool)?.destroy();
    },
  };
}
