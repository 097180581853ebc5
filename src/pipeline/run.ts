// Opens a pipeline, its cache and its results folder, for a run or a plan.

import { availableParallelism } from "node:os";
import { parse, relative, resolve } from "node:path";
import { durationOption } from "../basics/duration.js";
import { CogentError } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { versions } from "../basics/installation.js";
import { notingReads } from "../files/text.js";
import { cachedWork } from "../solver/executors/cached.js";
import { threadPool } from "../solver/executors/pool.js";
import type { Executor } from "../solver/job.js";
import { Cache, DEFAULT_CACHE } from "./cache.js";
import { type CacheEntry, keyPartsOf, latestKeyParts } from "./entry.js";
import type { StageKinds } from "./graph.js";
import { type Pipeline, readPipeline, selectStages } from "./graph.js";
import { Outputs } from "./outputs.js";
import { realPath } from "./ownership.js";
import { reasonToRun } from "./reason.js";
import { exitCodeOf, type RunEvent, runStages, type StageReport } from "./runner.js";
import type { Stage } from "./stage.js";

export interface PlanOptions {
  /** The stages to run, with all they need. Default: all. */
  readonly stages?: readonly string[];
  /** Default: `.cogent`. */
  readonly cache?: string;
  /** Changes to the scenario, each as `path=value`. */
  readonly set?: readonly string[];
  /** Ignores what the cache holds. */
  readonly force?: boolean;
  /** An installed solver to use in place of the built-in one: `highs` or `cbc`. */
  readonly solver?: string;
}

export interface RunOptions extends PlanOptions {
  /** Default: `results/<pipeline file's name>`. */
  readonly out?: string;
  /** How many solves run at once. Default: one for each core; with a queue, 64. */
  readonly jobs?: number;
  /** A Redis URL: sends the solves to `cogent worker`s in place of local threads. */
  readonly queue?: string;
  /** How long to go without any worker before giving up. Default: `30s`. */
  readonly queueWait?: string;
  readonly onEvent?: (event: RunEvent) => void;
  /** Stops the run, which then rejects with the signal's reason. Finished solves are kept. */
  readonly signal?: AbortSignal;
}

export interface RunResult {
  readonly stages: readonly StageReport[];
  /** The results folder. */
  readonly out: string;
  /** Stages that were not asked for, and whose files from an earlier run no longer hold. */
  readonly outOfDate: readonly string[];
  /** What the command would exit with. */
  readonly exitCode: number;
}

const REMOTE_JOBS = 64;

async function open(kinds: StageKinds, file: string, { set = [], solver }: PlanOptions): Promise<Pipeline> {
  const external =
    solver === undefined ? undefined : (await import("../solver/executors/installed/dialects.js")).findSolver(solver);
  return { ...(await readPipeline(file, set, kinds)), external };
}

export async function runPipeline(kinds: StageKinds, file: string, options: RunOptions): Promise<RunResult> {
  const { queue, queueWait = "30s", jobs = queue === undefined ? availableParallelism() : REMOTE_JOBS } = options;
  const executor =
    queue === undefined
      ? threadPool(jobs)
      : (await import("../solver/executors/queue/executor.js")).queueExecutor(
          queue,
          durationOption("--queue-wait", queueWait),
        );
  try {
    return await runOn(executor, kinds, file, { ...options, jobs });
  } finally {
    await executor.close();
  }
}

