import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";

import { InputError, type Place, shortPath } from "../basics/errors.js";

const MOST_BYTES = 500 * 2 ** 20;

/** Hears of each file just before it is read, so that a watcher knows what a run depends on. */
export const beforeReading = new Set<(file: string) => void>();

/** Does something, and lists the files that were read meanwhile. */
export async function notingReads<T>(act: () => Promise<T>): Promise<{ result: T; files: string[] }> {
  const files: string[] = [];
  const note = (file: string) => files.push(file);
  beforeReading.add(note);
  try {
    return { result: await act(), files };
  } finally {
    beforeReading.delete(note);
  }
}

/** `namedAt` is where the user named the file, which is what they must correct if it is missing. */
export function readBytes(file: string, namedAt?: Place): Buffer {
  for (const listener of beforeReading) listener(file);
  const refuse = (why: string) => new InputError(namedAt, `Cannot read ${shortPath(file)}: ${why}`);
  try {
    const stats = statSync(file);
    if (!stats.isFile()) throw refuse("it is not a file. Name a file inside that folder.");
    if (stats.size > MOST_BYTES) throw refuse("it is larger than 500 MB. Keep only the columns and dates you need.");
    return readFileSync(file);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== "ENOENT") throw refuse(message);
    throw refuse(`there is no such file.${namedAt ? " Paths are relative to the file that holds them." : ""}`);
  }
}

/** UTF-8 or UTF-16; bytes that are neither are read in a code page, by default that of western spreadsheets. */
export function decodeText(bytes: Uint8Array, codePage = "windows-1252", file = ""): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0))
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const iconv = createRequire(import.meta.url)("iconv-lite") as typeof import("iconv-lite");
    if (iconv.encodingExists(codePage)) return iconv.decode(Buffer.from(bytes), codePage);
    throw new InputError({ file }, `"${codePage}" is no encoding. Name one such as windows-1251, gbk or shift_jis.`);
  }
}

/** The same text in UTF-8 with no byte-order mark, and without a copy if it is that already. */
export function asUtf8(bytes: Uint8Array, codePage?: string, file?: string): Buffer {
  if (bytes[0] === 0 || bytes[1] === 0 || !isUtf8(bytes)) return Buffer.from(decodeText(bytes, codePage, file));
  const skipped = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
  return Buffer.from(bytes.buffer, bytes.byteOffset + skipped, bytes.length - skipped);
}
