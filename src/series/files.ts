import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, relative } from "node:path";
import { InputError, type Place, shortPath } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { remember } from "../basics/memo.js";
import { type Path, sortedEntries, valueAt } from "../basics/tree.js";
import { parseSheet, type Sheet, type SheetOptions } from "../files/sheet.js";
import { readBytes } from "../files/text.js";
import type { Source } from "../files/yaml.js";
import { fileAt } from "../scenario/scenario.js";
import type { ScenarioSpec } from "../scenario/schema/scenario.js";

export interface DataFile {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly hash: string;
  sheet(opening: SheetOptions): Sheet;
}

/** The files that a name stands for: itself, or those that its pattern matches, in the order of their names. */
export function matching(file: string, place?: Place): string[] {
  const wild = file.search(/[*?]/);
  if (wild < 0 || existsSync(file)) return [file];
  const { globSync, escapePath } = createRequire(import.meta.url)("tinyglobby") as typeof import("tinyglobby");
  const cwd = dirname(`${file.slice(0, wild)}_`);
  const pattern = relative(cwd, file)
    .replaceAll("\\", "/")
    .replace(/[^*?]+/g, escapePath);
  const files = globSync(pattern, { cwd, absolute: true, ignore: ["**/~$*"] });
  if (files.length === 0)
    throw new InputError(
      place,
      `No file matches ${shortPath(file)}.${place ? " Paths are relative to the file that holds them." : ""}`,
    );
  return files.sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
}

/** Opens the files that a study names. */
export abstract class Files {
  abstract open(path: string, place?: Place): DataFile;
  abstract matching(pattern: string, place?: Place): readonly string[];

  /** The files named at this path of a scenario, by one name or a list. */
  at(source: Source, path: Path): DataFile[] {
    const written = valueAt(source.value, path);
    const named = (Array.isArray(written) ? written.map((_, index) => [...path, index]) : [path]).map((own) =>
      fileAt(source, own),
    );
    return [
      ...new Set(named.flatMap(({ file, place }) => this.matching(file, place).map((each) => this.open(each, place)))),
    ];
  }
}

/** Reads each data file once a run, so that the bytes that are hashed are the bytes that are parsed. */
export class DataFiles extends Files {
  private readonly opened = new Map<string, DataFile>();
  /** Of every file that was opened, here or in a store that knows this one. */
  readonly hashes = new Map<string, string>();
  /** What series have read of them. */
  readonly readings = new Map<string, unknown>();
  private readonly matches = new Map<string, string[]>();

  constructor(private readonly known?: DataFiles) {
    super();
  }

  open(path: string, place?: Place): DataFile {
    return (
      this.known?.opened.get(path) ??
      remember(this.opened, path, () => {
        const bytes = readBytes(path, place);
        const hash = hashOf(bytes);
        if (hash !== remember((this.known ?? this).hashes, path, () => hash))
          throw new InputError({ file: path }, "It changed while the study was running. Run it again.");
        const sheets = new Map<string, Sheet>();
        const sheet = (opening: SheetOptions) =>
          remember(sheets, `${opening.sheet} ${opening.encoding}`, () => parseSheet(bytes, path, opening));
        return { path, bytes, hash, sheet };
      })
    );
  }

  matching(pattern: string, place?: Place): readonly string[] {
    return this.known?.matching(pattern, place) ?? remember(this.matches, pattern, () => matching(pattern, place));
  }
}

/** Where a scenario names files of data. */
export const filePathsIn = (spec: ScenarioSpec): Path[] =>
  [
    ...sortedEntries(spec.series).flatMap(([name]) => [
      ["series", name, "file"],
      ["series", name, "profile", "bills", "file"],
    ]),
    ...sortedEntries(spec.vehicles).map(([name]) => ["vehicles", name, "sessions", "file"]),
  ].filter((path) => valueAt(spec, path) !== undefined);
