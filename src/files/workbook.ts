import { spawnSync } from "node:child_process";
import { InputError } from "../basics/errors.js";
import { packageFile } from "../basics/installation.js";
import { AmbiguousInput } from "./ambiguous-input.js";

export interface Worksheet {
  readonly name: string;
  /** What its serial days lack of those that count from 1900. */
  readonly daysBehind: number;
  readonly rows: readonly (readonly (string | number)[])[];
}

/** A worksheet; or what is wrong, with the sheets to choose from if that is the trouble. */
export type WorkbookAnswer = Worksheet | { readonly fault: string; readonly sheets?: readonly string[] };

export const isWorkbook = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3;

/** Reads in a process of its own, which bounds its memory, keeps the machine's zone out, and lets callers stay synchronous. */
export function readWorksheet(bytes: Uint8Array, file: string, worksheet = ""): Worksheet {
  const words = ["--max-old-space-size=3000", packageFile("dist/files/workbook-reader.js"), worksheet];
  const { status, stdout } = spawnSync(process.execPath, words, {
    input: bytes,
    encoding: "utf8",
    maxBuffer: 500 * 2 ** 20,
    env: { ...process.env, TZ: "UTC" },
  });
  const answer: WorkbookAnswer =
    status === 0 ? JSON.parse(stdout) : { fault: "This workbook is too large to read. Save the sheet as CSV." };
  if ("rows" in answer) return answer;
  if (!answer.sheets) throw new InputError({ file }, answer.fault);
  throw new AmbiguousInput({ file }, answer.fault, {
    tries: answer.sheets.map((sheet) => ({ sheet })),
    otherwise: `Name one with "sheet": ${answer.sheets.join(", ")}.`,
  });
}
