import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { run } from "../api.js";
import { describeError, shortPath } from "../basics/errors.js";
import { groupBy } from "../basics/memo.js";
import type { RunOptions, RunResult } from "../pipeline/run.js";
import { plainLines, taskList } from "./progress.js";

const SHOW_CURSOR = "\u001b[?25h";

const TIDYING_MILLISECONDS = 1500;

type Options = Omit<RunOptions, "scenario"> & { json?: boolean; watch?: boolean };

export async function runCommand(file: string, options: Options): Promise<void> {
  const live = process.stdout.isTTY && !options.json && process.env.TERM !== "dumb";
  const interruption = new AbortController();
  let current: Promise<void> = Promise.resolve();
  // Every file is written whole, so it is safe to stop at once. A moment lets queued jobs be taken back.
  for (const [signal, status] of [
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)
    process.once(signal, () => {
      writeSync(2, `${live ? SHOW_CURSOR : ""}\nInterrupted. Finished solves are kept for the next run.\n`);
      interruption.abort();
      Promise.race([current.catch(() => {}), sleep(TIDYING_MILLISECONDS)]).then(() => process.exit(status));
    });

  const once = async () => {
    current = runOnce(file, { ...options, signal: interruption.signal }, live);
    await current.catch((error) => (interruption.signal.aborted ? new Promise(() => {}) : Promise.reject(error)));
  };
  await (options.watch ? (await import("./watch.js")).watch(once) : once());
}

async function runOnce(file: string, options: Options, live: boolean): Promise<void> {
  const display = live ? await taskList() : plainLines();
  const result = await run(file, { ...options, onEvent: display.show });
  await display.close();
  const print = options.json ? console.error : console.log;
  print(options.check ? verdictOf(result) : summaryOf(result));
  const failures = result.stages.flatMap(({ name, error }) => (error ? [{ name, error }] : []));
  for (const [text, same] of groupBy(failures, ({ error }) => describeError(error))) {
    console.error(`\n${same.map(({ name }) => name).join(", ")} failed:\n${text}`);
  }
  if (options.json) {
    const stages = result.stages.map(({ name, status, reason, solves, cachedSolves, seconds }) => ({
      name,
      status,
      reason,
      solves,
      cachedSolves,
      seconds,
    }));
    console.log(JSON.stringify({ stages, mismatches: options.check ? result.mismatches : undefined }));
  }
  process.exitCode = result.exitCode;
}

function verdictOf({ mismatches, out, exitCode }: RunResult): string {
  if (mismatches.length === 0)
    return exitCode === 0 ? `\nThe results in ${shortPath(out)} are what the study gives.` : "";
  const lines = mismatches.map(({ file, problem }) => `  ${file} ${problem}`);
  return [
    "",
    `These results in ${shortPath(out)} are not what the study gives:`,
    ...lines,
    "Run it without --check to renew them. First move or delete any that were edited, since those are never written over.",
  ].join("\n");
}

function summaryOf({ stages, out, outOfDate }: RunResult): string {
  const told = stages.filter(({ summary, warnings }) => summary.length + warnings.length > 0);
  const width = Math.max(0, ...told.map(({ name }) => name.length));
  const answers = told.flatMap(({ name, summary, warnings }) =>
    [...summary, ...warnings.flatMap((warning) => `! ${warning.replaceAll("\n", "\n  ")}`.split("\n"))].map(
      (line, index) => `${(index === 0 ? name : "").padEnd(width)}  ${line}`,
    ),
  );
  const caveats = [...new Set(stages.flatMap((stage) => stage.caveats))].map((caveat) => `! ${caveat}`);
  const pages = stages.flatMap(({ files }) => files.filter((path) => path.endsWith(".html")));
  const places = stages.some(({ files }) => files.length > 0)
    ? [`Results: ${shortPath(out)}`, ...pages.map((page) => `Report:  ${shortPath(page)}`)]
    : [];
  const stale =
    outOfDate.length > 0 ? [`! These were not run, and their files are out of date: ${outOfDate.join(", ")}.`] : [];
  return [answers, [...caveats, ...stale], places]
    .flatMap((block) => (block.length > 0 ? ["", ...block] : []))
    .join("\n");
}
