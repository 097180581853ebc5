export { CogentError, InputError, NoSolutionError, type Place } from "./basics/errors.js";
export { type CheckResult, check } from "./pipeline/check.js";
export { type PlannedStage, type PlanOptions, plan, type RunOptions, type RunResult, run } from "./pipeline/run.js";
export type { RunEvent, StageReport } from "./pipeline/runner.js";
