// Whole runs of the shared cases.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { drawing, inScratch, timedRun } from "./support.mjs";
import { cold, measure, YEAR } from "./yardstick.mjs";

const CASE = "../shared/cases/cambridge/pipeline.yaml";

await measure("cambridge, cold", cold(CASE), 0.5);
await inScratch(undefined, undefined, (folder) => {
  timedRun(CASE, folder);
  return measure("cambridge, unchanged", () => timedRun(CASE, folder), 0.04);
});
await inScratch(undefined, undefined, (folder) => {
  // A new title leaves only the report to be made.
  const stages = (title) => ({
    data: { do: "load" },
    model: { do: "build", from: "data" },
    best: { do: "optimise", from: "model" },
    report: { do: "report", from: "best", title },
  });
  const titled = (title) => {
    const scenario = resolve("scenarios/house.yaml");
    writeFileSync(folder.pipeline, JSON.stringify({ format: 1, scenario, stages: stages(title) }));
    const { megabytes } = timedRun(folder.pipeline, folder);
    return { megabytes, seconds: JSON.parse(readFileSync(join(folder.path, "out/run.json"))).stages.at(-1).seconds };
  };
  titled("First");
  return measure("the report of an hourly year", () => titled(String(performance.now())));
});
await measure("1,000 draws", () => drawing(1000));
await measure("cambridge-year", cold(YEAR), 0.5);
const TARGETS = { supermarket: 0.28, house: 0.8 };
for (const name of ["supermarket", "island", "house", "quarter-hours", "front"])
  await measure(name, cold(`../shared/years/${name}/pipeline.yaml`), TARGETS[name]);
for (const name of ["hotel-year", "hospital"]) await measure(name, cold(`../shared/engines/${name}/pipeline.yaml`));
