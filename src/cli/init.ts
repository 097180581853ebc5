import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError, shortPath } from "../basics/errors.js";
import { packageFile } from "../basics/installation.js";
import { suggest } from "../basics/suggest.js";
import { writeWhole } from "../pipeline/cache.js";
import { sampleMeterFile } from "../series/synthetic/meter-file.js";
import type { OwnData } from "./own-data.js";
import { withOwnData } from "./own-data.js";

/** Where in the package each template's `scenarios/` and `pipelines/` are. */
const TEMPLATES = new Map([
  ["house", "."],
  ["commercial", "templates"],
  ["chp", "templates"],
  ["off-grid", "templates"],
  ["pathway", "templates"],
]);

export function initCommand(named: string | undefined, folder = ".", options: OwnData): void {
  const hasData = (options.meter ?? options.bills) !== undefined;
  const name = named ?? (hasData ? "commercial" : "house");
  const home = TEMPLATES.get(name);
  if (!home) throw new InputError(undefined, `There is no template "${name}". ${suggest(name, TEMPLATES.keys())}`);
  if (Object.keys(options).length > 0 && (name !== "commercial" || !hasData))
    throw new InputError(
      undefined,
      "These options describe a meter file or bills, as in: cogent init commercial --meter export.csv",
    );

  const packaged = (...names: string[]) => readFileSync(packageFile(join(...names)), "utf8");
  const [scenario, pipeline] = ["scenarios", "pipelines"].map((kind) => join(kind, `${name}.yaml`));
  const files = new Map([scenario, pipeline].map((file) => [file, packaged(home, file)]));
  if (hasData) files.set(scenario, withOwnData(packaged(home, scenario), join(folder, "scenarios"), options));
  else if (name === "commercial") files.set(join("data", "meter.csv"), sampleMeterFile());

  if (name === "chp") files.set(join("data", "engines.csv"), packaged(home, "data", "engines.csv"));

  const taken = [...files.keys()].map((file) => join(folder, file)).find(existsSync);
  if (taken)
    throw new InputError(
      { file: taken },
      "This exists already, so nothing was written. Move it, or name another folder.",
    );
  for (const schema of ["scenario", "pipeline"].map((kind) => join("schemas", `${kind}.schema.json`))) {
    if (!existsSync(join(folder, schema))) files.set(schema, packaged(schema));
  }
  for (const [file, text] of files) writeWhole(join(folder, file), text);
  console.log([...files.keys()].map((file) => `Wrote ${shortPath(join(folder, file))}`).join("\n"));
  console.log(
    `\nThe location, demands, prices and costs in ${join(folder, scenario)} are examples. Put in your own, and run:\n  npx cogent run ${join(folder, pipeline)}`,
  );
}
