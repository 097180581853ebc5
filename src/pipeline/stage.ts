import type { Place } from "../basics/errors.js";
import type { ScriptCode } from "../script/imports.js";
import type { ForVariants, Study, StudyContext } from "../study/context.js";
import type { PackedTables } from "../tables/packed.js";
import type { DetailsByVariant } from "../tables/point-details.js";
import type { Tables } from "../tables/table.js";
import type { Viewer } from "./views.js";

/** One entry of a pipeline's `stages`. */
export interface Stage<Settings = unknown> extends ForVariants<Settings> {
  readonly name: string;
  readonly label?: string;
  readonly do: string;
  readonly kind: StageKind<Settings>;
  readonly inputs: readonly Stage[];
}

export interface Result<Value = unknown> {
  /** Plain data for later stages. */
  readonly value: Value;
  /** Each is written as CSV. */
  readonly tables: PackedTables;
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Those of its `files` that are CSV, by their names without the ending. */
  readonly otherCsv?: Tables;
  readonly detailsByVariant?: DetailsByVariant;
  /** The answer in a few lines. */
  readonly summary?: readonly string[];
  /** What the reader of this stage's results must know. */
  readonly warnings?: readonly string[];
  /** Warnings that hold for all results built on this stage's, such as that data are synthetic. */
  readonly caveats?: readonly string[];
}

export interface Input<Value = unknown> extends Pick<Result<Value>, "value" | "detailsByVariant"> {
  readonly packed: PackedTables;
  readonly tables: Tables;
  readonly stage: Stage;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
  /** Its own and those of all before it. */
  readonly caveats: readonly string[];
}

/** A study as a stage has it. All that the stage reads through it becomes part of its key in the cache. */
export interface StageStudy extends Study {
  readonly view: Viewer;
  /** A module, with all that it imports. */
  script(file: string, place: Place): ScriptCode;
}

export interface StageContext extends StudyContext, StageStudy {
  readonly inputs: readonly Input[];
  readonly signal?: AbortSignal;
}

/** What a `do` does. */
export interface StageKind<Settings = unknown> {
  /** The `do`s whose results it takes: none, some, or any. */
  readonly takes: readonly string[] | "any";
  readonly severalInputs?: boolean;
  readonly needsNoInput?: boolean;
  /** It only prepares data or a model, as nearly every pipeline does. */
  readonly prepares?: boolean;
  /** Refuses what can be seen to be wrong before anything runs. */
  check?(stage: Stage<Settings>, study: Study): void;
  /** Refuses what takes the data to see. It is called before anything is solved, if the stage is to run. */
  vet?(stage: Stage<Settings>, study: Study): void;
  /** The names of all the files that it may write. */
  readonly writes: readonly string[];
  run(stage: Stage<Settings>, context: StageContext): Result | Promise<Result>;
}

export const byVariant = <T>({ variants }: Stage, make: (variant: string) => T): Record<string, T> =>
  Object.fromEntries(variants.map((variant) => [variant, make(variant)]));

/** The stages that it takes its inputs from, and theirs. */
export const stagesBefore = ({ inputs }: Stage): Stage[] => [...new Set([...inputs, ...inputs.flatMap(stagesBefore)])];
