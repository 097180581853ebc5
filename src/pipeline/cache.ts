import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { CogentError, shortPath } from "../basics/errors.js";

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
export function writeWhole(file: string, content: string | Uint8Array): void {
  const draft = `${file}.${randomUUID()}.part`;
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(draft, content);
    renameSync(draft, file);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft, { force: true });
    throw fileFault(file, error);
  }
}

export const DEFAULT_CACHE = ".cogent";

export const SHELVES = ["stages", "solves", "latest"] as const;
type Shelf = (typeof SHELVES)[number];

const CHECKSUM_BYTES = 32;
const checksum = (key: string, body: Uint8Array) => createHash("sha256").update(key).update(body).digest();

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
      return checksum(key, body).equals(bytes.subarray(0, CHECKSUM_BYTES)) ? (deserialize(body) as T) : undefined;
    } catch {
      return undefined;
    }
  }

  write(shelf: Shelf, key: string, value: unknown): void {
    const body = serialize(value);
    writeWhole(join(this.folder, shelf, key), Buffer.concat([checksum(key, body), body]));
    if (this.forgetful) this.written.add(key);
  }
}
