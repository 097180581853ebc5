import { InputError } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import { sortedEntries } from "../basics/tree.js";
import type { DaySettings } from "../days/keys.js";
import { loadsOf } from "../days/loads.js";
import { pickDays } from "../days/picking.js";
import { buildModel } from "../model/build.js";
import { describeSystem } from "../model/describe.js";
import { LOSS_OF_SUPPLY } from "../model/system/charges.js";
import { readPipeline, selectStages } from "../pipeline/graph.js";
import type { Stage } from "../pipeline/stage.js";
import { basicMetrics, faultAt } from "../scenario/scenario.js";
import { spelledOut } from "../solver/problem/explicit.js";
import { toLp, toMps } from "../solver/problem/formats.js";
import { STAGES } from "../stages/index.js";
import type { OptimiseSettings } from "../stages/optimise.keys.js";

export interface ExportOptions {
  readonly format: "lp" | "mps";
  /** Default: the stage's first. */
  readonly variant?: string;
  readonly set?: readonly string[];
}

/** A stage's problem for its first objective, under its limits, with every lazy rule written out. */
export async function exportProblem(
  file: string,
  name: string,
  options: ExportOptions,
): Promise<{ text: string; warnings: string[] }> {
  const pipeline = await readPipeline(file, options.set ?? [], STAGES);
  const stages = selectStages(pipeline, [name]);
  const stage = stages[stages.length - 1] as Stage<OptimiseSettings & { objectives?: string[] }>;
  if (!["build", "optimise", "pareto"].includes(stage.do))
    throw faultAt(stage.source, stage.path, "has no single problem to export. Name a build, optimise or pareto stage.");
  const { variant = stage.variants[0] } = options;
  if (!stage.variants.includes(variant))
    throw new InputError(
      { file },
      `The stage "${name}" has no variant "${variant}". ${suggest(variant, stage.variants)}`,
    );

  const scenario = pipeline.scenarios.resolve(variant);
  const { objectives = [stage.settings.objective ?? "cost"], limits = {} } = stage.settings;
  const index = [objectives[0], ...Object.keys(limits)].find(
    (name) => ![...basicMetrics(scenario.value), LOSS_OF_SUPPLY].includes(name),
  );
  if (index)
    throw faultAt(
      stage.source,
      stage.path,
      `uses the index "${index}", which cannot be exported. Export a stage that uses cost or an impact.`,
    );
  const cluster = stages.find((each) => each.do === "cluster") as Stage<DaySettings> | undefined;
  const days = cluster && pickDays(cluster, pipeline.data.dataset(scenario), loadsOf(scenario)).days;
  const model = buildModel(
    describeSystem(scenario, pipeline.data.timeline(scenario, days), { mayFallShort: LOSS_OF_SUPPLY in limits }),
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
