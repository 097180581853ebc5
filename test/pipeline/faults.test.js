import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs, { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { expect, onTestFinished, test, vi } from "vitest";
import { threadPool } from "../../src/solver/executors/pool.js";
import { hardScenario, longSweep, meter, site, stages } from "../support/site.js";
import { command, folderWith, outputsOf, ran, statuses, study, until } from "../support/study.js";

const small = () => study(site, stages, { files: meter });
const long = () => study(site, { ...stages, prices: longSweep }, { files: meter });
const start = (folder, ...words) =>
  spawn(process.execPath, [command, "run", "pipeline.yaml", "--out", "out", "--cache", "cache", ...words], {
    cwd: folder.path(),
  });
const solvesIn = (folder) =>
  existsSync(folder.path("cache/solves")) ? readdirSync(folder.path("cache/solves")).length : 0;

const outputs = new Map();

async function undisturbed(make) {
  if (!outputs.has(make)) {
    const folder = make();
    await folder.run();
    outputs.set(make, outputsOf(folder));
  }
  return outputs.get(make);
}

test.each(["SIGKILL", "SIGINT"])(
  "after %s, finished solves are kept and the next run gives undisturbed tables",
  async (signal) => {
    const folder = long();
    const child = start(folder);
    await until(() => solvesIn(folder) >= 20);
    child.kill(signal);
    await once(child, "exit");
    expect(existsSync(folder.path("out/prices/points.csv"))).toBe(false);
    await once(start(folder), "exit");
    const { stages: again } = JSON.parse(folder.read("out/run.json"));
    expect(again.find(({ name }) => name === "prices").cachedSolves).toBeGreaterThan(10);
    expect(outputsOf(folder)).toEqual(await undisturbed(long));
  },
);

test("Ctrl-C ends a solve that would not end by itself, with status 130", async () => {
  const child = start(study(hardScenario, { best: { do: "optimise", from: "model", gap: 0 } }));
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  await until(() => log.includes("best: running"));
  await new Promise((resolve) => setTimeout(resolve, 2500));
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(log).not.toContain("best: done");
});

test("a time limit shows in the results", async () => {
  const { table } = await ran(hardScenario, { best: { do: "optimise", from: "model", gap: 0, time_limit: "3s" } });
  expect([table("best/points")[0].status, table("best/notes", { point: 1 })[0].note]).toEqual([
    "time_limit",
    expect.stringContaining("time limit"),
  ]);
});

test("damaged cache entries are done again, never served", async () => {
  const folder = small();
  await folder.run();
  const before = outputsOf(folder);
  for (const shelf of ["stages", "solves", "latest"]) {
    for (const [index, name] of readdirSync(folder.path("cache", shelf)).entries()) {
      const bytes = readFileSync(folder.path("cache", shelf, name));
      bytes[bytes.length - 9] ^= 1;
      writeFileSync(folder.path("cache", shelf, name), index % 2 ? bytes : bytes.subarray(0, 40));
    }
  }
  expect(Object.values(statuses(await folder.run()))).not.toContain("cached");
  expect(outputsOf(folder)).toEqual(before);
});

test("a full disk is named, leaves nothing half written, and the next run recovers", async () => {
  const folder = small();
  const real = fs.writeFileSync;
  let room = 14;
  const spy = vi.spyOn(fs, "writeFileSync").mockImplementation((file, content) => {
    if (room-- > 0) return real(file, content);
    real(file, content.slice(0, 5));
    throw Object.assign(new Error("ENOSPC"), { code: "ENOSPC" });
  });
  syncBuiltinESMExports();
  const failure = await folder.run().catch((error) => error);
  spy.mockRestore();
  syncBuiltinESMExports();
  expect(failure.message).toContain("The disk is full");
  await folder.run();
  expect(outputsOf(folder)).toEqual(await undisturbed(small));
});

test("two runs can share a cache", async () => {
  const folder = long();
  await Promise.all([start(folder), start(folder, "--out", "other")].map((child) => once(child, "exit")));
  const expected = await undisturbed(long);
  expect([outputsOf(folder), outputsOf(folder, "other")]).toEqual([expected, expected]);
});

function poolRunning(body) {
  const folder = folderWith({ "thread.mjs": `import fs from "node:fs"; export default ({ mark }) => { ${body} };` });
  const pool = threadPool(1, folder.path("thread.mjs"));
  onTestFinished(() => pool.close());
  return pool.run({ mark: folder.path("mark") });
}

test("the job of a worker that dies is done by another", async () => {
  expect(
    await poolRunning('if (fs.existsSync(mark)) return { done: true }; fs.writeFileSync(mark, ""); process.exit(1);'),
  ).toEqual({ done: true });
});

test("a solver out of memory says what to reduce", async () => {
  await expect(poolRunning("new WebAssembly.Memory({ initial: 1, maximum: 1 }).grow(1);")).rejects.toThrow(
    /ran out of memory.*typical days/,
  );
});

test("outputs of a removed or failed stage go, and no other file is touched", async () => {
  const folder = small();
  await folder.run();
  folder.write("out/front/my-notes.txt", "mine");
  folder.write("pipeline.yaml", {
    format: 1,
    scenario: "scenario.yaml",
    stages: {
      data: { do: "load" },
      model: { do: "build", from: "data" },
      best: { do: "optimise", from: "model", limits: { cost: 0 } },
    },
  });
  await folder.run();
  expect(Object.keys(outputsOf(folder)).sort()).toEqual([
    "data/series.csv",
    "data/summary.csv",
    "datapackage.json",
    "front/my-notes.txt",
    "model/model.csv",
  ]);
});

test("cogent cache shows the cache, and prunes only its own files", async () => {
  const folder = small();
  await folder.run();
  folder.write("cache/solves/mine.txt", "mine");
  const cache = (...words) =>
    spawnSync(process.execPath, [command, "cache", "--cache", folder.path("cache"), ...words], { encoding: "utf8" })
      .stdout;
  expect(cache("--older-than", "1d")).toMatch(/stages: 6 files/);
  expect(cache("--clear")).toMatch(/stages: 0 files.*removed 6 files/);
  expect(readdirSync(folder.path("cache/solves"))).toEqual(["mine.txt"]);
});
