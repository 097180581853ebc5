import { InputError } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import { sortedEntries } from "../basics/tree.js";
import type { DaySettings } from "../days/keys.js";
import { loadsOf } from "../days/loads.js";
import { pickDays } from "../days/picking.js";
import { buildModel } from "../model/build.js";
import { describeSystem } from "../model/describe.js";
import { CAPITAL, LOSS_OF_SUPPLY } from "../model/system/charges.js";
import { readPipeline, selectStages } from "../pipeline/graph.js";
import type { Stage } from "../pipeline/stage.js";
import { basicMetrics, faultAt } from "../scenario/scenario.js";
import { cachedWork, solverOn } from "../solver/executors/cached.js";
import { solveHere } from "../solver/executors/here.js";
import type { Job } from "../solver/job.js";
import { spelledOut } from "../solver/problem/explicit.js";
import { toLp, toMps } from "../solver/problem/formats.js";
import { STAGES } from "../stages/index.js";
import type { OptimiseSettings } from "../stages/optimise.keys.js";
import { capitalOfBaseline, solveBaseline } from "../study/asking.js";
import { solveOptions } from "../study/solve-settings.js";
import type { Solving, Study } from "../study/study.js";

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
    (name) => ![...basicMetrics(scenario.value), LOSS_OF_SUPPLY, CAPITAL].includes(name),
  );
  if (index)
    throw faultAt(
      stage.source,
      stage.path,
      `uses the index "${index}", which cannot be exported. Export a stage that uses cost or an impact.`,
    );
  const cluster = stages.find((each) => each.do === "cluster") as Stage<DaySettings> | undefined;
  const days = cluster && pickDays(cluster, pipeline.data.dataset(scenario), loadsOf(scenario)).days;
  const baseline =
    CAPITAL in limits &&
    (await solveBaseline(solvingHere(pipeline), { variant, days, options: solveOptions(stage.settings) }));
  const baselineCapital = baseline === false ? undefined : await capitalOfBaseline(baseline);
  const model = buildModel(
    describeSystem(scenario, pipeline.data.timeline(scenario, days), {
      mayFallShort: LOSS_OF_SUPPLY in limits,
      baselineCapital,
    }),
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

/** A budget is net of the baseline's capital, which takes one solve to know. */
function solvingHere(study: Study): Solving {
  const work = cachedWork({ run: (job) => solveHere(job as Job) }, { read: () => undefined, write() {} });
  return { ...study, work, solver: solverOn(work), width: 1, expect() {} };
}
