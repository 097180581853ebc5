import { InputError } from "../basics/errors.js";
import { suggest } from "../basics/suggest.js";
import type { DaySettings } from "../days/keys.js";
import { loadsOf } from "../days/loads.js";
import { pickDays } from "../days/pick-days.js";
import { buildModel } from "../model/model.js";
import { operatedIn } from "../model/system/system.js";
import { readPipeline, selectStages } from "../pipeline/graph.js";
import type { Stage } from "../pipeline/stage.js";
import { faultAt, type Scenario } from "../scenario/scenario.js";
import { cachedWork, solverOn } from "../solver/executors/cached.js";
import { solveHere } from "../solver/executors/in-thread.js";
import type { Job } from "../solver/job.js";
import { spelledOut } from "../solver/problem/explicit.js";
import { toLp, toMps } from "../solver/problem/formats.js";
import { STAGES } from "../stages/index.js";
import type { OptimiseSettings } from "../stages/optimise.keys.js";
import type { Study, StudyContext } from "../study/context.js";
import { signed } from "../study/optimise/case/limits.js";
import { NO_PROGRESS } from "../study/progress.js";
import { subjectOf } from "../study/questions/solve-case.js";
import { firstOptions } from "../study/questions/solve-settings.js";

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

  const { settings } = stage;
  if (settings.foresight === "none")
    throw faultAt(
      stage.source,
      [...stage.path, "foresight"],
      "is none, so each period is a problem that hangs on the solution of the one before. Export a stage without it.",
    );
  const [objective] = settings.objectives ?? [settings.objective ?? "cost"];
  const cluster = stages.find((each) => each.do === "cluster") as Stage<DaySettings> | undefined;
  const daysOf = (scenario: Scenario) =>
    cluster && pickDays(cluster, pipeline.data.dataset(scenario), loadsOf(scenario)).days;
  const days = Object.fromEntries(
    [variant, ...Object.keys(settings.across ?? {})].map((each) => [each, daysOf(pipeline.scenarios.resolve(each))]),
  );
  const { objectives } = settings;
  const goal = objectives ? { front: { objectives, points: 2, method: "epsilon" as const } } : { objective };
  const question = { goal, options: firstOptions(settings, { days }) };
  const subject = await subjectOf(solvingHere(pipeline), { variant, days: days[variant], question });
  // The starts of an outage that matter are known only once it has been solved.
  const startsAnywhere = operatedIn(subject.system).some(({ outages }) =>
    outages.some(({ fromAnyStep }) => fromAnyStep),
  );
  const solution = startsAnywhere
    ? await subject.solve({ minimise: [signed({ [objective]: 1 })], limits: [] })
    : undefined;
  const model = buildModel(subject.solvedFor(solution));
  const weights = await subject.indices.inBasicMetrics(signed({ [objective]: 1 }), subject.system);
  const explicit = spelledOut(model.problem, weights, await subject.ownLimits(), model.names());
  const warnings =
    explicit.omitted > 0
      ? [
          `${explicit.omitted} either-or rules are left out, since nothing limits their flows. Give the markets and sizes a max to include them.`,
        ]
      : [];
  if (subject.system.degradations.length > 0)
    warnings.push(
      "A yield that degrades is at its level share, so the optimum may differ a little from the cost in the results.",
    );
  if (startsAnywhere)
    warnings.push("Of an outage from any step, it holds only what had to be added to prove this stage's optimum.");
  return { text: (options.format === "lp" ? toLp : toMps)(explicit), warnings };
}

/** A budget, an index or an outage can take solves to state. */
function solvingHere(study: Study): StudyContext {
  const work = cachedWork({ run: (job) => solveHere(job as Job) }, { read: () => undefined, write() {} });
  return { ...study, work, solver: solverOn(work), width: 1, progress: NO_PROGRESS };
}
