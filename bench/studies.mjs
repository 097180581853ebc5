// Runs each bundled study cold, and fails if its committed tables do not come out the same.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { inScratch, timedRun } from "./support.mjs";

for (const name of ["micro-chp", "hotel-operation", "technology-selection", "off-grid-hybrid", "microgrid-lca"]) {
  await inScratch(undefined, undefined, (folder) => {
    cpSync(join("results", name), join(folder.path, "out"), { recursive: true });
    const { seconds, megabytes } = timedRun(`pipelines/${name}.yaml`, folder, "--check");
    console.log(`${name}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
  });
}
