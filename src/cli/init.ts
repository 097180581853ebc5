import { existsSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { stringify } from "yaml";
import { InputError, shortPath } from "../config/errors.js";
import { packageFile } from "../config/installation.js";
import { suggest } from "../config/suggest.js";
import { writeWhole } from "../pipeline/cache.js";
import { clockOf } from "../series/clock.js";
import { inspectFile } from "../series/inspect.js";
import { sampleMeterFile } from "../series/synthetic/meter-file.js";

/** Where in the package each template's `scenarios/` and `pipelines/` are. */
const TEMPLATES = new Map([
  ["house", "."],
  ["commercial", "templates"],
  ["off-grid", "templates"],
]);

interface Options {
  readonly meter?: string;
  readonly column?: string;
  readonly unit?: string;
  readonly zone?: string;
}

export function initCommand(named: string | undefined, folder = ".", options: Options): void {
  const name = named ?? (options.meter ? "commercial" : "house");
  const home = TEMPLATES.get(name);
  if (!home) throw new InputError(undefined, `There is no template "${name}". ${suggest(name, TEMPLATES.keys())}`);
  if (Object.keys(options).length > 0 && (name !== "commercial" || !options.meter))
    throw new InputError(
      undefined,
      "These options describe a meter file, as in: cogent init commercial --meter export.csv",
    );

  const packaged = (...names: string[]) => readFileSync(packageFile(join(...names)), "utf8");
  const [scenario, pipeline] = ["scenarios", "pipelines"].map((kind) => join(kind, `${name}.yaml`));
  const files = new Map([scenario, pipeline].map((file) => [file, packaged(home, file)]));
  if (options.meter)
    files.set(scenario, withMeter(packaged(home, scenario), options.meter, join(folder, "scenarios"), options));
  else if (name === "commercial") files.set(join("data", "meter.csv"), sampleMeterFile());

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
    `\nPut your own prices and costs in ${join(folder, scenario)}, and run it with:\n  npx cogent run ${join(folder, pipeline)}`,
  );
}

/** The commercial scenario, with its series `power` read from the user's own file. */
function withMeter(
  scenario: string,
  meter: string,
  scenarioFolder: string,
  { column, unit, zone = "UTC" }: Options,
): string {
  clockOf(zone, { file: "--zone" });
  const { facts, entry } = inspectFile(meter, { column, unit, zone });
  for (const [label, finding] of facts) console.log(`${label.padEnd(8)} ${finding}`);
  console.log(`Clock    ${zone}, for times with no offset; --zone changes it\n`);
  if (!/^([kM]?Wh?)$/.test(entry.unit ?? ""))
    throw new InputError(
      { file: meter },
      "The column names no unit of electricity. Add --unit kWh for energy in each interval or --unit kW for power, or pick another with --column.",
    );

  const own = { ...entry, zone: undefined, file: relative(scenarioFolder, resolve(meter)).replaceAll("\\", "/") };
  const written = stringify(own, { collectionStyle: "flow", lineWidth: 0 }).trim();
  return scenario.replace(/(?<=^ {2}power: ).*/m, () => written).replace(/(?<=^ {2}zone: )UTC/m, () => zone);
}
