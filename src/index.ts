export { check, plan, run } from "./api.js";
export { CogentError, InputError, NoSolutionError, type Place } from "./basics/errors.js";
export type { CheckResult } from "./pipeline/check.js";
export type { PlannedStage, PlanOptions, RunOptions, RunResult } from "./pipeline/run.js";
export type { RunEvent, StageReport } from "./pipeline/runner.js";
