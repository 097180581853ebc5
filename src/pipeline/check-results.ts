// `run --check`: holds what a study gives against the files of a results folder, and writes nothing.

import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../basics/errors.js";
import { compareText } from "../basics/tree.js";
import type { Resource } from "./data-package.js";
import { DATA_PACKAGE, dataPackageOf, isUsersPackage, resourcesOf } from "./data-package.js";
import type { Destination, Outcome, StageFiles } from "./destination.js";
import type { Pipeline } from "./graph.js";
import { packageHashIn, runRecordIn } from "./ownership.js";
import { isSameResult } from "./same-result.js";

export interface Mismatch {
  /** From the results folder. */
  readonly file: string;
  readonly problem: "differs" | "is missing" | "is left over";
}

const matches = (pattern: string, file: string) =>
  new RegExp(
    `^${pattern.replace(/\*\*\/?|\*|[^\w]/g, (part) => (part.startsWith("**") ? ".*" : part === "*" ? "[^/]*" : `[${part.replace(/[\\^\]]/, "\\$&")}]`))}$`,
  ).test(file);

export class ResultsCheck implements Destination {
  private readonly given = new Map<string, Mismatch["problem"] | undefined>();
  private readonly resources: Resource[] = [];
  private readonly finished = new Set<string>();

  constructor(
    private readonly results: string,
    private readonly pipeline: Pipeline,
  ) {}

  put({ name }: Outcome, made?: StageFiles): void {
    if (!made) return;
    this.finished.add(name);
    this.resources.push(...resourcesOf(name, made.described));
    for (const [file, content] of Object.entries(made.files)) this.compare(`${name}/${file}`, content);
  }

  fail(): void {}
  save(): void {}

  private compare(file: string, content: Uint8Array): void {
    const path = join(this.results, file);
    this.given.set(
      file,
      !statSync(path, { throwIfNoEntry: false })?.isFile()
        ? "is missing"
        : isSameResult(file, readFileSync(path), content)
          ? undefined
          : "differs",
    );
  }

  /** Of the stages that have run. It throws if a pattern of `committed` matches nothing, since that could not fail. */
  mismatches(): Mismatch[] {
    const { results, pipeline, finished, given } = this;
    const isWhole = pipeline.stages.every(({ name }) => finished.has(name));
    // A package of the user's own is no result, unless it has taken the place of one.
    if (isWhole && (packageHashIn(results) || !isUsersPackage(join(results, DATA_PACKAGE))))
      this.compare(DATA_PACKAGE, Buffer.from(dataPackageOf(this.resources, pipeline.scenarios)));
    const listed = existsSync(join(results, "run.json")) ? runRecordIn(join(results, "run.json")).stages : [];
    const suspects = [
      ...listed.filter(({ name }) => isWhole || finished.has(name)),
      ...pipeline.stages
        .filter(({ name }) => finished.has(name))
        .map(({ name, kind }) => ({ name, files: kind.writes })),
    ];
    for (const file of suspects.flatMap(({ name, files }) => files.map((own) => `${name}/${own}`)))
      if (!given.has(file) && existsSync(join(results, file))) given.set(file, "is left over");

    const checked = [...given].filter(
      ([file]) => pipeline.committed?.some((pattern) => matches(pattern, file)) ?? true,
    );
    const idle = pipeline.committed?.find((pattern) => !checked.some(([file]) => matches(pattern, file)));
    if (isWhole && (idle !== undefined || checked.length === 0))
      throw new InputError(
        { file: pipeline.file },
        `In "committed", "${idle ?? ""}" matches none of the results. Write patterns such as "*/table.md".`,
      );
    return checked
      .flatMap(([file, problem]) => (problem ? { file, problem } : []))
      .sort((a, b) => compareText(a.file, b.file));
  }
}
