// Cogent writes and removes only what it can show to be its own.
import fs, { cpSync, existsSync, renameSync } from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { demand, scenarioOf, supply } from "../support/model.js";
import { folderWith, outputsOf, root, statuses, study } from "../support/study.js";

const site = (more) => scenarioOf({ demands: { d: demand(1) }, markets: { grid: supply(1) }, ...more });
const best = { do: "optimise", from: "model" };
const small = (files) => study(site(), { best }, { files });
const withStages = (folder, stages) => {
  const { data, model } = parse(folder.read("pipeline.yaml")).stages;
  return { format: 1, scenario: "scenario.yaml", stages: { data, model, ...stages } };
};

test.each(["out/run.json", "out/data/series.csv", "out/best/metrics.csv", "out/best"])(
  "a user's %s stops the run before anything is done",
  async (name) => {
    const folder = small({ [name]: "mine" });
    await expect(folder.run()).rejects.toThrow(/leaves it alone. Move it, or choose another folder with --out/);
    expect([folder.read(name), existsSync(folder.path("cache")), existsSync(folder.path("out/model"))]).toEqual([
      "mine",
      false,
      false,
    ]);
  },
);

test("the study's own folder serves for results, as long as no name clashes", async () => {
  const folder = study(
    site({ series: { q: { file: "data/meter.csv" } } }),
    { best },
    { files: { "data/meter.csv": "kw\n1\n" } },
  );
  expect([(await folder.run({ out: folder.path() })).exitCode, folder.read("data/meter.csv")]).toEqual([0, "kw\n1\n"]);
});

test("a result that the study has come to read is not written over", async () => {
  const folder = study(site({ series: { q: { values: [1] } } }), { best });
  await folder.run();
  folder.write("scenario.yaml", site({ series: { q: { file: "out/data/series.csv", column: "value" } } }));
  await expect(folder.run()).rejects.toThrow(/series.csv.*the study reads it/);
});

test("a second pipeline is refused the first one's folder, and a renamed one keeps its own", async () => {
  const folder = small();
  await folder.run();
  const before = outputsOf(folder);
  folder.write("other.yaml", withStages(folder, { best }));
  await expect(folder.run({ pipeline: "other.yaml" })).rejects.toThrow(/holds the results of .*pipeline.yaml/);
  expect(outputsOf(folder)).toEqual(before);
  renameSync(folder.path("pipeline.yaml"), folder.path("renamed.yaml"));
  expect((await folder.run({ pipeline: "renamed.yaml" })).exitCode).toBe(0);
});

test("the first release's results are lost to no other pipeline", async () => {
  const folder = folderWith();
  cpSync(join(root, "test/release/small"), folder.path(), { recursive: true });
  folder.write("other.yaml", withStages(folder, { cheapest: best }));
  await expect(folder.run({ pipeline: "other.yaml" })).rejects.toThrow(/holds the results of another pipeline/);

  folder.write("out.yaml", withStages(folder, { cheapest: best }));
  await expect(folder.run()).rejects.toThrow(/holds the results of .*out.yaml/);
  for (const _ of [1, 2]) expect((await folder.run({ pipeline: "out.yaml" })).outOfDate).toEqual(["best"]);
  expect(folder.metric("best", "cost")).toEqual([-0.25]);
});

test("export writes over an earlier export, and nothing else", () => {
  const folder = small();
  const before = folder.read("scenario.yaml");
  const exported = (name) => folder.cogent("export", "pipeline.yaml", "best", "--out", name).status;
  expect(["scenario.yaml", "a.lp", "a.lp"].map(exported)).toEqual([2, 0, 0]);
  expect(folder.read("scenario.yaml")).toBe(before);
});

test("a locked file fails its own stage by name, and the next run recovers", async () => {
  const folder = study(site(), { best, other: best });
  await folder.run();
  const { unlinkSync } = fs;
  const lock = vi.spyOn(fs, "unlinkSync").mockImplementation((file) => {
    if (file === folder.path("out/best/metrics.csv")) throw Object.assign(new Error("busy"), { code: "EBUSY" });
    unlinkSync(file);
  });
  const unlock = () => [lock.mockRestore(), syncBuiltinESMExports()];
  onTestFinished(unlock);
  syncBuiltinESMExports();
  const set = ["markets.grid.buy.price=2"];
  const result = await folder.run({ set });
  expect(statuses(result)).toMatchObject({ best: "failed", other: "ran" });
  expect(result.stages[2].error).toMatchObject({
    name: "CogentError",
    message: expect.stringMatching(/metrics.csv.*Excel/),
  });
  unlock();
  await folder.run({ set });
  expect(folder.metric("best", "cost")).toEqual([2]);
});
