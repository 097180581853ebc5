import { deserialize, serialize } from "node:v8";
import { hashOf } from "../basics/hash.js";
import { versions } from "../basics/installation.js";
import { toCsv } from "../tables/csv.js";
import type { TableSchema } from "../tables/dictionary.js";
import { describeTable } from "../tables/dictionary.js";
import { unpacked } from "../tables/packed.js";
import type { Tables } from "../tables/table.js";
import type { Cache } from "./cache.js";
import type { Pipeline } from "./graph.js";
import type { Reader } from "./reads.js";
import type { KeyParts } from "./rerun-reason.js";
import { whatChanged } from "./rerun-reason.js";
import type { Input, Result, Stage } from "./stage.js";

/** A stage's result as the cache holds it. */
export interface CacheEntry {
  readonly keyParts: KeyParts;
  readonly content: string;
  readonly files: Readonly<Record<string, Uint8Array>>;
  /** What each of its CSV files holds, by the file's name. */
  readonly described: Readonly<Record<string, TableSchema>>;
  readonly summary: readonly string[];
  readonly warnings: readonly string[];
  readonly caveats: readonly string[];
  /** The value and the tables, unpacked only if a later stage runs. */
  readonly packed: Uint8Array;
}

/** Those that are known before the stage runs. */
export function statedPartsOf(pipeline: Pipeline, stage: Stage, inputs: readonly string[]): Omit<KeyParts, "reads"> {
  const settings = {
    do: stage.do,
    solver: stage.kind.takes.length > 0 ? pipeline.external : undefined,
    variants: stage.variants,
    ...(stage.settings as object),
  };
  return { versions: versions(), settings, inputs };
}

/** A stage may read other things as its study changes. So many such lists are kept. */
const MOST_READ_LISTS = 8;

/** The entry whose reads all give what they gave when it was made. */
export function findEntry(
  cache: Cache,
  reader: Reader,
  stage: Stage,
  inputs: readonly string[],
  known: ReadonlyMap<string, CacheEntry> = new Map(),
): CacheEntry | undefined {
  const stated = statedPartsOf(reader.pipeline, stage, inputs);
  for (const list of cache.read<string[][]>("reads", hashOf(stated)) ?? []) {
    const key = hashOf({ ...stated, reads: reader.replay(stage, list) });
    const entry = known.get(key) ?? cache.read<CacheEntry>("stages", key);
    if (entry) return entry;
  }
  return undefined;
}

export function keepEntry(cache: Cache, entry: CacheEntry): void {
  const { reads, ...stated } = entry.keyParts;
  const [list, key] = [Object.keys(reads).sort(), hashOf(stated)];
  const others = (cache.read<string[][]>("reads", key) ?? []).filter((other) => hashOf(other) !== hashOf(list));
  cache.write("stages", hashOf(entry.keyParts), entry);
  cache.write("reads", key, [list, ...others].slice(0, MOST_READ_LISTS));
}

/** Why a stage has to run, from the reads that it made last time. */
export function whyRun(cache: Cache, reader: Reader, stage: Stage, inputs: readonly string[]): string {
  const before = latestKeyParts(cache, reader.pipeline, stage);
  const stated = statedPartsOf(reader.pipeline, stage, inputs);
  if (!before) return "it has not run yet";
  if (hashOf(before.versions) !== hashOf(stated.versions)) return "Cogent or its solver has changed";
  return whatChanged(stage, before, { ...stated, reads: reader.replay(stage, Object.keys(before.reads)) });
}

export function toEntry(stage: Stage, keyParts: KeyParts, result: Result, inherited: readonly string[]): CacheEntry {
  const { value, tables, detailsByVariant, summary = [], warnings = [] } = result;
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
    content: hashOf([value, files, detailsByVariant, summary, warnings, caveats]),
    files,
    summary,
    warnings,
    caveats,
    packed: serialize({ value, tables, detailsByVariant }),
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

type Stored = Pick<Result, "value" | "tables" | "detailsByVariant">;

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
    get detailsByVariant() {
      return unpack().detailsByVariant;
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
const latestKeyParts = (cache: Cache, pipeline: Pipeline, stage: Stage): KeyParts | undefined =>
  cache.read("latest", latestKey(pipeline, stage));

export function noteLatest(cache: Cache, pipeline: Pipeline, stage: Stage, keyParts: KeyParts): void {
  if (hashOf(latestKeyParts(cache, pipeline, stage)) !== hashOf(keyParts))
    cache.write("latest", latestKey(pipeline, stage), keyParts);
}
