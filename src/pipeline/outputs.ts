import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { CogentError } from "../basics/errors.js";
import { fileFault, writeWhole } from "./cache.js";
import type { Resource } from "./data-package.js";
import { DATA_PACKAGE, dataPackageOf, isUsersPackage, resourcesIn, resourcesOf } from "./data-package.js";
import type { Destination, Outcome, StageFiles } from "./destination.js";
import { Edits, editedFault, hashesOf, hashOfResult } from "./edits.js";
import type { Pipeline } from "./graph.js";
import { namedFiles } from "./named-files.js";
import { earlierRecords, isThere, packageHashIn, pipelinePath, refuseOthers, type StageRecord } from "./ownership.js";
import type { Stage } from "./stage.js";

/** The results folder. `run.json` lists the files that Cogent wrote there, and it touches no others, nor any that were edited. */
export class Outputs implements Destination {
  private readonly resources = new Map<string, Resource>();
  private readonly records = new Map<string, StageRecord>();
  private readonly edits: Edits;
  private readonly named: object;
  private packageHash: string | undefined;

  /** `inputs` holds the real paths of the files that the study reads. */
  constructor(
    readonly folder: string,
    private readonly pipeline: Pipeline,
    private readonly inputs: ReadonlySet<string>,
    private readonly describeRun: () => object,
    cacheFolder: string,
  ) {
    this.edits = new Edits(folder, cacheFolder);
    for (const record of earlierRecords(folder, pipeline)) {
      // A `run.json` that is committed may tell of another run than the one that wrote the files beside it.
      const hashes =
        record.hashes ?? (record.key && !pipeline.committed ? this.edits.recovered(record.key) : undefined);
      this.records.set(record.name, { ...record, status: "from an earlier run", hashes });
    }
    this.packageHash = packageHashIn(folder);
    this.named = namedFiles(pipeline, folder);
  }

  /** Refuses if these stages would touch a file that is not theirs, or was edited. Then removes those of stages that are gone. */
  claim(stages: readonly Stage[]): void {
    const gone = this.strays().filter(({ unclaimed }) => !unclaimed);
    for (const { name, kind } of stages) this.refuseOthers(name, kind.writes);
    for (const { name } of gone) this.refuseOthers(name, []);
    const edited = [...stages, ...gone].flatMap(({ name }) => this.editedFiles(name));
    if (this.isPackageEdited()) edited.push(join(this.folder, DATA_PACKAGE));
    if (edited.length > 0) throw editedFault(edited);
    for (const { name } of gone) if (this.removeFiles(name, []) === undefined) this.records.delete(name);
  }

  /**
   * Makes these the stage's files. The old ones go before the new are listed, and those are listed before they are
   * written, so a killed run leaves none that is unlisted or seems edited.
   */
  put(record: Outcome, { files, described }: StageFiles = { files: {}, described: {} }): void {
    for (const resource of resourcesOf(record.name, described)) this.resources.set(resource.path, resource);
    const names = Object.keys(files);
    this.refuseOthers(record.name, names);
    const kept = names.filter((name) => holds(join(this.folder, record.name, name), files[name]));
    const fault = this.removeFiles(record.name, kept);
    if (fault) throw fault;
    const [hashes, changed] = [hashesOf(files), names.filter((name) => !kept.includes(name))];
    for (const name of names) this.edits.note(`${record.name}/${name}`, hashes[name]);
    if (changed.length > 0) {
      this.records.set(record.name, { ...record, status: "writing", files: names, hashes });
      this.save();
    }
    for (const name of changed) writeWhole(join(this.folder, record.name, name), files[name]);
    this.records.set(record.name, { ...record, files: names, hashes });
  }

  /** Records a failure, and removes what can be removed of the stage's files. The rest stay listed. */
  fail(record: Outcome): void {
    this.removeFiles(record.name, []);
    const { files = [], hashes } = this.records.get(record.name) ?? {};
    this.records.set(record.name, { ...record, files, hashes });
  }

  /** Marks the stages whose files were made under another key than this, or are left over, and gives their names. */
  markOutOfDate(keys: ReadonlyMap<string, string>): string[] {
    const changed = [...this.records.values()].filter(({ name, key }) => keys.has(name) && keys.get(name) !== key);
    const stale = [...changed, ...this.strays()].filter(({ name, files }) =>
      files.some((file) => isThere(join(this.folder, name, file))),
    );
    for (const record of stale) this.records.set(record.name, { ...record, status: "out of date" });
    if (stale.length > 0) this.save();
    return stale.map(({ name }) => name);
  }

