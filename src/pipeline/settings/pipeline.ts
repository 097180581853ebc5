import Type, { type Static } from "typebox";
import { formatVersion, keys, named, names, oneOf, optional, text } from "../../files/keys.js";
import { commonKeys } from "./common.js";
import * as data from "./data.js";
import * as risk from "./risk.js";
import * as showing from "./showing.js";
import * as simulating from "./simulating.js";
import * as solving from "./solving.js";

const stages = { ...data, ...solving, ...risk, ...simulating, ...showing };

const anyStage = Type.Object({
  do: oneOf([...Object.keys(stages), "optimize"], "What the stage does."),
  ...commonKeys,
});
export type CommonSettings = Static<typeof anyStage>;

const outlineWith = (stage: typeof anyStage) =>
  keys({
    format: formatVersion(),
    scenario: text("The scenario file."),
    variants: optional(names("The variants to run; `base` is the scenario without changes. Default: [base].")),
    stages: named(stage, "The stages, by name.", 1),
  });
const outline = outlineWith(anyStage);
export type PipelineSpec = Static<typeof outline>;

const byDo = Object.entries(stages).map(([name, { properties }]) => ({
  if: { properties: { do: properties.do }, required: ["do"] },
  // biome-ignore lint/suspicious/noThenProperty: JSON Schema's own keyword.
  then: { $ref: `#/definitions/${name}` },
}));

/** Editors check the whole. Cogent checks the outline and then each stage alone, which gives plainer errors. */
export const pipelineSchema = {
  title: "Cogent pipeline",
  ...outlineWith({ ...anyStage, allOf: byDo } as typeof anyStage),
  definitions: { outline, ...stages },
};
