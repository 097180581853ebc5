import { createHash, randomUUID } from "node:crypto";
import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { CogentError, shortPath } from "../basics/errors.js";
import type { Mapping, Path } from "../basics/tree.js";
import { isMapping, valueAt } from "../basics/tree.js";

/** Why a file cannot be written or removed, with what to do about it. */
export function fileFault(file: string, error: unknown): CogentError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  const remedy =
    code === "ENOSPC"
      ? "The disk is full. Free some space and run again; finished solves are kept."
      : /^(EBUSY|EPERM|EACCES|ETXTBSY)$/.test(code)
        ? "It is locked or protected. If it is open in a program such as Excel, close it and run again."
        : `${message}. Choose another folder with --out or --cache.`;
  return new CogentError(`Cannot write ${shortPath(file)}. ${remedy}`);
}

/** Writes beside the file and then renames, so that no reader ever sees half of it. */
export function writeWhole(file: string, ...contents: (string | Uint8Array)[]): void {
  const draft = `${file}.${randomUUID()}.part`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    for (const content of contents) appendFileSync(draft, content);
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft, { force: true });
    throw fileFault(file, error);
  }
}

export const DEFAULT_CACHE = ".cogent";

export const SHELVES = ["stages", "reads", "solves", "latest"] as const;
type Shelf = (typeof SHELVES)[number];

const CHECKSUM_BYTES = 32;
const checksum = (key: string, parts: readonly Uint8Array[]) =>
  parts.reduce((hash, part) => hash.update(part), createHash("sha256").update(key)).digest();

const FEWEST_BYTES_APART = 2 ** 20;

/** Long files and series follow the rest as they are, since serialising would copy them. */
function pack(value: unknown): Uint8Array[] {
  const apart: [Path, Uint8Array][] = [];
  const without = (tree: unknown, path: Path): unknown => {
    if (tree instanceof Uint8Array && tree.length >= FEWEST_BYTES_APART) {
      apart.push([path, tree]);
      return null;
    }
    if (!isMapping(tree) || ArrayBuffer.isView(tree) || path.length > 1 || tree.constructor !== Object) return tree;
    return Object.fromEntries(Object.entries(tree).map(([key, inner]) => [key, without(inner, [...path, key])]));
  };
  const head = serialize([without(value, []), apart.map(([path, { length }]) => [path, length])]);
  return [new Uint8Array(Uint32Array.of(head.length).buffer), head, ...apart.map(([, bytes]) => bytes)];
}

function unpack(body: Buffer): unknown {
  let from = 4 + body.readUInt32LE(0);
  const [value, apart] = deserialize(body.subarray(4, from)) as [unknown, [Path, number][]];
  for (const [path, length] of apart) {
    (valueAt(value, path.slice(0, -1)) as Mapping)[path[path.length - 1]] = body.subarray(from, from + length);
    from += length;
  }
  return value;
}

/** Entries by key, on disk. One that is missing, damaged or unreadable is simply not there. */
export class Cache {
  private readonly written = new Set<string>();

  /** A `forgetful` cache serves only what it has written itself. */
  constructor(
    readonly folder: string,
    private readonly forgetful = false,
  ) {}

  read<T>(shelf: Shelf, key: string): T | undefined {
    if (this.forgetful && !this.written.has(key)) return undefined;
    try {
      const bytes = readFileSync(join(this.folder, shelf, key));
      const body = bytes.subarray(CHECKSUM_BYTES);
      return checksum(key, [body]).equals(bytes.subarray(0, CHECKSUM_BYTES)) ? (unpack(body) as T) : undefined;
    } catch {
      return undefined;
    }
  }

  write(shelf: Shelf, key: string, value: unknown): void {
    const body = pack(value);
    writeWhole(join(this.folder, shelf, key), checksum(key, body), ...body);
    if (this.forgetful) this.written.add(key);
  }
}