export async function runOn(
  executor: Executor,
  kinds: StageKinds,
  file: string,
  options: RunOptions & { jobs: number },
): Promise<RunResult> {
  const { stages: named = [], set = [], force = false, jobs, signal, onEvent = () => {} } = options;
  const out = resolve(options.out ?? `results/${parse(file).name}`);
  const cache = new Cache(resolve(options.cache ?? DEFAULT_CACHE), force);
  const started = new Date().toISOString();
  const { result, files } = await notingReads(async () => {
    const pipeline = await open(kinds, file, options);
    const stages = selectStages(pipeline, named);
    return { pipeline, stages, foreseen: vetted(pipeline, stages, cache, executor) };
  });
  const { pipeline, stages, foreseen } = result;

  const inputs = () =>
    Object.fromEntries([...pipeline.data.files.opened].map(([path, { hash }]) => [relative(out, path), hash]));
  const outputs = new Outputs(out, pipeline, new Set(files.map(realPath)), () => ({
    format: 1,
    versions: { ...versions(), node: process.versions.node },
    started,
    set,
    inputs: inputs(),
  }));
  outputs.claim(stages);

  const work = cachedWork(executor, {
    read: (key) => cache.read<object>("solves", key),
    write: (key, solution) => cache.write("solves", key, solution),
  });
  const emit = (event: RunEvent) => signal?.aborted || onEvent(event);
  const services = { cache, outputs, work, force, foreseen, width: Math.max(8, 2 * jobs), emit };
  signal?.throwIfAborted();
  const reports = await unlessAborted(runStages(pipeline, stages, services), signal);
  const others =
    stages.length < pipeline.stages.length
      ? foresee(pipeline, pipeline.stages, new Cache(cache.folder)).filter(({ stage }) => !stages.includes(stage))
      : [];
  const outOfDate = outputs.markOutOfDate(new Map(others.map(({ stage, keyParts }) => [stage.name, hashOf(keyParts)])));
  return { stages: reports, out, outOfDate, exitCode: exitCodeOf(reports) };
}

/** Vets the stages that are to run, and gives the entries of the others by key. */
function vetted(
  pipeline: Pipeline,
  stages: readonly Stage[],
  cache: Cache,
  executor: Executor,
): Map<string, CacheEntry> {
  let foreseen: ReturnType<typeof foresee>;
  try {
    foreseen = foresee(pipeline, stages, cache);
  } catch (error) {
    // The stage that cannot read its input will say so itself.
    if (error instanceof CogentError) return new Map();
    throw error;
  }
  const toRun = foreseen.filter(({ entry }) => !entry).map(({ stage }) => stage);
  if (toRun.some(({ kind }) => kind.takes !== "any")) executor.prepare();
  for (const stage of toRun) stage.kind.vet?.(stage, pipeline);
  return new Map(foreseen.flatMap(({ keyParts, entry }) => (entry ? [[hashOf(keyParts), entry]] : [])));
}

function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    signal?.addEventListener("abort", abort, { once: true });
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

export interface PlannedStage {
  readonly name: string;
  readonly status: "run" | "cached";
  readonly reason: string;
}

export async function planPipeline(kinds: StageKinds, file: string, options: PlanOptions): Promise<PlannedStage[]> {
  const pipeline = await open(kinds, file, options);
  const cache = new Cache(resolve(options.cache ?? DEFAULT_CACHE), options.force);
  return foresee(pipeline, selectStages(pipeline, options.stages ?? []), cache).map(({ stage, keyParts, entry }) => {
    if (entry) return { name: stage.name, status: "cached", reason: "nothing has changed" };
    stage.kind.vet?.(stage, pipeline);
    const reason = options.force
      ? "it is forced"
      : reasonToRun(stage, latestKeyParts(cache, pipeline, stage), keyParts);
    return { name: stage.name, status: "run", reason };
  });
}

/** What each stage would be made from, as far as the cache tells. */
function foresee(pipeline: Pipeline, stages: readonly Stage[], cache: Cache) {
  const contents = new Map<Stage, string>();
  return stages.map((stage) => {
    const keyParts = keyPartsOf(
      pipeline,
      stage,
      stage.inputs.map((input) => contents.get(input) ?? "yet to be made"),
    );
    const entry = cache.read<CacheEntry>("stages", hashOf(keyParts));
    if (entry) contents.set(stage, entry.content);
    return { stage, keyParts, entry };
  });
}
