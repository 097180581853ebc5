import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import type { CogentError } from "../basics/errors.js";
import { fileFault, writeWhole } from "./cache.js";
import type { Resource } from "./data-package.js";
import { DATA_PACKAGE, dataPackageOf, resourcesIn, resourcesOf } from "./data-package.js";
import type { Destination, Made, Outcome } from "./destination.js";
import type { Pipeline } from "./graph.js";
import { earlierRecords, isThere, pipelinePath, refuseOthers, type StageRecord } from "./ownership.js";
import type { Stage } from "./stage.js";

/** The results folder. `run.json` lists the files that Cogent wrote there, and it touches no others. */
export class Outputs implements Destination {
  private readonly resources = new Map<string, Resource>();
  private readonly records = new Map<string, StageRecord>();

  /** `inputs` holds the real paths of the files that the study reads. */
  constructor(
    readonly folder: string,
    private readonly pipeline: Pipeline,
    private readonly inputs: ReadonlySet<string>,
    private readonly describeRun: () => object,
  ) {
    for (const record of earlierRecords(folder, pipeline))
      this.records.set(record.name, { ...record, status: "from an earlier run" });
  }

  /** Refuses if these stages would touch a file that is not theirs. Then removes those of stages that are gone. */
  claim(stages: readonly Stage[]): void {
    const gone = this.strays().filter(({ unclaimed }) => !unclaimed);
    for (const { name, kind } of stages) this.refuseOthers(name, kind.writes);
    for (const { name } of gone) this.refuseOthers(name, []);
    for (const { name } of gone) if (this.removeFiles(name, []) === undefined) this.records.delete(name);
  }

  /** Makes these the stage's files. They are listed before they are written, so a killed run leaves none unlisted. */
  put(record: Outcome, { files, described }: Made = { files: {}, described: {} }): void {
    for (const resource of resourcesOf(record.name, described)) this.resources.set(resource.path, resource);
    const names = Object.keys(files);
    this.refuseOthers(record.name, names);
    const fault = this.removeFiles(record.name, names);
    if (fault) throw fault;
    const changed = names.filter((name) => !holds(join(this.folder, record.name, name), files[name]));
    if (changed.length > 0) {
      this.records.set(record.name, { ...record, status: "writing", files: names });
      this.save();
    }
    for (const name of changed) writeWhole(join(this.folder, record.name, name), files[name]);
    this.records.set(record.name, { ...record, files: names });
  }

  /** Records a failure, and removes what can be removed of the stage's files. The rest stay listed. */
  fail(record: Outcome): void {
    this.removeFiles(record.name, []);
    this.records.set(record.name, { ...record, files: this.records.get(record.name)?.files ?? [] });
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
    const record = { ...this.describeRun(), pipeline, stages: [...this.records.values()] };
    writeWhole(join(this.folder, "run.json"), `${JSON.stringify(record, null, 2)}\n`);
  }

  /** Describes the tables that are in the folder now. A data package that is not Cogent's is left alone. */
  describe(): void {
    const file = join(this.folder, DATA_PACKAGE);
    const earlier = resourcesIn(file);
    if (!earlier && isThere(file)) return;
    const present = new Set(
      [...this.records.values()].flatMap(({ name, files }) => files.map((own) => `${name}/${own}`)),
    );
    const all = [
      ...new Map(
        [...(earlier ?? []), ...this.resources.values()].map((resource) => [resource.path, resource]),
      ).values(),
    ].filter(({ path }) => present.has(path));
    const content = Buffer.from(dataPackageOf(all, this.pipeline.scenarios));
    if (all.length === 0) rmSync(file, { force: true });
    else if (!holds(file, content)) writeWhole(file, content);
  }

  private strays(): StageRecord[] {
    return [...this.records.values()].filter(({ name }) => !this.pipeline.stages.some((stage) => stage.name === name));
  }

  private refuseOthers(stage: string, names: readonly string[]): void {
    refuseOthers(join(this.folder, stage), names, this.records.get(stage)?.files ?? [], this.inputs);
  }

  /** Gives the fault of the first file that will not go. */
  private removeFiles(stage: string, kept: readonly string[]): CogentError | undefined {
    const [folder, record] = [join(this.folder, stage), this.records.get(stage)];
    if (!record) return undefined;
    const present = namesIn(folder);
    const isDraft = (name: string) =>
      name.endsWith(".part") && record.files.includes(name.replace(/\.[0-9a-f-]{36}\.part$/, ""));
    const going = present.filter((name) => isDraft(name) || (record.files.includes(name) && !kept.includes(name)));
    const faults = going.flatMap((name) => {
      try {
        unlinkSync(join(folder, name));
        return [];
      } catch (error) {
        return [fileFault(join(folder, name), error)];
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

function holds(file: string, content: Uint8Array): boolean {
  try {
    return statSync(file).size === content.length && readFileSync(file).equals(content);
  } catch {
    return false;
  }
}
