// Opens a pipeline, its cache and its results folder, for a run or a plan.

import { availableParallelism } from "node:os";
import { parse, relative, resolve } from "node:path";
import type { ColumnTable } from "arquero";
import { durationOption } from "../basics/duration.js";
import { CogentError, InputError } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { versions } from "../basics/installation.js";
import { suggest } from "../basics/suggest.js";
import { realPath, withoutFolders } from "../files/names.js";
import { notingReads } from "../files/text.js";
import { withBaselines } from "../scenario/read.js";
import { cachedWork } from "../solver/executors/cached.js";
import { threadPool } from "../solver/executors/pool.js";
import type { Executor } from "../solver/job.js";
import { toArquero } from "../tables/arquero.js";
import { Cache, DEFAULT_CACHE } from "./cache.js";
import { type CacheEntry, findEntry, toInput, whyRun } from "./cache-entry.js";
import type { Mismatch } from "./check-results.js";
import { ResultsCheck } from "./check-results.js";
import { NOWHERE } from "./destination.js";
import type { StageKinds } from "./graph.js";
import { type Pipeline, readPipeline, selectStages } from "./graph.js";
import { Outputs } from "./outputs.js";
import { Reader } from "./reads.js";
import { exitCodeOf, type RunEvent, runStages, type StageReport } from "./runner.js";
import type { Input, Stage } from "./stage.js";

export interface PlanOptions {
  /** The stages to run, with all they need. Default: all. */
  readonly stages?: readonly string[];
  /** Default: `.cogent`. */
  readonly cache?: string;
  /** Changes to the scenario, each as `path=value`. */
  readonly set?: readonly string[];
  /** A file or an object, in place of the scenario that the pipeline names. */
  readonly scenario?: string | object;
  /** Ignores what the cache holds. */
  readonly force?: boolean;
  /** An installed solver to use in place of the built-in one: `highs` or `cbc`. */
  readonly solver?: string;
}

export interface RunOptions extends PlanOptions {
  /** Default: `results/<pipeline file's name>`. A pipeline that is an object writes no results without it. */
  readonly out?: string;
  /** Writes no results, and says which of those in the folder are not what the study gives. */
  readonly check?: boolean;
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
  /** The results folder; empty if there is none. */
  readonly out: string;
  /** With `check`: the files that are not what the study gives. */
  readonly mismatches: readonly Mismatch[];
  /** One of a stage's tables. It throws if the stage has not finished, or has no such table. */
  table(stage: string, name: string): ColumnTable;
  /** Stages that were not asked for, and whose files from an earlier run no longer hold. */
  readonly outOfDate: readonly string[];
  /** What the command would exit with. */
  readonly exitCode: number;
}

const REMOTE_JOBS = 64;

async function open(
  kinds: StageKinds,
  file: string | object,
  { set = [], solver, scenario }: PlanOptions,
): Promise<Pipeline> {
  if (!Array.isArray(set)) throw new InputError(undefined, '"set" is a list, such as ["finance.discount_rate=0.06"].');
  const external =
    solver === undefined ? undefined : (await import("../solver/executors/installed/dialects.js")).findSolver(solver);
  return readPipeline(file, set, kinds, scenario, external);
}

export async function runPipeline(kinds: StageKinds, file: string | object, options: RunOptions): Promise<RunResult> {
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
  file: string | object,
  options: RunOptions & { jobs: number },
): Promise<RunResult> {
  const { stages: named = [], set = [], force = false, jobs, signal, onEvent = () => {} } = options;
  const folder = options.out ?? (typeof file === "string" ? `results/${parse(file).name}` : undefined);
  const out = folder === undefined ? "" : resolve(folder);
  if (options.check && !out) throw new InputError(undefined, 'A check needs "out": the folder of results.');
  const cache = new Cache(resolve(options.cache ?? DEFAULT_CACHE), force);
  const started = new Date().toISOString();
  const { result, files } = await notingReads(async () => {
    const pipeline = await open(kinds, file, options);
    const stages = selectStages(pipeline, named);
    const reader = new Reader(pipeline);
    return { pipeline, stages, reader, foreseen: vetted(reader, stages, cache, executor) };
  });
  const { pipeline, stages, reader, foreseen } = result;

  const describeRun = () => ({
    format: 1,
    versions: { ...versions(), node: process.versions.node },
    started,
    set,
    ...inputsOf(pipeline, out),
  });
  const checking = options.check ? new ResultsCheck(out, pipeline) : undefined;
  const outputs =
    out && !checking ? new Outputs(out, pipeline, new Set(files.map(realPath)), describeRun, cache.folder) : undefined;
  outputs?.claim(stages);

  const work = cachedWork(executor, {
    read: (key) => cache.read<object>("solves", key),
    write: (key, solution) => cache.write("solves", key, solution),
  });
  const emit = (event: RunEvent) => signal?.aborted || onEvent(event);
  const made = new Map<string, Input>();
  const keep = (stage: Stage, entry: CacheEntry) => made.set(stage.name, toInput(stage, { ...entry, files: {} }));
  const services = {
    cache,
    reader,
    outputs: outputs ?? checking ?? NOWHERE,
    work,
    force,
    foreseen,
    width: Math.max(8, 2 * jobs),
    emit,
    signal,
    keep,
  };
  signal?.throwIfAborted();
  const reports = await unlessAborted(runStages(pipeline, stages, services), signal);
  const others =
    stages.length < pipeline.stages.length
      ? foresee(reader, pipeline.stages, new Cache(cache.folder)).filter(({ stage }) => !stages.includes(stage))
      : [];
  const outOfDate =
    outputs?.markOutOfDate(new Map(others.map(({ stage, entry }) => [stage.name, hashOf(entry?.keyParts)]))) ?? [];
  outputs?.describe();
  const mismatches = checking?.mismatches() ?? [];
  return {
    stages: reports,
    out,
    outOfDate,
    mismatches,
    exitCode: exitCodeOf(reports) || Number(mismatches.length > 0),
    table: (stage, name) => tableIn(made, stage, name),
  };
}

