// What a stage can read of its study and its pipeline. It is handed nothing else, so its key in the cache cannot leave
// anything out. To find its result again, the same reads are made and their answers compared.

import { basename, dirname, relative, resolve } from "node:path";
import { InputError } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { recent, remember } from "../basics/memo.js";
import { isMapping, listOf, valueAt } from "../basics/tree.js";
import { withoutFolders } from "../files/names.js";
import type { BaselineScenario } from "../scenario/baseline.js";
import type { ScenarioFile } from "../scenario/read.js";
import type { CaseValues } from "../scenario/vary.js";
import { codeOf } from "../script/imports.js";
import { filePathsIn } from "../series/files.js";
import type { Pipeline } from "./graph.js";
import type { Stage } from "./stage.js";
import { VIEWS } from "./views.js";

export type ScenarioCall = Exclude<keyof ScenarioFile, "withValues">;
export type StageField = Exclude<keyof Stage, "kind" | "source" | "path">;

/** Files are named from the pipeline's folder, so that a study can move. */
export type Read =
  | { readonly scenarios: ScenarioCall; readonly of: readonly unknown[]; readonly within?: CaseValues }
  | { readonly view: keyof typeof VIEWS; readonly of: unknown }
  | { readonly file: string }
  | { readonly pattern: string }
  | { readonly script: string }
  /** Of the stage that is reached by taking these inputs in turn. */
  | { readonly stage: readonly number[]; readonly field: StageField };

/** Each read as JSON, with its answer. */
export type Reads = Readonly<Record<string, unknown>>;

/** Answers reads for one run. */
export class Reader {
  private readonly answers = new Map<string, unknown>();
  private readonly folder: string;

  constructor(readonly pipeline: Pipeline) {
    this.folder = dirname(pipeline.file);
  }

  /** What these reads give now. */
  replay(stage: Stage, reads: readonly string[]): Reads {
    // A case's reads come together, and its scenarios are let go after them.
    const cases = new Map<string, ScenarioFile>();
    const scenariosIn = (within: CaseValues) =>
      recent(cases, JSON.stringify(within), 1, () =>
        this.pipeline.scenarios.withValues({ ...within, place: { file: this.absolute(within.place.file) } }),
      );
    return Object.fromEntries(reads.map((read) => [read, this.answer(stage, JSON.parse(read), scenariosIn)]));
  }

  answer(stage: Stage, read: Read, scenariosIn?: (within: CaseValues) => ScenarioFile): unknown {
    if ("stage" in read) {
      const other = read.stage.reduce<Stage | undefined>((from, index) => from?.inputs[index], stage);
      return read.field === "inputs" ? other?.inputs.length : other?.[read.field];
    }
    return remember(this.answers, JSON.stringify(read), () => {
      try {
        if (!("within" in read && read.within && scenariosIn)) return this.ask(read, this.pipeline.scenarios);
        return `#${hashOf(this.ask(read, scenariosIn(read.within)))}`;
      } catch (error) {
        // A case that is at fault is part of a result.
        if (error instanceof InputError) return `#${hashOf([error.problem, basename(error.place?.file ?? "")])}`;
        throw error;
      }
    });
  }

  private ask(read: Exclude<Read, { stage: unknown }>, scenarios: ScenarioFile): unknown {
    const { pipeline } = this;
    const { data } = pipeline;
    if ("file" in read) return `#${data.files.open(this.absolute(read.file)).hash}`;
    if ("pattern" in read) return data.files.matching(this.absolute(read.pattern)).map((file) => this.relative(file));
    if ("script" in read) {
      const { files, packages } = codeOf(data.files.open(this.absolute(read.script)), data.files);
      return { code: Object.fromEntries(files.map(({ path, hash }) => [this.relative(path), `#${hash}`])), packages };
    }
    if ("view" in read) {
      const view = VIEWS[read.view];
      return ("madeFrom" in view ? view.madeFrom : view.of)(pipeline, read.of as never);
    }
    const member = scenarios[read.scenarios];
    const given =
      typeof member === "function" ? (member as (...of: readonly unknown[]) => unknown)(...read.of) : member;
    if (!isMapping(given) || !("at" in given)) return given;
    const scenario = given as unknown as BaselineScenario;
    if (read.scenarios === "written") return withoutFolders(scenario.value);
    const { variant, notes, value } = scenario;
    const names = filePathsIn(value).flatMap((path) =>
      listOf(valueAt(value, path)).map((file) => basename(String(file))),
    );
    // The files of a case are let go again.
    const parts = (read.within ? data.apart() : data).keyParts(scenario);
    return { ...parts, variant, notes, files: names };
  }

  relative(file: string): string {
    return relative(this.folder, file).replaceAll("\\", "/");
  }

  private absolute(file: string): string {
    return resolve(this.folder, file);
  }
}
