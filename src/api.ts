// The runner, with Cogent's own stages.
import type { CheckResult } from "./pipeline/check.js";
import { checkFile } from "./pipeline/check.js";
import type { PlannedStage, PlanOptions, RunOptions, RunResult } from "./pipeline/run.js";
import { planPipeline, runPipeline } from "./pipeline/run.js";
import { STAGES } from "./stages/index.js";

import type { Pipeline, Scenario } from "./stages/program-types.js";

type WithScenario<Options> = Omit<Options, "scenario"> & { readonly scenario?: string | Scenario };

/** Runs what is out of date. The paths in an object are from the current folder. A file that is not valid throws an `InputError`; a stage that fails is reported. */
export const run = (pipeline: string | Pipeline, options: WithScenario<RunOptions> = {}): Promise<RunResult> =>
  runPipeline(STAGES, pipeline, options);

/** Says what `run` would do, and why. It solves nothing and writes nothing. */
export const plan = (pipeline: string | Pipeline, options: WithScenario<PlanOptions> = {}): Promise<PlannedStage[]> =>
  planPipeline(STAGES, pipeline, options);

/** Validates a scenario or a pipeline, with its data. Throws an `InputError` at the first fault. */
export const check = (file: string, options: Pick<PlanOptions, "set"> = {}): Promise<CheckResult> =>
  checkFile(STAGES, file, options);
