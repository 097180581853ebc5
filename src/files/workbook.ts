import { spawnSync } from "node:child_process";
import { InputError } from "../basics/errors.js";
import { packageFile } from "../basics/installation.js";

export const isWorkbook = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** Reads in a process of its own, which bounds its memory and lets callers stay synchronous. */
export function workbookRows(bytes: Uint8Array, file: string, worksheet = ""): string[][] {
  const words = ["--max-old-space-size=3000", packageFile("dist/files/workbook-reader.js"), worksheet];
  const { status, stdout } = spawnSync(process.execPath, words, {
    input: bytes,
    encoding: "utf8",
    maxBuffer: 500 * 2 ** 20,
  });
  const answer =
    status === 0
      ? (JSON.parse(stdout) as string[][] | string)
      : "This workbook is too large to read. Save the sheet as CSV.";
  if (typeof answer === "string") throw new InputError({ file }, answer);
  return answer;
}
