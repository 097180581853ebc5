import { resolve } from "node:path";
import { InputError } from "../basics/errors.js";
import { remember } from "../basics/memo.js";
import { suggest } from "../basics/suggest.js";
import { listOf, valueAt } from "../basics/tree.js";
import { validate } from "../files/validate.js";
import { readYaml, type Source } from "../files/yaml.js";
import { readScenario } from "../scenario/read.js";
import { BASE, faultAt, fileAt, requireName } from "../scenario/scenario.js";
import type { ExternalSolver } from "../solver/job.js";
import { Workshop } from "../study/data-store.js";
import type { CommonSettings, PipelineSpec } from "./settings/pipeline.js";
import type { Stage, Step, Surroundings } from "./stage.js";

export interface Pipeline extends Surroundings {
  readonly file: string;
  readonly external?: ExternalSolver;
  /** Each comes after its inputs. */
  readonly steps: readonly Step[];
}

export type Registry = Readonly<Record<string, () => Promise<Stage>>>;

/** A stage's name becomes a folder's, on any system. */
const FOLDER_NAME = /^(?!(con|prn|aux|nul|com\d|lpt\d)$)[\p{L}\p{N}_][\p{L}\p{N}_-]{0,79}$/iu;

const SPELLINGS: Partial<Record<string, string>> = { optimize: "optimise" };

export async function readPipeline(
  file: string,
  assignments: readonly string[],
  registry: Registry,
): Promise<Pipeline> {
  const source = readYaml(resolve(file));
  if (valueAt(source.value, ["carriers"])) {
    throw new InputError(
      { file },
      "This is a scenario. Give the pipeline that names it: a file with `scenario` and `stages`.",
    );
  }

  const spec = validate<PipelineSpec>("outline", source);
  const named = fileAt(source, ["scenario"]);
  const family = readScenario(named.file, assignments, named.place);
  const variants = spec.variants ?? [BASE];
  for (const [index, variant] of variants.entries())
    requireName(source, ["variants", index], variant, "variant", family.variants);

  const entries = new Map<string, Entry>();
  for (const [name, written] of Object.entries(spec.stages)) {
    const path = ["stages", name];
    if (!FOLDER_NAME.test(name))
      throw faultAt(source, path, "also names a folder, so use only letters, digits, - and _.");
    const twin = [...entries.keys()].find((other) => other.toLowerCase() === name.toLowerCase());
    if (twin) throw faultAt(source, path, `would share a folder with "${twin}" on some systems. Rename one.`);
    const does = SPELLINGS[written.do] ?? written.do;
    entries.set(name, {
      does,
      settings: validate<CommonSettings>(does, source, path),
      stage: await registry[does](),
    });
  }

  const pipeline = {
    file: resolve(file),
    family,
    workshop: new Workshop(),
    variants,
    steps: link(source, entries, variants),
  };
  for (const variant of variants) family.resolve(variant);
  for (const step of pipeline.steps) step.stage.check?.(step, pipeline);
  return pipeline;
}

interface Entry {
  readonly does: string;
  readonly settings: CommonSettings;
  readonly stage: Stage;
}

function link(source: Source, entries: ReadonlyMap<string, Entry>, allVariants: readonly string[]): Step[] {
  const steps = new Map<string, Step>();
  const stepOf = (name: string, waiting: readonly string[]): Step =>
    remember(steps, name, () => {
      const {
        does,
        stage,
        settings: { do: _do, from, variants: narrowed, ...settings },
      } = entries.get(name) as Entry;
      const path = ["stages", name];
      const inputs = listOf(from).map((input, index) => {
        const at = Array.isArray(from) ? [...path, "from", index] : [...path, "from"];
        requireName(source, at, input, "stage", [...entries.keys()]);
        if ([...waiting, name].includes(input))
          throw faultAt(source, at, `makes a circle: ${[...waiting, name, input].join(" ← ")}. Break it.`);
        return stepOf(input, [...waiting, name]);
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
      const step = { name, do: does, stage, settings, inputs, variants: narrowed ?? offered, source, path };
      checkInputs(step);
      return step;
    });
  for (const name of entries.keys()) stepOf(name, []);
  return [...steps.values()];
}

function checkInputs({ stage: { takes, severalInputs }, inputs, source, path, do: does }: Step): void {
  const wanted = takes === "any" ? "any stage" : `a stage that does ${takes.join(" or ")}`;
  if (takes.length === 0 && inputs.length > 0)
    throw faultAt(source, [...path, "from"], `is not taken by ${does}. Remove it.`);
  if (takes.length > 0 && inputs.length === 0) throw faultAt(source, path, `needs "from": the name of ${wanted}.`);
  if (inputs.length > 1 && !severalInputs)
    throw faultAt(source, [...path, "from"], `must name one stage, since ${does} takes one input.`);
  const wrong = takes === "any" ? undefined : inputs.find((input) => !takes.includes(input.do));
  if (wrong)
    throw faultAt(source, [...path, "from"], `names "${wrong.name}", which does ${wrong.do}. It needs ${wanted}.`);
}

/** The named steps and all they need; with no names, every step. */
export function selectSteps({ steps, file }: Pipeline, names: readonly string[]): readonly Step[] {
  if (names.length === 0) return steps;
  const withInputs = (step: Step): Step[] => [step, ...step.inputs.flatMap(withInputs)];
  const needed = names.flatMap((name) => {
    const step = steps.find((candidate) => candidate.name === name);
    if (!step)
      throw new InputError(
        { file },
        `There is no stage "${name}". ${suggest(
          name,
          steps.map((other) => other.name),
        )}`,
      );
    return withInputs(step);
  });
  return steps.filter((step) => needed.includes(step));
}
