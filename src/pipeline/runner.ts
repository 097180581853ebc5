// Runs each stage as soon as its inputs are there.

import { join } from "node:path";
import { CogentError } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { solverOn, type Work } from "../solver/executors/cached.js";
import type { ExternalSolver, Solution } from "../solver/job.js";
import type { Cache } from "./cache.js";
import {
  type CacheEntry,
  findEntry,
  keepEntry,
  noteLatest,
  statedPartsOf,
  toEntry,
  toInput,
  whyRun,
  withoutLongTables,
} from "./cache-entry.js";
import type { Destination } from "./destination.js";
import type { Pipeline } from "./graph.js";
import type { Reader } from "./reads.js";
import { recording } from "./recording.js";
import type { Stage, StageContext } from "./stage.js";
import type { ProgressEvent } from "./stage-progress.js";
import { StageProgress } from "./stage-progress.js";

export interface StageReport {
  name: string;
  status: "ran" | "cached" | "failed" | "skipped";
  /** Why it ran, failed or was skipped. */
  reason: string;
  solves: number;
  cachedSolves: number;
  /** The linear solves within those that went to the interior-point method, and those that it handed over to HiGHS. */
  interiorSolves: number;
  handedOver: number;
  seconds: number;
  /** The answer in a few lines. */
  summary: readonly string[];
  warnings: readonly string[];
  /** Warnings that hold for all that is built on this stage, such as that data are synthetic. */
  caveats: readonly string[];
  /** The paths of its outputs. */
  files: readonly string[];
  error?: Error;
}

export type RunEvent =
  | { readonly type: "planned"; readonly stages: readonly string[] }
  | { readonly type: "started"; readonly stage: string; readonly reason: string }
  | ProgressEvent
  | { readonly type: "finished"; readonly stage: string; readonly report: StageReport };

export interface Services {
  readonly cache: Cache;
  readonly reader: Reader;
  readonly outputs: Destination;
  readonly signal?: AbortSignal;
  /** Hears of each stage's result. */
  keep(stage: Stage, entry: CacheEntry): void;
  readonly work: Work;
  readonly width: number;
  readonly force: boolean;
  /** The entries that have been read already, by key. */
  readonly foreseen: ReadonlyMap<string, CacheEntry>;

  emit(event: RunEvent): void;
}

interface Finished {
  readonly report: StageReport;
  readonly entry?: CacheEntry;
}

/** Runs each stage as soon as its inputs are there. A failure stops only what depends on it. */
export async function runStages(
  pipeline: Pipeline,
  stages: readonly Stage[],
  services: Services,
): Promise<StageReport[]> {
  services.emit({ type: "planned", stages: stages.map((stage) => stage.name) });
  const started = new Map<Stage, Promise<Finished>>();
  for (const stage of stages) {
    const inputs = Promise.all(stage.inputs.flatMap((input) => started.get(input) ?? []));
    started.set(
      stage,
      inputs.then((finished) => runStage(pipeline, stage, finished, services)),
    );
  }
  const finished = await Promise.all(started.values());
  services.outputs.save();
  return finished.map(({ report }) => report);
}

async function runStage(
  pipeline: Pipeline,
  stage: Stage,
  inputs: readonly Finished[],
  services: Services,
): Promise<Finished> {
  const { outputs, emit } = services;
  const began = performance.now();
  const report: StageReport = {
    name: stage.name,
    status: "skipped",
    reason: "",
    solves: 0,
    cachedSolves: 0,
    interiorSolves: 0,
    handedOver: 0,
    seconds: 0,
    summary: [],
    warnings: [],
    caveats: [],
    files: [],
  };
  const record = (entry?: CacheEntry) => {
    report.seconds = Math.round(performance.now() - began) / 1000;
    const { summary: _summary, files: _files, error: _error, ...facts } = report;
    return { ...facts, key: entry && hashOf(entry.keyParts), settings: entry?.keyParts.settings };
  };

  let entry: CacheEntry | undefined;
  const broken = inputs.find((input) => !input.entry);
  try {
    if (broken) report.reason = `${broken.report.name} ${broken.report.status === "failed" ? "failed" : "was skipped"}`;
    else
      entry = await obtain(
        pipeline,
        stage,
        inputs.flatMap((input) => input.entry ?? []),
        report,
        services,
      );
    Object.assign(report, {
      summary: entry?.summary ?? [],
      warnings: entry?.warnings ?? [],
      caveats: entry?.caveats ?? [],
    });
    outputs.put(record(entry), entry);
    if (entry) services.keep(stage, entry);
    const { folder } = outputs;
    report.files = folder ? Object.keys(entry?.files ?? {}).map((name) => join(folder, stage.name, name)) : [];
  } catch (thrown) {
    const error = thrown instanceof Error ? thrown : new Error(String(thrown));
    entry = undefined;
    Object.assign(report, { status: "failed", reason: error.message, error, summary: [] });
    outputs.fail(record());
  }
  emit({ type: "finished", stage: stage.name, report });
  return { report, entry: entry && withoutLongTables(entry) };
}

/** The stage's result: from the cache if it is there, and else by running the stage. */
async function obtain(
  pipeline: Pipeline,
  stage: Stage,
  inputs: readonly CacheEntry[],
  report: StageReport,
  services: Services,
): Promise<CacheEntry> {
  const { cache, outputs, emit, force } = services;
  const { reader, foreseen } = services;
  const contents = inputs.map((input) => input.content);
  let entry = findEntry(cache, reader, stage, contents, foreseen);
  if (entry) {
    Object.assign(report, { status: "cached", reason: "nothing has changed" });
  } else {
    const reason = force ? "it was forced" : whyRun(cache, reader, stage, contents);
    Object.assign(report, { status: "ran", reason });
    emit({ type: "started", stage: stage.name, reason });

    // Its old results go first, so that they cannot pass for current if this run never ends.
    outputs.put({ name: stage.name, status: "running" });
    outputs.save();
    const { stage: recorded, study, reads } = recording(reader, stage);
    const context = {
      ...study,
      signal: services.signal,
      inputs: recorded.inputs.map((input, index) => toInput(input, inputs[index])),
      ...counting(report, services, pipeline.external),
    };
    const result = await stage.kind.run(recorded, context);
    const keyParts = { ...statedPartsOf(pipeline, stage, contents), reads: { ...reads } };
    entry = toEntry(
      stage,
      keyParts,
      result,
      inputs.flatMap((input) => input.caveats),
    );
    keepEntry(cache, entry);
  }
  noteLatest(cache, pipeline, stage, entry.keyParts);
  return entry;
}

function counting(
  report: StageReport,
  services: Services,
  external?: ExternalSolver,
): Pick<StageContext, "work" | "solver" | "progress" | "width"> {
  const progress = new StageProgress(report.name, (event) => services.emit(event));
  const work: Work = async <Result extends object>(job: object, identity?: unknown) => {
    const result = await services.work<Result>(job, identity);
    report[result.cached ? "cachedSolves" : "solves"] += 1;
    const { tally } = result as Pick<Solution, "tally">;
    if (tally && !result.cached) {
      report.interiorSolves += tally.interior;
      report.handedOver += tally.handedOver;
    }
    progress.solved();
    return result;
  };
  return { work, solver: solverOn(work, external), progress, width: services.width };
}

/** Bad input comes before no solution, which comes before anything else. */
export function exitCodeOf(reports: readonly StageReport[]): number {
  const codes = reports.flatMap(({ error }) => (error ? [error instanceof CogentError ? error.exitCode : 1] : []));
  return [130, 2, 3, 1].find((code) => codes.includes(code)) ?? 0;
}
