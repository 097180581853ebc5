import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";

const REPORT_MEMORY = `data:text/javascript,import { isMainThread } from "node:worker_threads"; if (isMainThread) process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))`;

/** Runs the command as a whole process, with its results and cache in the scratch folder. */
export function timedRun(pipeline, { path, exit = 0 }, ...words) {
  const began = performance.now();
  const command = [
    "--import",
    REPORT_MEMORY,
    "dist/cli/main.js",
    "run",
    pipeline,
    ...words,
    "--out",
    join(path, "out"),
    "--cache",
    join(path, "cache"),
  ];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== exit) throw new Error(stderr + stdout);
  return { seconds: (performance.now() - began) / 1000, megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024 };
}

/** A scratch folder, with a pipeline of these stages if a scenario is given. */
export async function inScratch(scenario, stages, use) {
  const path = mkdtempSync(join(tmpdir(), "cogent-bench-"));
  const pipeline = join(path, "pipeline.yaml");
  if (scenario) writeFileSync(pipeline, JSON.stringify({ format: 1, scenario: resolve(scenario), stages }));
  const table = (name) => parse(readFileSync(join(path, "out", `${name}.csv`)), { columns: true, cast: true });
  try {
    return await use({ path, pipeline, table });
  } finally {
    rmSync(path, { recursive: true, force: true });
  }
}

/** Monte Carlo over the cheapest design of the Cambridge case, on 12 days and its peak days, with two uncertain prices. */
export function drawing(draws) {
  const times = { min: 0.6, max: 1.4 };
  const stages = {
    data: { do: "load" },
    days: { do: "cluster", from: "data", days: 12 },
    model: { do: "build", from: "days" },
    cheapest: { do: "optimise", from: "model" },
    risk: {
      do: "monte_carlo",
      from: "cheapest",
      draws,
      vary: { "markets.gas_main.buy.price": { times }, "markets.grid.buy.price": { times } },
    },
  };
  return inScratch("../shared/cases/cambridge/scenario.yaml", stages, (folder) => timedRun(folder.pipeline, folder));
}
