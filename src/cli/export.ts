import { existsSync, readFileSync, statSync } from "node:fs";
import { extname } from "node:path";
import { InputError } from "../basics/errors.js";
import { writeWhole } from "../pipeline/cache.js";
import { isThere } from "../pipeline/ownership.js";
import { type ExportOptions, exportProblem } from "./export-problem.js";

/** By how Cogent's own LP and MPS files begin. */
function isExport(file: string): boolean {
  return (
    existsSync(file) &&
    statSync(file).isFile() &&
    /^(NAME cogent FREE\n|Minimize\n objective: [+-] \S+ constant\b)/.test(
      readFileSync(file).subarray(0, 99).toString(),
    )
  );
}

export async function exportCommand(
  file: string,
  stage: string,
  options: Partial<ExportOptions> & { out?: string },
): Promise<void> {
  if (options.out && isThere(options.out) && !isExport(options.out))
    throw new InputError(
      { file: options.out },
      "This exists and is no export, so Cogent leaves it alone. Give --out another name.",
    );
  const format = options.format ?? (extname(options.out ?? "").toLowerCase() === ".mps" ? "mps" : "lp");
  const { text, warnings } = await exportProblem(file, stage, { ...options, format });
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  if (options.out) writeWhole(options.out, text);
  else process.stdout.write(text);
}
