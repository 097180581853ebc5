import type { Path } from "../basics/tree.js";
import type { Source } from "../files/yaml.js";
import type { Family } from "../scenario/read.js";
import type { Solver, Work } from "../solver/executors/cached.js";
import type { Workshop } from "../study/data-store.js";
import type { Tables } from "../tables/table.js";

/** One entry of a pipeline's `stages`. */
export interface Step<Settings = unknown> {
  readonly name: string;
  readonly do: string;
  readonly stage: Stage<Settings>;
  readonly settings: Settings;
  readonly inputs: readonly Step[];
  readonly variants: readonly string[];
  /** The pipeline file, and this entry's path in it. */
  readonly source: Source;
  readonly path: Path;
}

export interface Surroundings {
  readonly family: Family;
  readonly workshop: Workshop;
  /** All that the pipeline runs. */
  readonly variants: readonly string[];
}

export interface Result<Value = unknown> {
  /** Plain data for later stages. */
  readonly value: Value;
  /** Each is written as CSV. */
  readonly tables: Tables;
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** What a report shows of it beyond its tables. */
  readonly exhibit?: unknown;
  /** The answer in a few lines. */
  readonly summary?: readonly string[];
  /** What the reader of this stage's results must know. */
  readonly warnings?: readonly string[];
  /** Warnings that hold for all results built on this stage's, such as that data are synthetic. */
  readonly caveats?: readonly string[];
}

export interface Input<Value = unknown> extends Pick<Result<Value>, "value" | "tables" | "exhibit"> {
  readonly step: Step;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
  /** Its own and those of all before it. */
  readonly caveats: readonly string[];
}

export interface Running extends Surroundings {
  readonly inputs: readonly Input[];
  readonly solver: Solver;
  /** How many cases to have under way: enough to keep the solvers busy, and few enough to keep memory level. */
  readonly width: number;
  /** Runs any other job where the solves run. */
  readonly work: Work;
  /** Adds to the number of solves that the progress display expects at most. */
  expect(count: number): void;
}

/** What a `do` does. */
export interface Stage<Settings = unknown> {
  /** The `do`s whose results it takes: none, some, or any. */
  readonly takes: readonly string[] | "any";
  readonly severalInputs?: boolean;
  /** Refuses what can be seen to be wrong before anything runs. */
  check?(step: Step<Settings>, surroundings: Surroundings): void;
  /** Refuses what takes the data to see. It is called before anything is solved, if the stage is to run. */
  vet?(step: Step<Settings>, surroundings: Surroundings): void;
  /** The names of all the files that it may write. */
  readonly writes: readonly string[];
  /** All that it reads beside its settings and inputs. This goes into its cache key. */
  reads?(step: Step<Settings>, surroundings: Surroundings): object;
  run(step: Step<Settings>, running: Running): Result | Promise<Result>;
}

export const csvFiles = (...tables: string[]): string[] => tables.map((name) => `${name}.csv`);

export const byVariant = <T>({ variants }: Step, make: (variant: string) => T): Record<string, T> =>
  Object.fromEntries(variants.map((variant) => [variant, make(variant)]));
