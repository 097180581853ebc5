// Loads meter files of one and of ten years at 15 minutes, each in a new process. Then runs `load` on ten years at one minute.
import { spawnSync } from "node:child_process";
import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../dist/basics/numbers.js";
import { inScratch, timedRun } from "./support.mjs";

const script = `
import { readScenario } from "./dist/scenario/read.js";
import { DataStore } from "./dist/study/data-store.js";
const scenario = readScenario(process.argv[1]).resolve("base");
const began = performance.now();
const { count } = new DataStore().dataset(scenario).calendar;
console.log(count, "rows:", ((performance.now() - began) / 1000).toFixed(2), "s,", Math.round(process.resourceUsage().maxRSS / 1024), "MB");`;

const SPELLINGS = {
  "ISO times": (iso, kwh) => `${iso.slice(0, 16)}Z,${kwh}`,
  "day-first times and decimal commas": (iso, kwh) =>
    `${iso.slice(0, 10).split("-").reverse().join(".")} ${iso.slice(11, 16)};${kwh.replace(".", ",")}`,
};

function writeMeter(file, spell, years, minutes) {
  const rowsAYear = (8760 * 60) / minutes;
  const rowOf = (row) =>
    spell(new Date(Date.UTC(2015, 0, 1) + row * minutes * 60_000).toISOString(), (2 + Math.sin(row)).toFixed(2));
  writeFileSync(file, `time${rowOf(0).includes(";") ? ";" : ","}kWh\n`);
  for (const year of range(years))
    appendFileSync(
      file,
      range(rowsAYear)
        .map((row) => `${rowOf(year * rowsAYear + row)}\n`)
        .join(""),
    );
}

await inScratch(undefined, undefined, (folder) => {
  const [scenario, meter] = ["scenario.yaml", "meter.csv"].map((name) => join(folder.path, name));
  writeFileSync(scenario, "format: 1\nseries: { load: { file: meter.csv, unit: kWh } }\n");
  for (const [name, spell] of Object.entries(SPELLINGS)) {
    for (const years of [1, 10]) {
      writeMeter(meter, spell, years, 15);
      const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script, scenario]);
      console.log(`${name}, ${stdout}${stderr}`.trim());
    }
  }
  writeMeter(meter, SPELLINGS["ISO times"], 10, 1);
  writeFileSync(folder.pipeline, "format: 1\nscenario: scenario.yaml\nstages: { data: { do: load } }\n");
  for (const step of ["1h", "1min"]) {
    const { seconds, megabytes } = timedRun(folder.pipeline, folder, "--set", `time.step=${step}`);
    console.log(
      `Ten years at one minute, put on steps of ${step}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`,
    );
  }
});
