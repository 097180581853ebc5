import { InputError } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import { sortedEntries } from "../basics/tree.js";
import { loadsOf } from "../days/loads.js";
import { pickDays } from "../days/picking.js";
import { buildModel } from "../model/build.js";
import { describeSystem } from "../model/describe.js";
import { LOSS_OF_SUPPLY } from "../model/system/system.js";
import { basicMetrics, faultAt } from "../scenario/scenario.js";
import { spelledOut } from "../solver/problem/explicit.js";
import { toLp, toMps } from "../solver/problem/formats.js";
import { STAGES } from "../stages/index.js";
import { readPipeline, selectSteps } from "./graph.js";
import type { ClusterSettings } from "./settings/data.js";
import type { OptimiseSettings } from "./settings/solving.js";
import type { Step } from "./stage.js";

export interface ExportOptions {
  readonly format: "lp" | "mps";
  /** Default: the stage's first. */
  readonly variant?: string;
  readonly set?: readonly string[];
}

/** A stage's problem for its first objective, under its limits, with every lazy rule written out. */
export async function exportProblem(
  file: string,
  stage: string,
  options: ExportOptions,
): Promise<{ text: string; warnings: string[] }> {
  const pipeline = await readPipeline(file, options.set ?? [], STAGES);
  const steps = selectSteps(pipeline, [stage]);
  const step = steps[steps.length - 1] as Step<OptimiseSettings & { objectives?: string[] }>;
  if (!["build", "optimise", "pareto"].includes(step.do))
    throw faultAt(step.source, step.path, "has no single problem to export. Name a build, optimise or pareto stage.");
  const { variant = step.variants[0] } = options;
  if (!step.variants.includes(variant))
    throw new InputError(
      { file },
      `The stage "${stage}" has no variant "${variant}". ${suggest(variant, step.variants)}`,
    );

  const scenario = pipeline.family.resolve(variant);
  const { objectives = [step.settings.objective ?? "cost"], limits = {} } = step.settings;
  const index = [objectives[0], ...Object.keys(limits)].find(
    (name) => ![...basicMetrics(scenario.value), LOSS_OF_SUPPLY].includes(name),
  );
  if (index)
    throw faultAt(
      step.source,
      step.path,
      `uses the index "${index}", which cannot be exported. Export a stage that uses cost or an impact.`,
    );
  const cluster = steps.find((each) => each.do === "cluster") as Step<ClusterSettings> | undefined;
  const days = cluster && pickDays(cluster, pipeline.workshop.dataset(scenario), loadsOf(scenario)).days;
  const model = buildModel(
    describeSystem(scenario, pipeline.workshop.timeline(scenario, days), { mayFallShort: LOSS_OF_SUPPLY in limits }),
  );
  const explicit = spelledOut(
    model.problem,
    { [objectives[0]]: 1 },
    sortedEntries(limits).map(([metric, max]) => ({ on: { [metric]: 1 }, max })),
    model.names(),
  );
  const warnings =
    explicit.omitted > 0
      ? [
          `${explicit.omitted} either-or rules are left out, since nothing limits their flows. Give the markets and sizes a max to include them.`,
        ]
      : [];
  return { text: (options.format === "lp" ? toLp : toMps)(explicit), warnings };
}
