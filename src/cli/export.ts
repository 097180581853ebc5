import { extname } from "node:path";
import { writeWhole } from "../pipeline/cache.js";
import { type ExportOptions, exportProblem } from "../pipeline/export.js";

export async function exportCommand(
  file: string,
  stage: string,
  options: Partial<ExportOptions> & { out?: string },
): Promise<void> {
  const format = options.format ?? (extname(options.out ?? "").toLowerCase() === ".mps" ? "mps" : "lp");
  const { text, warnings } = await exportProblem(file, stage, { ...options, format });
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  if (options.out) writeWhole(options.out, text);
  else process.stdout.write(text);
}