function tableIn(made: ReadonlyMap<string, Input>, stage: string, name: string): ColumnTable {
  const { tables } = made.get(stage) ?? {};
  if (!tables) throw new InputError(undefined, `No stage "${stage}" has finished. ${suggest(stage, made.keys())}`);
  if (!Object.hasOwn(tables, name))
    throw new InputError(
      undefined,
      `The stage "${stage}" has no table "${name}". ${suggest(name, Object.keys(tables))}`,
    );
  return toArquero(tables[name]);
}

/** What the results were made from, for `cogent diff`: each file's hash, and each variant as it was resolved. */
function inputsOf({ scenarios, variants, data }: Pipeline, out: string): object {
  const resolved = withBaselines(scenarios, variants).map((variant) => [
    variant,
    { ...scenarios.resolve(variant).value, baseline: scenarios.baselineOf(variant) },
  ]);
  return {
    inputs: Object.fromEntries([...data.files.hashes].map(([path, hash]) => [relative(out, path), hash])),
    scenarios: withoutFolders(Object.fromEntries(resolved)),
  };
}

/** Vets the stages that are to run, and gives the entries of the others by key. */
function vetted(reader: Reader, stages: readonly Stage[], cache: Cache, executor: Executor): Map<string, CacheEntry> {
  const { pipeline } = reader;
  try {
    // The files of the scenario must be known as inputs before any result is written.
    for (const variant of withBaselines(
      pipeline.scenarios,
      stages.flatMap(({ variants }) => variants),
    ))
      pipeline.data.keyParts(pipeline.scenarios.resolve(variant));
  } catch (error) {
    // The stage that cannot read its input will say so itself.
    if (error instanceof CogentError) return new Map();
    throw error;
  }
  const foreseen = foresee(reader, stages, cache);
  const toRun = foreseen.filter(({ entry }) => !entry).map(({ stage }) => stage);
  if (toRun.some(({ kind }) => kind.takes !== "any")) executor.prepare();
  for (const stage of toRun) stage.kind.vet?.(stage, pipeline);
  return new Map(foreseen.flatMap(({ entry }) => (entry ? [[hashOf(entry.keyParts), entry]] : [])));
}

function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort, { once: true });
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

export interface PlannedStage {
  readonly name: string;
  readonly status: "run" | "cached";
  readonly reason: string;
  readonly do: string;
  /** The stages that it takes its inputs from. */
  readonly from: readonly string[];
}

export async function planPipeline(
  kinds: StageKinds,
  file: string | object,
  options: PlanOptions,
): Promise<PlannedStage[]> {
  const pipeline = await open(kinds, file, options);
  const cache = new Cache(resolve(options.cache ?? DEFAULT_CACHE), options.force);
  const reader = new Reader(pipeline);
  return foresee(reader, selectStages(pipeline, options.stages ?? []), cache).map(({ stage, inputs, entry }) => {
    const outline = { name: stage.name, do: stage.do, from: stage.inputs.map(({ name }) => name) };
    if (entry) return { ...outline, status: "cached", reason: "nothing has changed" };
    stage.kind.vet?.(stage, pipeline);
    const reason = options.force ? "it is forced" : whyRun(cache, reader, stage, inputs);
    return { ...outline, status: "run", reason };
  });
}

/** Each stage's result, as far as the cache has it. */
function foresee(reader: Reader, stages: readonly Stage[], cache: Cache) {
  const contents = new Map<Stage, string>();
  return stages.map((stage) => {
    const inputs = stage.inputs.map((input) => contents.get(input) ?? "yet to be made");
    const entry = findEntry(cache, reader, stage, inputs);
    if (entry) contents.set(stage, entry.content);
    return { stage, inputs, entry };
  });
}
