// The runner, with Cogent's own stages.
import type { CheckResult } from "./pipeline/check.js";
import { checkFile } from "./pipeline/check.js";
import type { PlannedStage, PlanOptions, RunOptions, RunResult } from "./pipeline/run.js";
import { planPipeline, runPipeline } from "./pipeline/run.js";
import { STAGES } from "./stages/index.js";

/** Runs what is out of date. A file that is not valid throws an `InputError`; a stage that fails is reported. */
export const run = (file: string, options: RunOptions = {}): Promise<RunResult> => runPipeline(STAGES, file, options);

/** Says what `run` would do, and why. It solves nothing and writes nothing. */
export const plan = (file: string, options: PlanOptions = {}): Promise<PlannedStage[]> =>
  planPipeline(STAGES, file, options);

/** Validates a scenario or a pipeline, with its data. Throws an `InputError` at the first fault. */
export const check = (file: string, options: Pick<PlanOptions, "set"> = {}): Promise<CheckResult> =>
  checkFile(STAGES, file, options);
