// Tells a result that the user has edited from one that is as Cogent wrote it.

import { readFileSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { InputError, shortPath } from "../basics/errors.js";
import { hashOf } from "../basics/hash.js";
import { beforeReading } from "../files/text.js";
import { hasOwnStamp } from "../tables/xlsx.js";
import { Cache, fileFault } from "./cache.js";
import { DATA_PACKAGE, isRewritten } from "./data-package.js";

/** By the file's name. */
export type Hashes = Readonly<Record<string, string | undefined>>;

/** Git may change the ends of a text's lines, which is no edit. */
export function withPlainLineEnds(name: string, content: Uint8Array): Buffer {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  if (name.endsWith(".xlsx") || !bytes.includes("\r\n")) return bytes;
  return Buffer.from(bytes.toString("latin1").replaceAll("\r\n", "\n"), "latin1");
}

export const hashOfResult = (name: string, content: Uint8Array): string => hashOf(withPlainLineEnds(name, content));

export const hashesOf = (files: Readonly<Record<string, Uint8Array>>): Hashes =>
  Object.fromEntries(Object.entries(files).map(([name, content]) => [name, hashOfResult(name, content)]));

/** Names the edited files. A run that is watching starts again once one of them has been moved. */
export function editedFault(files: readonly string[]): InputError {
  for (const file of files) for (const listener of beforeReading) listener(file);
  const [first, ...others] = files;
  return new InputError(
    { file: first },
    [
      "This was edited after Cogent wrote it, so Cogent leaves it alone. Rename or move it to keep your changes, or delete it, and run again. Or choose another folder with --out.",
      ...(others.length > 0 ? ["The same goes for:", ...others.map((file) => `  ${shortPath(file)}`)] : []),
    ].join("\n"),
  );
}

/**
 * `run.json` gives each result's hash. But git may put another run's `run.json` beside results that it does not track,
 * so the cache also keeps the hashes of what was last written here. A file that fits either is not edited.
 */
export class Edits {
  private readonly cache: Cache;
  private readonly key: string;
  private readonly written: Record<string, string | undefined>;
  private isSaved = true;

  constructor(
    private readonly folder: string,
    cacheFolder: string,
  ) {
    // Not the run's own cache, which forgets under --force. The key survives a move of the project.
    this.cache = new Cache(cacheFolder);
    this.key = hashOf({ results: relative(cacheFolder, folder) });
    this.written = this.cache.read("latest", this.key) ?? {};
  }

  /** `path` is from the results folder, and `recorded` is its hash in `run.json`. It throws if it cannot tell. */
  isEdited(path: string, recorded: string | undefined): boolean {
    const file = join(this.folder, path);
    let content: Buffer;
    try {
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile()) return stats !== undefined;
      content = readFileSync(file);
    } catch (error) {
      throw fileFault(file, error);
    }
    const hash = hashOfResult(path, content);
    if (hash === recorded || hash === this.written[path]) return false;
    if (recorded !== undefined) return true;
    // Up to version 0.3.0 no hash was recorded, so only the file itself can tell.
    if (path === DATA_PACKAGE) return isRewritten(withPlainLineEnds(path, content).toString());
    return path.endsWith(".xlsx") && !hasOwnStamp(content);
  }

  /** The hashes of a stage whose record has none, if the cache still holds its files. */
  recovered(key: string): Hashes | undefined {
    const files = this.cache.read<{ files?: Record<string, Uint8Array> }>("stages", key)?.files;
    return files && Object.values(files).every(ArrayBuffer.isView) ? hashesOf(files) : undefined;
  }

  note(path: string, hash: string | undefined): void {
    this.isSaved &&= this.written[path] === hash;
    this.written[path] = hash;
  }

  save(): void {
    if (!this.isSaved) this.cache.write("latest", this.key, this.written);
    this.isSaved = true;
  }
}
