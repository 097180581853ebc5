import { plan } from "../api.js";
import type { PlannedStage, PlanOptions } from "../pipeline/run.js";

/** A stage's name may be one of Mermaid's own words, so it is only ever a label. */
function toMermaid(stages: readonly PlannedStage[]): string {
  const idOf = (name: string) => `s${stages.findIndex((stage) => stage.name === name)}`;
  const lines = [
    ...stages.map(
      ({ name, do: does, status }) =>
        `${idOf(name)}["${name}<br>${does}: ${status === "run" ? "would run" : "cached"}"]:::${status}`,
    ),
    ...stages.flatMap(({ name, from }) => from.map((input) => `${idOf(input)} --> ${idOf(name)}`)),
    "classDef run fill:#fde7b0,stroke:#222,stroke-width:3px",
    "classDef cached fill:#fff,stroke:#999,color:#555",
  ];
  return ["flowchart TD", ...lines].join("\n  ");
}

export async function planCommand(
  file: string,
  options: Omit<PlanOptions, "scenario"> & { json?: boolean; graph?: boolean },
): Promise<void> {
  const stages = await plan(file, options);
  const width = Math.max(...stages.map(({ name }) => name.length));
  const lines = stages.map(
    ({ name, status, reason }) => `${name.padEnd(width)}  ${status === "run" ? `would run: ${reason}` : "cached"}`,
  );
  console.log(options.json ? JSON.stringify({ stages }) : options.graph ? toMermaid(stages) : lines.join("\n"));
}
