import { existsSync, readFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { stringify } from "yaml";
import { InputError, shortPath } from "../basics/errors.js";
import { packageFile } from "../basics/installation.js";
import { suggest } from "../basics/suggest.js";
import { writeWhole } from "../pipeline/cache.js";
import type { SeriesSpec } from "../scenario/schema/series.js";
import { clockOf } from "../series/clock.js";
import { inspectFile } from "../series/inspect.js";
import { unitIn } from "../series/reading/units.js";
import { sampleMeterFile } from "../series/synthetic/meter-file.js";
import { columnsNamed, printFacts, withZoneOption } from "./inspect.js";

/** Where in the package each template's `scenarios/` and `pipelines/` are. */
const TEMPLATES = new Map([
  ["house", "."],
  ["commercial", "templates"],
  ["chp", "templates"],
  ["off-grid", "templates"],
]);

interface Options {
  readonly meter?: string;
  readonly column?: string[];
  readonly meterZone?: string;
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

const isElectric = (heading: unknown) => /^[kM]?Wh?$/.test(unitIn(String(heading))?.name ?? "");

/** The entry that reads the user's file. A meter often has a register for each tariff, so it never picks one of several. */
function meterEntry(meter: string, { column, unit, zone = "UTC", meterZone }: Options): SeriesSpec {
  const inspect = (columns?: SeriesSpec["column"]) =>
    inspectFile(meter, { column: columns, unit, zone: meterZone ?? zone });
  const all = column ? [] : inspect().columns;
  const electric = all.filter(isElectric);
  const candidates = electric.length > 0 ? electric : all;
  if (candidates.length > 1) {
    const listed = candidates.map((name) => `\n  --column ${JSON.stringify(name)}`).join("");
    throw new InputError(
      { file: meter },
      `It has several columns. Name each that counts electricity bought, and they are added up:${listed}`,
    );
  }
  const { facts, entry } = inspect(column ? columnsNamed(column) : candidates[0]);
  if (!isElectric(entry.unit))
    throw new InputError(
      { file: meter },
      "The column names no unit of electricity. Add --unit kWh for energy in each interval or --unit kW for power.",
    );
  printFacts(facts);
  console.log(`Clock    ${meterZone ?? zone}, for times with no offset\n`);
  return { ...entry, zone: meterZone };
}

/** The commercial scenario, with its series `power` read from the user's own file. */
function withMeter(scenario: string, meter: string, scenarioFolder: string, options: Options): string {
  const { zone = "UTC" } = options;
  clockOf(zone, { file: "--zone" });
  const entry = withZoneOption("--meter-zone", () => meterEntry(meter, options));
  const file = relative(scenarioFolder, resolve(meter)).replaceAll("\\", "/");
  const written = stringify({ ...entry, file }, { collectionStyle: "flow", lineWidth: 0 }).trim();
  return scenario.replace(/(?<=^ {2}power: ).*/m, () => written).replace(/(?<=^ {2}zone: )UTC/m, () => zone);
}
