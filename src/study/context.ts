// What every study works with: the scenarios, their data and a solver.

import type { PlacedSettings } from "../files/yaml.js";
import type { ScenarioFile } from "../scenario/read.js";
import type { Solver, Work } from "../solver/executors/cached.js";
import type { ExternalSolver } from "../solver/job.js";
import type { Data } from "./data-store.js";
import type { Progress } from "./progress.js";

/** A scenario file with its data. */
export interface Study {
  readonly scenarios: ScenarioFile;
  readonly data: Data;
  readonly external?: ExternalSolver;
}

/** A study with the means to solve it. */
export interface StudyContext extends Study {
  readonly solver: Solver;
  /** How many cases to have under way: enough to keep the solvers busy, and few enough to keep memory level. */
  readonly width: number;
  /** Runs any other job where the solves run. */
  readonly work: Work;
  readonly progress: Progress;
}

/** Settings, and the variants that they are for. */
export interface ForVariants<Settings> extends PlacedSettings<Settings> {
  readonly variants: readonly string[];
}
