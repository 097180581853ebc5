// Ordinary whole-year studies, and each template from `init` on, beside the yardsticks that they should stay within.
import { readFileSync } from "node:fs";
import { inScratch, timedRun } from "./support.mjs";
import { measure, template } from "./yardstick.mjs";

const TARGETS = {
  "engine-front": 8,
  "optional-pipes": 5,
  "outage-with-three-stores": 4,
  "twenty-years-verified": 6,
  "twelve-sites": 3,
  "six-sites": 1.2,
  "hundred-draws": 3,
  "fixed-costs": 1,
  "short-of-power": 0.8,
};

const MOST_MEGABYTES = { "twelve-sites": 1200, template: 800 };

const seconds = {};
for (const [name, target] of Object.entries(TARGETS)) {
  const folder = `../shared/everyday/${name}`;
  const { exit } = JSON.parse(readFileSync(`${folder}/expected.json`));
  const once = () =>
    inScratch(undefined, undefined, (scratch) => timedRun(`${folder}/pipeline.yaml`, { ...scratch, exit }));
  seconds[name] = (await measure(name, once, target, MOST_MEGABYTES[name])).seconds;
}
const growth = seconds["twelve-sites"] / seconds["six-sites"];
console.log(`twice the sites: ${growth.toFixed(2)} times as long, for a target of 2.5`);

for (const name of ["house", "commercial", "chp", "off-grid"])
  await measure(`the template ${name}`, template(name), 2, MOST_MEGABYTES.template);
