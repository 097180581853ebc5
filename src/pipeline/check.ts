import { resolve } from "node:path";
import { InputError } from "../basics/errors.js";
import { valueAt } from "../basics/tree.js";
import { readYaml } from "../files/yaml.js";
import { readScenario, withBaselines } from "../scenario/read.js";
import { DataStore } from "../study/data-store.js";
import { checkScenario } from "../study/questions/check-scenario.js";
import type { StageKinds } from "./graph.js";
import { readPipeline } from "./graph.js";

export interface CheckResult {
  readonly kind: "scenario" | "pipeline";
  /** The variants that were checked. */
  readonly variants: readonly string[];
  /** What is valid, but may not be meant. */
  readonly warnings: readonly string[];
}

export async function checkFile(
  kinds: StageKinds,
  file: string,
  options: { readonly set?: readonly string[] },
): Promise<CheckResult> {
  if (typeof file !== "string") throw new InputError(undefined, "check takes a file's name. For objects, use plan.");
  const { value } = readYaml(resolve(file));
  const isPipeline = ["stages", "scenario"].some((key) => valueAt(value, [key]) !== undefined);
  const pipeline = isPipeline ? await readPipeline(file, options.set ?? [], kinds) : undefined;
  const scenarios = pipeline?.scenarios ?? readScenario(file, options.set);
  const used = pipeline?.stages.flatMap((stage) => stage.variants) ?? scenarios.variants;
  const variants = withBaselines(scenarios, used);
  const data = pipeline?.data ?? new DataStore();
  const warnings = variants
    .map(scenarios.resolve)
    .flatMap((scenario) => [
      ...scenarios.droppedIn(scenario.variant),
      ...checkScenario(scenario, data),
      ...Object.values(data.dataset(scenario).series).flatMap(({ notes }) => notes),
    ]);
  if (pipeline) for (const stage of pipeline.stages) stage.kind.vet?.(stage, pipeline);
  return { kind: pipeline ? "pipeline" : "scenario", variants, warnings: [...new Set(warnings)] };
}
