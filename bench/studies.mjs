// Runs each bundled study cold, and fails if its committed tables do not come out the same.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { inScratch, timedRun } from "./support.mjs";
import { measure } from "./yardstick.mjs";

const TARGETS = {
  "technology-selection": 4,
  "hotel-operation": 4,
  "off-grid-hybrid": 8,
  "micro-chp": 15,
  "microgrid-lca": 15,
};

for (const [name, target] of Object.entries(TARGETS)) {
  const once = () =>
    inScratch(undefined, undefined, (folder) => {
      cpSync(join("results", name), join(folder.path, "out"), { recursive: true });
      return timedRun(`pipelines/${name}.yaml`, folder, "--check");
    });
  await measure(name, once, target);
}
