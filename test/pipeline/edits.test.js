// A result that the user has edited is neither written over nor removed.
import { spawn } from "node:child_process";
import fs, { cpSync, existsSync, readFileSync, renameSync, rmSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { demand, scenarioOf, supply } from "../support/model.js";
import { command, folderWith, outputsOf, ran, root, statuses, until } from "../support/study.js";

const site = scenarioOf({ demands: { d: demand(1) }, markets: { grid: supply(1) } });
const best = { do: "optimise", from: "model" };
const shown = { do: "table", from: "best", caption: "Costs.", values: [{ metric: "cost" }], rows: ["variant"] };
const small = () => ran(site, { best, shown });
const dearer = { set: ["markets.grid.buy.price=2"] };

const METRICS = "out/best/metrics.csv";
const edit = (folder, name, from, to) => folder.write(name, folder.read(name).replace(from, to));
const remark = (folder, name = METRICS) => edit(folder, name, /$/, "my remark\n");
const resave = (folder, name) => folder.write(name, zipSync(unzipSync(readFileSync(folder.path(name)))));
const addLicence = (folder, name) => edit(folder, name, '"generator"', '"licenses":[],"generator"');

test.each([
  ["a rerun", () => ({})],
  ["a change", () => dearer],
  ["--force", () => ({ force: true })],
  ["a stage that would fail", () => ({ set: ["markets.grid.buy.max=0.5"] })],
  ["the removal of its stage", (folder) => edit(folder, "pipeline.yaml", / {2}best:.*/s, "")],
])("%s names an edited result and touches nothing, until it is renamed", async (_, prepare) => {
  const folder = await small();
  remark(folder);
  const [before, options] = [outputsOf(folder), prepare(folder)];
  await expect(folder.run(options)).rejects.toThrow(/metrics.csv {2}This was edited.*Rename or move it/);
  expect(outputsOf(folder)).toEqual(before);
  renameSync(folder.path(METRICS), folder.path("out/best/mine.csv"));
  await folder.run(options);
  expect(folder.read("out/best/mine.csv")).toContain("my remark");
});

test("all edited results are named at once, without the cache, and deleting them renews them", async () => {
  const folder = await small();
  const before = outputsOf(folder);
  const names = [METRICS, "out/shown/table.xlsx", "out/datapackage.json"];
  for (const [at, change] of [remark, resave, addLicence].entries()) change(folder, names[at]);
  rmSync(folder.path("cache"), { recursive: true });
  await expect(folder.run()).rejects.toThrow(/metrics.csv.*table.xlsx.*datapackage.json/s);
  for (const name of names) rmSync(folder.path(name));
  await folder.run();
  expect(outputsOf(folder)).toEqual(before);
});

test("an edit does not stop other stages, and is still known after they have run", async () => {
  const folder = await small();
  remark(folder, "out/shown/table.md");
  expect((await folder.run({ ...dearer, stages: ["best"] })).outOfDate).toEqual(["shown"]);
  await expect(folder.run()).rejects.toThrow("table.md");
});

test.each([
  ["rerun", dearer],
  ["skipped", { set: ["markets.grid.buy.max=0.5"] }],
])("a result that is edited during a run is kept when its stage is %s, and after", async (_, options) => {
  const folder = await small();
  const onEvent = ({ type }) => type === "planned" && remark(folder, "out/shown/table.md");
  expect((await folder.run({ ...options, onEvent })).stages.at(-1).reason).toMatch(/table.md {2}This was edited/);
  await expect(folder.run()).rejects.toThrow(/table.md {2}This was edited/);
  expect([folder.read("out/shown/table.md"), existsSync(folder.path("out/shown/table.csv"))]).toEqual([
    expect.stringContaining("my remark"),
    false,
  ]);
});

test("a data package that is edited during a run is kept", async () => {
  const folder = await small();
  const onEvent = ({ type }) => type === "planned" && addLicence(folder, "out/datapackage.json");
  await expect(folder.run({ onEvent })).rejects.toThrow(/datapackage.json {2}This was edited/);
  expect(folder.read("out/datapackage.json")).toContain("licenses");
});

test("wherever a run is killed, nothing seems edited, and an edit is still seen", async () => {
  const folder = await small();
  await folder.run(dearer);
  // Each file arrives by a rename, so the folder before each is what a kill could leave.
  const [states, { renameSync: rename }] = [[], fs];
  const spy = vi.spyOn(fs, "renameSync").mockImplementation((from, to) => {
    if (to.startsWith(folder.path("out"))) {
      states.push(`killed${states.length}`);
      cpSync(folder.path("out"), folder.path(states.at(-1)), { recursive: true });
    }
    rename(from, to);
  });
  const restore = () => [spy.mockRestore(), syncBuiltinESMExports()];
  onTestFinished(restore);
  syncBuiltinESMExports();
  await folder.run();
  restore();
  expect(states.length).toBeGreaterThan(5);
  for (const state of states) {
    const [options, name] = [{ out: folder.path(state) }, `${state}/best/metrics.csv`];
    if (existsSync(folder.path(name))) {
      remark(folder, name);
      await expect(folder.run(options), state).rejects.toThrow("was edited");
      edit(folder, name, "my remark\n", "");
    }
    expect((await folder.run(options)).exitCode, state).toBe(0);
  }
});

test("--watch names an edited result, and goes on once it is moved", async () => {
  const folder = await small();
  remark(folder);
  const words = [command, "run", "pipeline.yaml", "--watch", "--out", "out", "--cache", "cache"];
  const child = spawn(process.execPath, words, { cwd: folder.path() });
  onTestFinished(() => child.kill("SIGKILL"));
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  await until(() => log.includes("Watching"));
  expect(log).toContain("metrics.csv  This was edited");
  renameSync(folder.path(METRICS), folder.path("mine.csv"));
  await until(() => log.split("Watching").length > 2);
  expect(folder.metric("best", "cost")).toEqual([1]);
});

describe("git makes no edit", () => {
  test("when it changes the ends of lines", async () => {
    const folder = await small();
    for (const name of [METRICS, "out/datapackage.json", "out/run.json"]) edit(folder, name, /\n/g, "\r\n");
    expect((await folder.run(dearer)).exitCode).toBe(0);
  });

  test("when it brings another run's tables and run.json, beside results that it does not track", async () => {
    const [folder, theirs] = [await small(), await small()];
    await theirs.run(dearer);
    for (const name of ["out/run.json", "out/shown/table.md"]) folder.write(name, theirs.read(name));
    remark(folder, "out/best/sizes.csv");
    await expect(folder.run(dearer)).rejects.toThrow(/sizes.csv {2}This was edited[^\n]*$/);
    rmSync(folder.path("out/best/sizes.csv"));
    expect(statuses(await folder.run({ ...dearer, force: true }))).toMatchObject({ best: "ran", shown: "ran" });
    expect(outputsOf(folder)).toEqual(outputsOf(theirs));
  });
});

describe("in a folder of version 0.3.0, which recorded no hashes", () => {
  function released() {
    const folder = folderWith();
    cpSync(join(root, "test/release/18baa3f/small"), folder.path(), { recursive: true });
    return folder;
  }

  test("its cache shows an edit", async () => {
    const folder = released();
    remark(folder);
    await expect(folder.run()).rejects.toThrow(/metrics.csv {2}This was edited[^\n]*$/);
  });

  test.each([
    ["out/costs/table.xlsx", resave],
    ["out/datapackage.json", addLicence],
  ])("%s shows its own edit, and nothing else seems edited", async (name, change) => {
    const folder = released();
    rmSync(folder.path("cache"), { recursive: true });
    change(folder, name);
    await expect(folder.run()).rejects.toThrow(new RegExp(`${name} {2}This was edited[^\n]*$`));
    rmSync(folder.path(name));
    expect((await folder.run(dearer)).exitCode).toBe(0);
  });
});
