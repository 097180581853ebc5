// Whole runs of the shared cases.
import { drawing, inScratch, timedRun } from "./support.mjs";
import { cold, measure, YEAR } from "./yardstick.mjs";

const CASE = "../shared/cases/cambridge/pipeline.yaml";

await measure("cambridge, cold", cold(CASE));
await inScratch(undefined, undefined, (folder) => {
  timedRun(CASE, folder);
  return measure("cambridge, unchanged", () => timedRun(CASE, folder));
});
await measure("1,000 draws", () => drawing(1000));
await measure("cambridge-year", cold(YEAR));
for (const name of ["supermarket", "island", "house", "quarter-hours", "front"])
  await measure(name, cold(`../shared/years/${name}/pipeline.yaml`));
for (const name of ["hotel-year", "hospital"]) await measure(name, cold(`../shared/engines/${name}/pipeline.yaml`));
