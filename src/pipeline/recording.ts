// Hands a stage its study, and records all that it reads of it.

import type { Place } from "../basics/errors.js";
import { remember } from "../basics/memo.js";
import type { ScenarioFile } from "../scenario/read.js";
import type { CaseValues } from "../scenario/vary.js";
import { codeOf } from "../script/imports.js";
import type { DataFile } from "../series/files.js";
import { Files } from "../series/files.js";
import type { Data } from "../study/data-store.js";
import type { Read, Reader, Reads, ScenarioCall, StageField } from "./reads.js";
import type { Stage, StageStudy } from "./stage.js";
import { VIEWS } from "./views.js";

class RecordedFiles extends Files {
  constructor(
    private readonly files: Files,
    private readonly note: (read: (named: string) => Read, file: string) => void,
  ) {
    super();
  }

  open(path: string, place?: Place): DataFile {
    this.note((file) => ({ file }), path);
    return this.files.open(path, place);
  }

  matching(path: string, place?: Place): readonly string[] {
    this.note((pattern) => ({ pattern }), path);
    return this.files.matching(path, place);
  }
}

/** A stage and its study as the stage is to see them, and all that it has read of them so far. */
export function recording(reader: Reader, stage: Stage): { stage: Stage; study: StageStudy; reads: Reads } {
  const { pipeline } = reader;
  const reads: Record<string, unknown> = {};
  const note = (read: Read, scenarios?: ScenarioFile) => {
    reads[JSON.stringify(read)] ??= reader.answer(stage, read, scenarios && (() => scenarios));
  };

  const scenariosOf = (file: ScenarioFile, within?: CaseValues): ScenarioFile => {
    const noted = <Name extends ScenarioCall>(name: Name, ...of: unknown[]) => {
      note({ scenarios: name, of, within }, file);
      return file[name];
    };
    return {
      get name() {
        return noted("name");
      },
      get variants() {
        return noted("variants");
      },
      baselineOf: (variant) => noted("baselineOf", variant)(variant),
      labelsIn: (variant) => noted("labelsIn", variant)(variant),
      resolve: (variant) => noted("resolve", variant)(variant),
      written: (variant) => noted("written", variant)(variant),
      droppedIn: (variant) => noted("droppedIn", variant)(variant),
      baselineFor: (variant, futures = []) => noted("baselineFor", variant, futures)(variant, futures),
      withValues: (values) =>
        scenariosOf(file.withValues(values), { ...values, place: { file: reader.relative(values.place.file) } }),
    };
  };

  const dataOf = (data: Data): Data => ({
    files: new RecordedFiles(data.files, (read, file) => note(read(reader.relative(file)))),
    dataset: (scenario) => data.dataset(scenario),
    timeline: (scenario, days) => data.timeline(scenario, days),
    apart: () => dataOf(data.apart()),
  });

  // A stage that is reached in two ways must stay one object, so the way to it is read too.
  const seen = new Map<Stage, Stage>();
  const stageAt = (other: Stage, route: readonly number[]): Stage => {
    if (seen.has(other)) note({ stage: route, field: "name" });
    return remember(seen, other, () => {
      const noted = <Field extends StageField>(field: Field) => {
        note({ stage: route, field });
        return other[field];
      };
      return {
        // These only place an error, and a stage that fails is not cached.
        ...{ source: other.source, path: other.path, kind: other.kind },
        get name() {
          return noted("name");
        },
        get label() {
          return noted("label");
        },
        get do() {
          return noted("do");
        },
        get settings() {
          return noted("settings");
        },
        get variants() {
          return noted("variants");
        },
        get inputs() {
          return noted("inputs").map((input, index) => stageAt(input, [...route, index]));
        },
      };
    });
  };

  const study: StageStudy = {
    scenarios: scenariosOf(pipeline.scenarios),
    data: dataOf(pipeline.data),
    external: pipeline.external,
    view: (name, of) => {
      note({ view: name, of });
      return VIEWS[name].of(pipeline, of as never) as never;
    },
    script: (file, place) => {
      note({ script: reader.relative(file) });
      return codeOf(pipeline.data.files.open(file, place), pipeline.data.files);
    },
  };
  return { stage: stageAt(stage, []), study, reads };
}
