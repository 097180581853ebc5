// Runs each bundled study cold, and says whether its committed tables come out the same.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch, timedRun } from "./support.mjs";

const textOf = (file) => existsSync(file) && readFileSync(file, "utf8");

for (const name of ["micro-chp", "hotel-operation", "technology-selection", "off-grid-hybrid", "microgrid-lca"]) {
  await inScratch(undefined, undefined, (folder) => {
    const { seconds, megabytes } = timedRun(`pipelines/${name}.yaml`, folder);
    const tables = readdirSync(join(folder.path, "out"), { recursive: true }).filter((file) => file.endsWith(".md"));
    const changed = tables.filter(
      (file) => textOf(join(folder.path, "out", file)) !== textOf(join("results", name, file)),
    );
    console.log(
      `${name}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB; ${changed.length > 0 ? `CHANGED: ${changed}` : "tables unchanged"}`,
    );
  });
}
