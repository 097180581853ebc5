// Which files of a results folder are this pipeline's own. `run.json` is the only evidence.

import { existsSync, lstatSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, extname, join, parse, relative, resolve } from "node:path";
import { InputError, shortPath } from "../basics/errors.js";
import type { Mapping } from "../basics/tree.js";
import { isMapping, valueAt } from "../basics/tree.js";
import { realPath } from "../files/names.js";
import { DATA_PACKAGE } from "./data-package.js";
import type { Hashes } from "./edits.js";
import type { Pipeline } from "./graph.js";

export interface StageRecord {
  readonly name: string;
  readonly status: string;
  readonly files: readonly string[];
  /** Of its files, as they were written. Versions up to 0.3.0 recorded none. */
  readonly hashes?: Hashes;
  readonly key?: string;
  readonly settings?: { readonly do?: string };
  /** Found in a folder that did not name its pipeline, under a name that this one lacks. It is never removed. */
  readonly unclaimed?: boolean;
}

export const isThere = (file: string): boolean => existsSync(file) || isLink(file);

function isLink(file: string): boolean {
  try {
    return lstatSync(file).isSymbolicLink();
  } catch {
    return false;
  }
}

export const pipelinePath = (folder: string, { file }: Pipeline): string =>
  relative(folder, file).replaceAll("\\", "/");

export const notOurs = (file: string, why: string): InputError =>
  new InputError({ file }, `${why}, so Cogent leaves it alone. Move it, or choose another folder with --out.`);

const isPlainName = (name: unknown): name is string =>
  typeof name === "string" && name === basename(name) && !/^\.*$/.test(name);

export function runRecordIn(file: string): Mapping & { stages: StageRecord[] } {
  let record: unknown;
  try {
    record = JSON.parse(readFileSync(file, "utf8").replace(/^\ufeff/, ""));
  } catch {}
  if (!isMapping(record) || !valueAt(record, ["versions", "cogent"]) || !Array.isArray(record.stages))
    throw notOurs(file, "This is not the record of a run of Cogent");
  const isSound = (stage: unknown) =>
    isMapping(stage) && isPlainName(stage.name) && Array.isArray(stage.files) && stage.files.every(isPlainName);
  return { ...record, stages: record.stages.filter(isSound) };
}

/** The hash of the data package that Cogent last wrote in a folder. */
export function packageHashIn(folder: string): string | undefined {
  const file = join(folder, "run.json");
  const hash = isThere(file) ? valueAt(runRecordIn(file), ["hashes", DATA_PACKAGE]) : undefined;
  return typeof hash === "string" ? hash : undefined;
}

/** The stages that earlier runs left in a folder. It refuses a folder that is another pipeline's. */
export function earlierRecords(folder: string, pipeline: Pipeline): StageRecord[] {
  const file = join(folder, "run.json");
  if (!isThere(file)) return [];
  const { pipeline: named, stages } = runRecordIn(file);
  const owner = typeof named === "string" ? resolve(folder, named) : undefined;
  if (owner && realPath(owner) === realPath(pipeline.file)) return stages;
  const refusal = (whose: string) => notOurs(folder, `This folder holds the results of ${whose}`);
  if (owner && existsSync(owner)) throw refusal(shortPath(owner));

  // The first release named no pipeline, and one that was named may have moved since.
  const isOurs = ({ name, settings }: StageRecord) =>
    pipeline.stages.some((stage) => stage.name === name && stage.do === (settings?.do ?? stage.do));
  const namesake = parse(pipeline.file).name === (owner ? parse(owner).name : basename(folder));
  const preparing = pipeline.stages.filter(({ kind }) => kind.prepares).map((stage) => stage.do);
  const answers = stages.filter(({ settings }) => !preparing.includes(settings?.do ?? ""));
  const sibling = join(dirname(pipeline.file), basename(folder) + extname(pipeline.file));
  if (!namesake && !owner && existsSync(sibling)) throw refusal(shortPath(sibling));
  if (!namesake && !(answers.length > 0 ? answers.some(isOurs) : stages.every(isOurs)))
    throw refusal("another pipeline");
  return stages.map((stage) =>
    pipeline.stages.some(({ name }) => name === stage.name) ? stage : { ...stage, unclaimed: true },
  );
}

/** Refuses to write these files of a stage if one is there and is not `listed`, or is an input. */
export function refuseOthers(
  folder: string,
  names: readonly string[],
  listed: readonly string[],
  inputs: ReadonlySet<string>,
): void {
  if (names.length > 0 && isThere(folder) && !statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw notOurs(folder, "A stage needs a folder of this name, but this is a file");
  for (const name of new Set([...names, ...listed])) {
    const file = join(folder, name);
    if (!isThere(file)) continue;
    if (inputs.has(realPath(file))) throw notOurs(file, "A stage would write over this, but the study reads it");
    if (!listed.includes(name))
      throw notOurs(file, "A stage would write over this, but run.json does not list it as a result");
  }
}
