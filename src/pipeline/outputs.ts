import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { isMapping } from "../config/tree.js";
import { writeWhole } from "./cache.js";

interface StageRecord {
  readonly name: string;
  readonly status: string;
  readonly files: readonly string[];
  readonly key?: string;
}

const isPlainName = (name: unknown): name is string =>
  typeof name === "string" && name === basename(name) && !/^\.*$/.test(name);

/** The results folder. `run.json` lists the files that Cogent wrote there, and it removes no others. */
export class Outputs {
  private readonly records = new Map<string, StageRecord>();

  constructor(
    readonly folder: string,
    private readonly describeRun: () => object,
  ) {
    for (const record of this.earlierRecords())
      this.records.set(record.name, { ...record, status: "from an earlier run" });
  }

  /** Removes the files of stages that the pipeline no longer has. */
  keepOnly(names: readonly string[]): void {
    for (const name of [...this.records.keys()].filter((known) => !names.includes(known))) {
      this.removeFiles(name, []);
      this.records.delete(name);
    }
  }

  /** Makes these the stage's files. They are listed before they are written, so a killed run leaves none unlisted. */
  put(record: { name: string; status: string }, files: Readonly<Record<string, Uint8Array>> = {}): void {
    const names = Object.keys(files);
    this.removeFiles(record.name, names);
    const changed = names.filter((name) => !holds(join(this.folder, record.name, name), files[name]));
    if (changed.length > 0) {
      this.records.set(record.name, { ...record, status: "writing", files: names });
      this.save();
    }
    for (const name of changed) writeWhole(join(this.folder, record.name, name), files[name]);
    this.records.set(record.name, { ...record, files: names });
  }

  /** Marks the stages whose files were made under another key than this, and gives their names. */
  markOutOfDate(keys: ReadonlyMap<string, string>): string[] {
    const stale = [...this.records.values()].filter(
      ({ name, key, files }) => keys.has(name) && keys.get(name) !== key && files.length > 0,
    );
    for (const record of stale) this.records.set(record.name, { ...record, status: "out of date" });
    if (stale.length > 0) this.save();
    return stale.map(({ name }) => name);
  }

  save(): void {
    writeWhole(
      join(this.folder, "run.json"),
      `${JSON.stringify({ ...this.describeRun(), stages: [...this.records.values()] }, null, 2)}\n`,
    );
  }

  private removeFiles(stage: string, kept: readonly string[]): void {
    const folder = join(this.folder, stage);
    const listed = this.records.get(stage)?.files ?? [];
    const owned = listed.filter((name) => !kept.includes(name));
    const drafts = existsSync(folder)
      ? readdirSync(folder).filter(
          (name) => listed.includes(name.replace(/\.[0-9a-f-]{36}\.part$/, "")) && name.endsWith(".part"),
        )
      : [];
    for (const name of [...owned, ...drafts]) rmSync(join(folder, name), { force: true });
    if (owned.length > 0 && existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }

  private earlierRecords(): StageRecord[] {
    try {
      const { stages } = JSON.parse(readFileSync(join(this.folder, "run.json"), "utf8")) as { stages: StageRecord[] };
      return stages.filter(
        (record) => isMapping(record) && isPlainName(record.name) && record.files.every(isPlainName),
      );
    } catch {
      return [];
    }
  }
}

const holds = (file: string, content: Uint8Array) => existsSync(file) && readFileSync(file).equals(content);
