import { deserialize, serialize } from "node:v8";
import { hashOf } from "../basics/hash.js";
import { type Versions, versions } from "../basics/installation.js";
import { toCsv } from "../tables/csv.js";
import type { Described } from "../tables/dictionary.js";
import { describeTable } from "../tables/dictionary.js";
import { unpacked } from "../tables/packed.js";
import type { Tables } from "../tables/table.js";

import type { Cache } from "./cache.js";
import type { Pipeline } from "./graph.js";
import type { Input, Result, Stage } from "./stage.js";

/** All that a stage's result depends on. Its hash is the stage's key. */
export interface KeyParts {
  readonly versions: Versions;
  readonly settings: object;
  readonly reads: object;
  /** The hash of each input's content, in the order of `from`. */
  readonly inputs: readonly string[];
}

/** A stage's result as the cache holds it. */
export interface CacheEntry {
  readonly keyParts: KeyParts;
  readonly content: string;
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** What each of its CSV files holds, by the file's name. */
  readonly described: Readonly<Record<string, Described>>;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
  readonly caveats: readonly string[];
  /** The value and the tables, unpacked only if a later stage runs. */
  readonly packed: Uint8Array;
}

const read = new WeakMap<Stage, object>();

export function keyPartsOf(pipeline: Pipeline, stage: Stage, inputs: readonly string[]): KeyParts {
  const settings = {
    do: stage.do,
    solver: stage.kind.takes.length > 0 ? pipeline.external : undefined,
    variants: stage.variants,

    ...(stage.settings as object),
  };
  const reads = read.get(stage) ?? stage.kind.reads?.(stage, pipeline) ?? {};
  read.set(stage, reads);
  return { versions: versions(), settings, reads, inputs };
}

export function toEntry(stage: Stage, keyParts: KeyParts, result: Result, inherited: readonly string[]): CacheEntry {
  const { value, tables, portraits, summary = [], warnings = [] } = result;
  const texts = {
    ...Object.fromEntries(Object.entries(tables).map(([name, table]) => [`${name}.csv`, toCsv(table)])),
    ...result.files,
  };
  const files = Object.fromEntries(
    Object.entries(texts).map(([name, text]) => [name, typeof text === "string" ? Buffer.from(text) : text]),
  );
  const caveats = [...new Set([...inherited, ...(result.caveats ?? [])])];
  const described = Object.entries({ ...tables, ...result.otherCsv }).map(([name, table]) => [
    `${name}.csv`,
    describeTable(name, table, stage.kind.takes !== "any"),
  ]);
  return {
    keyParts,
    described: Object.fromEntries(described),
    content: hashOf([value, files, portraits, summary, warnings, caveats]),
    files,
    summary,
    warnings,
    caveats,
    packed: serialize({ value, tables, portraits }),
  };
}

const MOST_BYTES_HELD = 2 ** 20;

/** Later stages read a table from its packed form, so its long file need not stay in memory once it is written. */
export const withoutLongTables = (entry: CacheEntry): CacheEntry => ({
  ...entry,
  files: Object.fromEntries(
    Object.entries(entry.files).filter(([name, bytes]) => !name.endsWith(".csv") || bytes.length <= MOST_BYTES_HELD),
  ),
});

type Stored = Pick<Result, "value" | "tables" | "portraits">;

export function toInput(stage: Stage, { packed, files, summary, warnings, caveats }: CacheEntry): Input {
  let stored: Stored | undefined;
  let tables: Tables | undefined;
  const unpack = () => (stored ??= deserialize(packed) as Stored);
  return {
    stage,
    files,
    summary,
    warnings,
    caveats,
    get value() {
      return unpack().value;
    },
    get portraits() {
      return unpack().portraits;
    },
    get packed() {
      return unpack().tables;
    },
    get tables() {
      tables ??= unpacked(unpack().tables);
      return tables;
    },
  };
}

const latestKey = (pipeline: Pipeline, stage: Stage) => hashOf([pipeline.file, stage.name]);

/** What this stage was last made from. It only explains a rerun, and never decides one. */
export const latestKeyParts = (cache: Cache, pipeline: Pipeline, stage: Stage): KeyParts | undefined =>
  cache.read("latest", latestKey(pipeline, stage));

export function noteLatest(cache: Cache, pipeline: Pipeline, stage: Stage, keyParts: KeyParts): void {
  if (hashOf(latestKeyParts(cache, pipeline, stage)) !== hashOf(keyParts))
    cache.write("latest", latestKey(pipeline, stage), keyParts);
}
