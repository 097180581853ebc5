// Whole runs of the Cambridge cases, in yardsticks: plain cold HiGHS solves of the full year's `best` problem.
import { spawnSync } from "node:child_process";
import { range } from "../dist/basics/numbers.js";
import { drawing, inScratch, timedRun } from "./support.mjs";

const CASE = "../shared/cases/cambridge/pipeline.yaml";
const YEAR = "../shared/cases/cambridge-year/pipeline.yaml";
const REPEATS = Number(process.env.REPEATS ?? 3);

const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[Math.floor(runs.length / 2)];

// Each is solved in a new process, so that it is cold.
const script = `import { plainSolve, problemOf } from "./bench/plain.mjs"; console.log(plainSolve(await problemOf("${YEAR}")))`;
const plainly = () => ({ seconds: Number(spawnSync(process.execPath, ["--input-type=module", "-e", script]).stdout) });
const yardstick = median(range(REPEATS).map(plainly)).seconds;
console.log(`The yardstick is ${yardstick.toFixed(2)} s. Each figure is the median of ${REPEATS} runs.`);

async function measure(name, once) {
  const runs = [];
  for (const _ of range(REPEATS)) runs.push(await once());
  const { seconds, megabytes } = median(runs);
  console.log(
    `${name}: ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB, ${(seconds / yardstick).toFixed(3)} yardsticks`,
  );
}

const cold =
  (pipeline, ...words) =>
  () =>
    inScratch(undefined, undefined, (folder) => timedRun(pipeline, folder, ...words));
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
