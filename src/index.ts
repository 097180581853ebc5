export { check, plan, run } from "./api.js";
export { CogentError, InputError, NoSolutionError, type Place } from "./basics/errors.js";
export type { CheckResult } from "./pipeline/check.js";
export type { Mismatch } from "./pipeline/check-results.js";
export { type Difference, diffResults as diff, type InputChange, type Movement } from "./pipeline/diff.js";
export type { PlannedStage, PlanOptions, RunOptions, RunResult } from "./pipeline/run.js";
export type { RunEvent, StageReport } from "./pipeline/runner.js";
export type { Script, ScriptContext, ScriptResult } from "./script/script.js";
export type { Pipeline, PipelineStage, Scenario } from "./stages/program-types.js";
