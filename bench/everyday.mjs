// Ordinary whole-year studies, and each template from `init` on, beside the yardsticks that they should stay within.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inScratch, timedRun } from "./support.mjs";
import { measure } from "./yardstick.mjs";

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

for (const [name, target] of Object.entries(TARGETS)) {
  const folder = `../shared/everyday/${name}`;
  const { exit } = JSON.parse(readFileSync(`${folder}/expected.json`));
  const once = () =>
    inScratch(undefined, undefined, (scratch) => timedRun(`${folder}/pipeline.yaml`, { ...scratch, exit }));
  await measure(name, once, target);
}

for (const name of ["house", "commercial", "chp", "off-grid"]) {
  const once = () =>
    inScratch(undefined, undefined, (scratch) => {
      const [began, project] = [performance.now(), join(scratch.path, "project")];
      spawnSync(process.execPath, ["dist/cli/main.js", "init", name, project]);
      const { megabytes } = timedRun(join(project, `pipelines/${name}.yaml`), scratch);
      return { megabytes, seconds: (performance.now() - began) / 1000 };
    });
  await measure(`the template ${name}`, once, 2);
}
