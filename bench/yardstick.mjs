// Measures whole runs in yardsticks: plain cold HiGHS solves of the Cambridge year's `best` problem.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { range } from "../dist/basics/numbers.js";
import { inScratch, timedRun } from "./support.mjs";

export const YEAR = "../shared/cases/cambridge-year/pipeline.yaml";
const REPEATS = Number(process.env.REPEATS ?? 3);

const median = (runs) => runs.toSorted((a, b) => a.seconds - b.seconds)[Math.floor(runs.length / 2)];

// Each is solved in a new process, so that it is cold.
const script = `import { plainSolve, problemOf } from "./bench/plain.mjs"; console.log(plainSolve(await problemOf("${YEAR}")))`;
const monolithic = () => ({
  seconds: Number(spawnSync(process.execPath, ["--input-type=module", "-e", script]).stdout),
});
const yardstick = median(range(REPEATS).map(monolithic)).seconds;
console.log(`The yardstick is ${yardstick.toFixed(2)} s. Each figure is the median of ${REPEATS} runs.`);

export async function measure(name, once, target, mostMegabytes) {
  const runs = [];
  for (const _ of range(REPEATS)) runs.push(await once());
  const { seconds, megabytes } = median(runs);
  console.log(
    `${name}: ${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB${mostMegabytes ? ` of at most ${mostMegabytes}` : ""}, ${(seconds / yardstick).toFixed(3)} yardsticks${target ? `, for a target of ${target}` : ""}`,
  );
  return { seconds, megabytes };
}

export const cold =
  (pipeline, ...words) =>
  () =>
    inScratch(undefined, undefined, (folder) => timedRun(pipeline, folder, ...words));

/** From `init` on. */
export const template = (name) => () =>
  inScratch(undefined, undefined, (scratch) => {
    const [began, project] = [performance.now(), join(scratch.path, "project")];
    spawnSync(process.execPath, ["dist/cli/main.js", "init", name, project]);
    const { megabytes } = timedRun(join(project, `pipelines/${name}.yaml`), scratch);
    return { megabytes, seconds: (performance.now() - began) / 1000 };
  });