  save(): void {
    const pipeline = pipelinePath(this.folder, this.pipeline);
    const [hashes, stages] = [{ [DATA_PACKAGE]: this.packageHash }, [...this.records.values()]];
    const record = { ...this.describeRun(), files: this.named, pipeline, hashes, stages };
    writeWhole(join(this.folder, "run.json"), `${JSON.stringify(record, null, 2)}\n`);
    this.edits.save();
  }

  /** Describes the tables that are in the folder now. A data package that is not Cogent's is left alone. */
  describe(): void {
    const file = join(this.folder, DATA_PACKAGE);
    if (this.isPackageEdited()) throw editedFault([file]);
    const earlier = resourcesIn(file);
    if (!earlier && isThere(file)) {
      this.recordPackage(undefined);
      return;
    }
    const present = new Set(
      [...this.records.values()].flatMap(({ name, files }) => files.map((own) => `${name}/${own}`)),
    );
    const all = [
      ...new Map(
        [...(earlier ?? []), ...this.resources.values()].map((resource) => [resource.path, resource]),
      ).values(),
    ].filter(({ path }) => present.has(path));
    const content = Buffer.from(dataPackageOf(all, this.pipeline.scenarios));
    const isCurrent = all.length > 0 && holds(file, content);
    if (!isCurrent) remove(file);
    this.recordPackage(all.length > 0 ? hashOfResult(DATA_PACKAGE, content) : undefined);
    if (!isCurrent && all.length > 0) writeWhole(file, content);
  }

  private recordPackage(hash: string | undefined): void {
    const isNew = hash !== this.packageHash;
    this.packageHash = hash;
    this.edits.note(DATA_PACKAGE, hash);
    if (isNew) this.save();
    else this.edits.save();
  }

  private isPackageEdited(): boolean {
    return !isUsersPackage(join(this.folder, DATA_PACKAGE)) && this.edits.isEdited(DATA_PACKAGE, this.packageHash);
  }

  private isEdited({ name, hashes }: StageRecord, file: string): boolean {
    return this.edits.isEdited(`${name}/${file}`, hashes?.[file]);
  }

  private editedFiles(stage: string): string[] {
    const record = this.records.get(stage);
    const edited = record?.files.filter((file) => {
      try {
        return this.isEdited(record, file);
      } catch {
        // One that is locked fails only its own stage, when that comes to remove it.
        return false;
      }
    });
    return (edited ?? []).map((file) => join(this.folder, stage, file));
  }

  private strays(): StageRecord[] {
    return [...this.records.values()].filter(({ name }) => !this.pipeline.stages.some((stage) => stage.name === name));
  }

  private refuseOthers(stage: string, names: readonly string[]): void {
    refuseOthers(join(this.folder, stage), names, this.records.get(stage)?.files ?? [], this.inputs);
  }

  /** Gives the fault of the first file that will not go, or was edited since the run began. */
  private removeFiles(stage: string, kept: readonly string[]): CogentError | undefined {
    const [folder, record] = [join(this.folder, stage), this.records.get(stage)];
    if (!record) return undefined;
    const present = namesIn(folder);
    const isDraft = (name: string) =>
      name.endsWith(".part") && record.files.includes(name.replace(/\.[0-9a-f-]{36}\.part$/, ""));
    const going = present.filter((name) => isDraft(name) || (record.files.includes(name) && !kept.includes(name)));
    const faults = going.flatMap((name) => {
      try {
        if (!isDraft(name) && this.isEdited(record, name)) return [editedFault([join(folder, name)])];
        unlinkSync(join(folder, name));
        return [];
      } catch (error) {
        return [error instanceof CogentError ? error : fileFault(join(folder, name), error)];
      }
    });
    const left = namesIn(folder);
    this.records.set(stage, { ...record, files: record.files.filter((name) => left.includes(name)) });
    if (going.length > 0 && left.length === 0) removeFolder(folder);
    return faults[0];
  }
}

const namesIn = (folder: string) => (existsSync(join(folder, "/")) ? readdirSync(folder) : []);

/** An empty folder that will not go, as when a terminal stands in it, does no harm. */
function removeFolder(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {}
}

function remove(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch (error) {
    throw fileFault(file, error);
  }
}

function holds(file: string, content: Uint8Array): boolean {
  try {
    return statSync(file).size === content.length && readFileSync(file).equals(content);
  } catch {
    return false;
  }
}
