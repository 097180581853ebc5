import { plan } from "../api.js";
import type { PlanOptions } from "../pipeline/run.js";

export async function planCommand(file: string, options: PlanOptions & { json?: boolean }): Promise<void> {
  const stages = await plan(file, options);
  const width = Math.max(...stages.map(({ name }) => name.length));
  const lines = stages.map(
    ({ name, status, reason }) => `${name.padEnd(width)}  ${status === "run" ? `would run: ${reason}` : "cached"}`,
  );
  console.log(options.json ? JSON.stringify({ stages }) : lines.join("\n"));
}
