// The schema of a pipeline file, given that of each `do`.

import Type, { type Static } from "typebox";
import { formatVersion, keys, list, named, names, oneOf, optional, text } from "../files/keys.js";
import { commonKeys } from "./common-keys.js";

const anyStage = (words: readonly string[]) => Type.Object({ do: oneOf(words, "What the stage does."), ...commonKeys });
type AnyStage = ReturnType<typeof anyStage>;
export type CommonSettings = Static<AnyStage>;

const outlineWith = (stage: AnyStage) =>
  keys({
    format: formatVersion(),
    scenario: text("The scenario file."),
    variants: optional(names("The variants to run; `base` is the scenario without changes. Default: [base].")),
    committed: optional(
      list(
        text(),
        "The results that are kept in version control, such as `*/table.md`, for `run --check`. Default: all.",
      ),
    ),
    stages: named(stage, "The stages, by name.", 1),
  });
export type PipelineSpec = Static<ReturnType<typeof outlineWith>>;

type StageSchemas = Readonly<Record<string, { readonly properties: { readonly do: { readonly enum: string[] } } }>>;

/** Editors check the whole. Cogent checks the outline and then each stage alone, which gives plainer errors. */
export function pipelineSchemaWith(stages: StageSchemas): object {
  const stage = anyStage(Object.values(stages).flatMap(({ properties }) => properties.do.enum));
  const byDo = Object.entries(stages).map(([name, { properties }]) => ({
    if: { properties: { do: properties.do }, required: ["do"] },
    // biome-ignore lint/suspicious/noThenProperty: JSON Schema's own keyword.
    then: { $ref: `#/definitions/${name}` },
  }));
  return {
    title: "Cogent pipeline",
    ...outlineWith({ ...stage, allOf: byDo } as AnyStage),
    definitions: { outline: outlineWith(stage), ...stages },
  };
}
