// Reads a pipeline file into its stages, in the order in which they can run.

import { resolve } from "node:path";
import { InputError } from "../basics/errors.js";
import { remember } from "../basics/memo.js";
import { suggest } from "../basics/suggest.js";
import { isMapping, listOf, valueAt } from "../basics/tree.js";
import { FILE_NAME } from "../files/names.js";
import { validate } from "../files/validate.js";
import { readYaml, type Source, sourceOfObject } from "../files/yaml.js";
import { readScenario } from "../scenario/read.js";
import { BASE, faultAt, fileAt, requireName } from "../scenario/scenario.js";
import type { ExternalSolver } from "../solver/job.js";
import type { Study } from "../study/context.js";
import { DataStore } from "../study/data-store.js";
import type { CommonSettings, PipelineSpec } from "./keys.js";
import type { Stage, StageKind } from "./stage.js";

export interface Pipeline extends Study {
  readonly file: string;
  readonly data: DataStore;
  /** All that it runs. */
  readonly variants: readonly string[];
  /** Patterns of the results that are kept in version control. */
  readonly committed?: readonly string[];
  /** Each comes after its inputs. */
  readonly stages: readonly Stage[];
}

/** Each `do`: the way to load it, or the word that it is another spelling of. */
export type StageKinds = Readonly<Record<string, (() => Promise<StageKind>) | string>>;

/** From its file, or from an object whose `scenario` may be one too. A `scenario` that is given takes the place of its own. */
export async function readPipeline(
  given: string | object,
  assignments: readonly string[],
  kinds: StageKinds,
  scenario?: string | object,
  external?: ExternalSolver,
): Promise<Pipeline> {
  const file = typeof given === "string" ? given : "pipeline";
  const inline = scenario ?? [valueAt(given, ["scenario"])].find(isMapping);
  const source =
    typeof given === "string"
      ? readYaml(resolve(file))
      : sourceOfObject(inline ? { ...given, scenario: "" } : given, file);
  if (valueAt(source.value, ["carriers"])) {
    throw new InputError(
      { file },
      "This is a scenario. Give the pipeline that names it: a file with `scenario` and `stages`.",
    );
  }

  const spec = validate<PipelineSpec>("outline", source);
  const named = fileAt(source, ["scenario"]);
  const scenarios = readScenario(inline ?? named.file, assignments, inline ? undefined : named.place);
  const variants = spec.variants ?? [BASE];
  for (const [index, variant] of variants.entries())
    requireName(source, ["variants", index], variant, "variant", scenarios.variants);

  const entries = new Map<string, Written>();
  for (const [name, written] of Object.entries(spec.stages)) {
    const path = ["stages", name];
    if (!FILE_NAME.test(name))
      throw faultAt(source, path, "also names a folder, so use only letters, digits, - and _.");
    const twin = [...entries.keys()].find((other) => other.toLowerCase() === name.toLowerCase());
    if (twin) throw faultAt(source, path, `would share a folder with "${twin}" on some systems. Rename one.`);
    const spelt = kinds[written.do];
    const does = typeof spelt === "string" ? spelt : written.do;
    entries.set(name, {
      does,
      settings: validate<CommonSettings>(does, source, path),
      kind: await (kinds[does] as () => Promise<StageKind>)(),
    });
  }

  const pipeline = {
    file: resolve(file),
    committed: spec.committed,
    external,
    scenarios,
    data: new DataStore(),
    variants,
    stages: link(source, entries, variants),
  };
  for (const variant of variants) scenarios.resolve(variant);
  for (const stage of pipeline.stages) stage.kind.check?.(stage, pipeline);
  return pipeline;
}

interface Written {
  readonly does: string;
  readonly settings: CommonSettings;
  readonly kind: StageKind;
}

function link(source: Source, entries: ReadonlyMap<string, Written>, allVariants: readonly string[]): Stage[] {
  const stages = new Map<string, Stage>();
  const stageOf = (name: string, waiting: readonly string[]): Stage =>
    remember(stages, name, () => {
      const {
        does,
        kind,
        settings: { do: _do, label, from, variants: narrowed, ...settings },
      } = entries.get(name) as Written;
      const path = ["stages", name];
      const inputs = listOf(from).map((input, index) => {
        const at = Array.isArray(from) ? [...path, "from", index] : [...path, "from"];
        requireName(source, at, input, "stage", [...entries.keys()]);
        if ([...waiting, name].includes(input))
          throw faultAt(source, at, `makes a circle: ${[...waiting, name, input].join(" ← ")}. Break it.`);
        return stageOf(input, [...waiting, name]);
      });
      const offered = inputs.length > 0 ? [...new Set(inputs.flatMap((input) => input.variants))] : allVariants;
      for (const [index, variant] of (narrowed ?? []).entries()) {
        if (offered.includes(variant)) continue;
        throw faultAt(
          source,
          [...path, "variants", index],
          `is "${variant}", which does not reach this stage. It can narrow these: ${offered.join(", ")}.`,
        );
      }
      const stage = { name, label, do: does, kind, settings, inputs, variants: narrowed ?? offered, source, path };
      checkInputs(stage);
      return stage;
    });
  for (const name of entries.keys()) stageOf(name, []);
  return [...stages.values()];
}

function checkInputs({ kind: { takes, severalInputs, needsNoInput }, inputs, source, path, do: does }: Stage): void {
  const wanted = takes === "any" ? "any stage" : `a stage that does ${takes.join(" or ")}`;
  if (takes.length === 0 && inputs.length > 0)
    throw faultAt(source, [...path, "from"], `is not taken by ${does}. Remove it.`);
  if (takes.length > 0 && inputs.length === 0 && !needsNoInput)
    throw faultAt(source, path, `needs "from": the name of ${wanted}.`);
  if (inputs.length > 1 && !severalInputs)
    throw faultAt(source, [...path, "from"], `must name one stage, since ${does} takes one input.`);
  const wrong = takes === "any" ? undefined : inputs.find((input) => !takes.includes(input.do));
  if (wrong)
    throw faultAt(source, [...path, "from"], `names "${wrong.name}", which does ${wrong.do}. It needs ${wanted}.`);
}

/** The named stages and all they need; with no names, every stage. */
export function selectStages({ stages, file }: Pipeline, names: readonly string[]): readonly Stage[] {
  if (names.length === 0) return stages;
  const withInputs = (stage: Stage): Stage[] => [stage, ...stage.inputs.flatMap(withInputs)];
  const needed = names.flatMap((name) => {
    const stage = stages.find((candidate) => candidate.name === name);
    if (!stage)
      throw new InputError(
        { file },
        `There is no stage "${name}". ${suggest(
          name,
          stages.map((other) => other.name),
        )}`,
      );
    return withInputs(stage);
  });
  return stages.filter((stage) => needed.includes(stage));
}
