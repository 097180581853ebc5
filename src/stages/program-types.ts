// A scenario and a pipeline as a program writes them.

import type { Static } from "typebox";
import type { PipelineSpec } from "../pipeline/keys.js";
import type { LABELLED } from "../scenario/schema/labelled.js";
import type { ComponentSpecs, ScenarioSpec } from "../scenario/schema/scenario.js";
import type { AlternativesSettings } from "./alternatives.keys.js";
import type { BreakEvenSettings } from "./break-even.keys.js";
import type { schema as build } from "./build.keys.js";
import type { ChooseSettings } from "./choose.keys.js";
import type { schema as cluster } from "./cluster.keys.js";
import type { FigureSettings } from "./figure.keys.js";
import type { schema as load } from "./load.keys.js";
import type { MonteCarloSettings } from "./monte-carlo.keys.js";
import type { OptimiseSettings } from "./optimise.keys.js";
import type { OutageSettings } from "./outage.keys.js";
import type { ParetoSettings } from "./pareto.keys.js";
import type { ReportSettings } from "./report.keys.js";
import type { ScriptSettings } from "./script.keys.js";
import type { Settings as SearchStage } from "./search.keys.js";
import type { SensitivitySettings } from "./sensitivity.keys.js";
import type { SimulateSettings } from "./simulate.keys.js";
import type { TableSettings } from "./table.keys.js";
import type { VerifySettings } from "./verify.keys.js";

type Labelled = keyof typeof LABELLED | keyof ComponentSpecs;

export type Scenario = Omit<ScenarioSpec, Labelled> & {
  [Section in Labelled]?: Record<string, NonNullable<ScenarioSpec[Section]>[string] & { label?: string }>;
};

export type PipelineStage =
  | Static<typeof load>
  | Static<typeof cluster>
  | Static<typeof build>
  | OptimiseSettings
  | ParetoSettings
  | ChooseSettings
  | VerifySettings
  | SensitivitySettings
  | BreakEvenSettings
  | MonteCarloSettings
  | OutageSettings
  | AlternativesSettings
  | SimulateSettings
  | SearchStage
  | ScriptSettings
  | TableSettings
  | FigureSettings
  | ReportSettings;

export type Pipeline = Omit<PipelineSpec, "scenario" | "stages"> & {
  /** A file, or the scenario itself. It may be left to the options of `run`. */
  scenario?: string | Scenario;
  stages: Record<string, PipelineStage>;
};
