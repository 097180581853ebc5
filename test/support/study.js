import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "csv-parse/sync";
import { onTestFinished, test } from "vitest";
import { stringify } from "yaml";
import { run } from "../../src/api.js";
import { runOn } from "../../src/pipeline/run.js";
import { STAGES } from "../../src/stages/index.js";
import { here } from "./here.js";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const shared = (...names) => join(root, "../shared", ...names);
export const command = join(root, "dist/cli/main.js");

/** A test that needs something from outside the project. It skips without it, except in CI, where it fails. */
export const testIf = (available) => test.skipIf(!available && !process.env.CI);
export const testWithShared = testIf(existsSync(shared()));

export const readCsv = (file) => parse(readFileSync(file), { columns: true, cast: true });

/** A scratch folder with these files; objects are written as YAML. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "cogent-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const path = (...names) => join(folder, ...names);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof content === "string" || content instanceof Uint8Array
        ? content
        : stringify(content, { aliasDuplicateObjects: false }),
    );
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const table = (name, where = {}) =>
    readCsv(path("out", `${name}.csv`)).filter((row) =>
      Object.entries(where).every(([key, value]) => row[key] === value),
    );
  return {
    path,
    write,
    table,
    read: (...names) => readFileSync(path(...names), "utf8"),
    metric: (stage, metric, where = {}) => table(`${stage}/metrics`, { metric, ...where }).map((row) => row.value),
    // Threads are slow to start, so they are used only where a test asks for `jobs`.
    run: ({ pipeline = "pipeline.yaml", ...options } = {}) => {
      const all = { out: path("out"), cache: path("cache"), jobs: 1, ...options };
      return options.jobs ? run(path(pipeline), all) : runOn(here, STAGES, path(pipeline), all);
    },
    notes: (stage) => table(`${stage}/notes`).map(({ note }) => note),
    cogent: (...words) => spawnSync(process.execPath, [command, ...words], { cwd: folder, encoding: "utf8" }),
  };
}

/** A scenario, and a pipeline that loads it, builds `model` and then runs these stages. */
export function study(scenario, stages, { variants, files } = {}) {
  const pipeline = {
    format: 1,
    scenario: "scenario.yaml",
    variants,
    stages: { data: { do: "load" }, model: { do: "build", from: "data" }, ...stages },
  };
  return folderWith({ "scenario.yaml": { format: 1, ...scenario }, "pipeline.yaml": pipeline, ...files });
}

/** Runs a study, and throws the error of the first stage that fails. */
export async function ran(scenario, stages, extras) {
  const folder = study(scenario, stages, extras);
  const result = await folder.run();
  const failed = result.stages.find((stage) => stage.error);
  if (failed) throw failed.error;
  return { ...folder, result };
}

export const statuses = ({ stages }) => Object.fromEntries(stages.map(({ name, status }) => [name, status]));

/** The content of every output but run.json. */
export function outputsOf(folder, out = "out") {
  const names = readdirSync(folder.path(out), { recursive: true }).filter(
    (name) => name.includes(".") && name !== "run.json",
  );
  return Object.fromEntries(names.map((name) => [name, readFileSync(folder.path(out, name), "latin1")]));
}

export async function until(condition) {
  while (!(await condition())) await new Promise((resolve) => setTimeout(resolve, 10));
}

export const isInstalled = (program) => spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;
