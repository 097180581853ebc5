import { dirname, relative } from "node:path";
import { counted } from "../basics/numbers.js";
import type { Input, Stage, StageKind } from "../pipeline/stage.js";
import { fileAt } from "../scenario/scenario.js";
import { codeOf } from "../script/imports.js";
import type { Study } from "../study/context.js";
import type { ScriptSettings } from "./script.keys.js";

const fileOf = ({ source, path }: Stage) => fileAt(source, [...path, "file"]);

const readBy = ({ settings, source, path }: Stage<ScriptSettings>, { data }: Study) =>
  settings.reads ? data.files.at(source, [...path, "reads"]) : [];

export const script: StageKind<ScriptSettings> = {
  takes: "any",
  needsNoInput: true,
  severalInputs: true,
  // Only running it tells.
  writes: [],

  check(stage, study) {
    const { file, place } = fileOf(stage);
    codeOf(study.data.files.open(file, place), study.data.files);
    readBy(stage, study);
  },

  async run(stage, context) {
    const { runScript } = await import("../script/run.js");
    const { file, place } = fileOf(stage);
    const code = context.script(file, place);
    // It opens these for itself, so they are read here to be on record.
    readBy(stage, context);
    const byStage = <T>(make: (input: Input) => T) =>
      Object.fromEntries(context.inputs.map((input) => [input.stage.name, make(input)]));
    const job = {
      file: code.files[0].path,
      settings: stage.settings.with ?? {},
      inputs: byStage(({ packed }) => packed),
      variants: byStage((input) => input.stage.variants.filter((variant) => !stage.variants.includes(variant))),
    };
    const tables = await runScript(job, code, context.signal);
    const unseen = stage.settings.reads ? [] : code.unforeseeable;
    return {
      value: undefined,
      tables,
      summary: [
        Object.entries(tables)
          .map(([name, { rows }]) => `${name}: ${counted(rows.length, "row")}`)
          .join(", "),
      ],
      warnings: unseen.map(
        (file) =>
          `${relative(dirname(job.file), file)} imports a path that it works out as it runs. List that file under "reads", or a change to it will not be seen.`,
      ),
    };
  },
};
