// Loads a meter file of one year at 15 minutes, and one of ten years, each in a new process.
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../dist/basics/numbers.js";
import { inScratch } from "./support.mjs";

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

await inScratch(undefined, undefined, ({ path }) => {
  const scenario = join(path, "scenario.yaml");
  writeFileSync(scenario, "format: 1\nseries: { load: { file: meter.csv, unit: kWh } }\n");
  for (const [name, spell] of Object.entries(SPELLINGS)) {
    for (const years of [1, 10]) {
      const rows = range(35_040 * years).map((row) =>
        spell(new Date(Date.UTC(2015, 0, 1) + row * 900_000).toISOString(), (2 + Math.sin(row)).toFixed(2)),
      );
      writeFileSync(join(path, "meter.csv"), `time${rows[0].includes(";") ? ";" : ","}kWh\n${rows.join("\n")}\n`);
      const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "-e", script, scenario]);
      console.log(`${name}, ${stdout}${stderr}`.trim());
    }
  }
});
