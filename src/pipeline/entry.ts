import { deserialize, serialize } from "node:v8";
import { hashOf } from "../basics/hash.js";
import { type Versions, versions } from "../basics/installation.js";

import { toCsv } from "../tables/table.js";
import type { Cache } from "./cache.js";
import type { Pipeline } from "./graph.js";
import type { Input, Result, Step } from "./stage.js";

/** All that a stage's result depends on. Its hash is the stage's key. */
export interface Ingredients {
  readonly versions: Versions;
  readonly settings: object;
  readonly reads: object;
  /** The hash of each input's content, in the order of `from`. */
  readonly inputs: readonly string[];
}

/** A stage's result as the cache holds it. */
export interface Entry {
  readonly ingredients: Ingredients;
  readonly content: string;
  readonly files: Readonly<Record<string, Uint8Array>>;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
  readonly caveats: readonly string[];
  /** The value and the tables, unpacked only if a later stage runs. */
  readonly packed: Uint8Array;
}

export function ingredientsOf(pipeline: Pipeline, step: Step, inputs: readonly string[]): Ingredients {
  const settings = {
    do: step.do,
    solver: step.stage.takes.length > 0 ? pipeline.external : undefined,
    variants: step.variants,
    ...(step.settings as object),
  };
  return { versions: versions(), settings, reads: step.stage.reads?.(step, pipeline) ?? {}, inputs };
}

export function toEntry(ingredients: Ingredients, result: Result, inherited: readonly string[]): Entry {
  const { value, tables, exhibit, summary = [], warnings = [] } = result;
  const texts = {
    ...Object.fromEntries(Object.entries(tables).map(([name, table]) => [`${name}.csv`, toCsv(table)])),
    ...result.files,
  };
  const files = Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [name, typeof text === "string" ? Buffer.from(text) : text]),
  );
  const caveats = [...new Set([...inherited, ...(result.caveats ?? [])])];
  return {
    ingredients,
    content: hashOf([value, files, JSON.stringify(exhibit), summary, warnings, caveats]),
    files,
    summary,
    warnings,
    caveats,
    packed: serialize({ value, tables, exhibit }),
  };
}

type Unpacked = Pick<Result, "value" | "tables" | "exhibit">;

export function toInput(step: Step, { packed, files, summary, warnings, caveats }: Entry): Input {
  let unpacked: Unpacked | undefined;
  const unpack = () => (unpacked ??= deserialize(packed) as Unpacked);
  return {
    step,
    files,
    summary,
    warnings,
    caveats,
    get value() {
      return unpack().value;
    },
    get exhibit() {
      return unpack().exhibit;
    },
    get tables() {
      return unpack().tables;
    },
  };
}

const latestKey = (pipeline: Pipeline, step: Step) => hashOf([pipeline.file, step.name]);

/** What this stage was last made from. It only explains a rerun, and never decides one. */
export const latestIngredients = (cache: Cache, pipeline: Pipeline, step: Step): Ingredients | undefined =>
  cache.read("latest", latestKey(pipeline, step));

export function noteLatest(cache: Cache, pipeline: Pipeline, step: Step, ingredients: Ingredients): void {
  if (hashOf(latestIngredients(cache, pipeline, step)) !== hashOf(ingredients))
    cache.write("latest", latestKey(pipeline, step), ingredients);
}
