import { resolve } from "node:path";
import { valueAt } from "../basics/tree.js";
import { readYaml } from "../files/yaml.js";
import { readScenario, withBaselines } from "../scenario/read.js";
import { STAGES } from "../stages/index.js";
import { checkScenario } from "../study/check.js";
import { Workshop } from "../study/data-store.js";
import { readPipeline } from "./graph.js";

export interface CheckResult {
  readonly kind: "scenario" | "pipeline";
  /** The variants that were checked. */
  readonly variants: readonly string[];
  /** What is valid, but may not be meant. */
  readonly warnings: readonly string[];
}

/** Validates a scenario or a pipeline, with its data. Throws an `InputError` at the first fault. */
export async function check(file: string, options: { readonly set?: readonly string[] } = {}): Promise<CheckResult> {
  const { value } = readYaml(resolve(file));
  const isPipeline = ["stages", "scenario"].some((key) => valueAt(value, [key]) !== undefined);
  const pipeline = isPipeline ? await readPipeline(file, options.set ?? [], STAGES) : undefined;
  const family = pipeline?.family ?? readScenario(file, options.set);
  const used = pipeline?.steps.flatMap((step) => step.variants) ?? family.variants;
  const variants = withBaselines(family, used);
  const workshop = pipeline?.workshop ?? new Workshop();
  const warnings = variants
    .map(family.resolve)
    .flatMap((scenario) => [
      ...family.droppedIn(scenario.variant),
      ...checkScenario(scenario, workshop),
      ...Object.values(workshop.dataset(scenario).series).flatMap(({ notes }) => notes),
    ]);
  if (pipeline) for (const step of pipeline.steps) step.stage.vet?.(step, pipeline);
  return { kind: pipeline ? "pipeline" : "scenario", variants, warnings: [...new Set(warnings)] };
}
