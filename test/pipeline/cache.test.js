import { cpSync, utimesSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { plan } from "../../src/index.js";
import { meter, site, stages } from "../support/site.js";
import { folderWith, outputsOf, ran, statuses, study } from "../support/study.js";

const warm = (more) => ran(site, { ...stages, ...more }, { files: meter });
const solves = ({ stages }) => stages.reduce((total, stage) => total + stage.solves, 0);
const allCached = (result) => Object.values(statuses(result)).every((status) => status === "cached");
const edit = (folder, name, from, to) => folder.write(name, folder.read(name).replace(from, to));

test("a second run solves nothing", async () => {
  const folder = await warm();
  expect(solves(folder.result)).toBeGreaterThan(5);
  expect(allCached(await folder.run())).toBe(true);
});

test("a comment, reordered keys, a touched file or a moved folder rerun nothing", async () => {
  const folder = await warm();
  const reversed = (value) =>
    typeof value === "object" && !Array.isArray(value)
      ? Object.fromEntries(
          Object.entries(value)
            .reverse()
            .map(([key, inner]) => [key, reversed(inner)]),
        )
      : value;
  for (const name of ["scenario.yaml", "pipeline.yaml"])
    folder.write(name, `# A comment.\n${stringify(reversed(parse(folder.read(name))))}`);
  utimesSync(folder.path("meter.csv"), 0, 0);
  const moved = folderWith();
  cpSync(folder.path(), moved.path(), { recursive: true });
  expect(allCached(await moved.run())).toBe(true);
});

test("a new gas price leaves load and cluster cached, and plan names the change", async () => {
  const folder = await warm();
  edit(folder, "scenario.yaml", "price: 0.05", "price: 0.08");
  const planned = await plan(folder.path("pipeline.yaml"), { cache: folder.path("cache") });
  expect(planned.find(({ name }) => name === "model").reason).toBe("markets.gas_main.buy.price: 0.05 → 0.08");
  expect(statuses(await folder.run())).toMatchObject({ data: "cached", days: "cached", model: "ran", best: "ran" });
});

test("new content in a data file reruns, and says so", async () => {
  const folder = await warm();
  edit(folder, "meter.csv", "15", "16");
  expect((await folder.run()).stages[0]).toMatchObject({
    status: "ran",
    reason: "series.power.file: its content changed",
  });
});

test("one more price in a sweep solves only the new point", async () => {
  const folder = await warm();
  edit(folder, "pipeline.yaml", "- 0.5", "- 0.25\n          - 0.5");
  const result = await folder.run();
  expect([solves(result), folder.table("prices/points").length]).toEqual([1, 3]);
});

test("a finer front solves only the new points", async () => {
  const folder = await warm();
  edit(folder, "pipeline.yaml", "points: 5", "points: 9");
  expect(solves(await folder.run())).toBe(4);
});

test("force solves everything again", async () => {
  const folder = await warm();
  expect(solves(await folder.run({ force: true }))).toBe(solves(folder.result));
});

test("outputs are byte-identical for any number of jobs, from a cold or a warm cache", async () => {
  const shown = {
    sheet: { do: "table", from: "front", caption: "A front.", rows: ["point"], values: [{ metric: "cost" }] },
    plot: {
      do: "figure",
      from: "front",
      caption: "A front.",
      kind: "front",
      x: { metric: "cost" },
      y: { metric: "co2" },
    },
  };
  const [one, two] = [await warm(shown), study(site, { ...stages, ...shown }, { files: meter })];
  await two.run({ jobs: 2, stages: ["prices"] });
  await two.run({ jobs: 2 });
  await two.run({ out: two.path("again") });
  expect(Object.keys(outputsOf(one))).toContain("sheet/table.xlsx");
  expect(outputsOf(two)).toEqual(outputsOf(one));
  expect(outputsOf(two, "again")).toEqual(outputsOf(one));
});

describe("a stage is out of date after an edit to anything that it read", () => {
  const scenario = {
    time: { start: "2025-01-01", step: "1d", span: "1d", stands_for: "year" },
    finance: { discount_rate: 0, project_life: 10 },
    carriers: { e: {}, gas: {} },
    demands: { d: { carrier: "e", load: 10 } },
    markets: { grid: { carrier: "e", buy: { price: 0.2 } }, main: { carrier: "gas", buy: { price: 0.01 } } },
    converters: {
      engine: {
        input: "gas",
        outputs: { e: 0.5 },
        life: 10,
        catalogue: { file: "engines.csv", where: { maker: "A" } },
      },
    },
    variants: {
      today: { remove: ["engine"], set: { "markets.grid.buy.price": 0.2 } },
      dear: { set: { "markets.grid.buy.price": 0.4 } },
    },
    baseline: "today",
  };
  const files = {
    "engines.csv": "model,maker,size,capex.per_unit\nA1,A,10,1000\nB1,B,10,2000\n",
    "makers.csv": "case,converters.engine.catalogue.where.maker\nother,B\n",
  };
  const all = {
    best: { do: "optimise", from: "model", across: { base: 1, dear: 1 } },
    makers: { do: "sensitivity", from: "best", cases: "makers.csv" },
    paper: { do: "report", from: ["best", "makers"] },
  };

  test.each([
    ["a row of a catalogue that only a case picks", "engines.csv", "2000", "9000", "makers"],
    [
      "a baseline, where only a future sees it",
      "scenario.yaml",
      /set:\s+markets.grid.buy.price: 0.2/,
      "set: {}",
      "best",
    ],
    ["an earlier stage's name", "pipeline.yaml", /\bmodel\b/g, "built", "paper"],
  ])("%s", async (_, file, from, to, stage) => {
    const folder = await ran(scenario, all, { variants: ["base", "dear"], files });
    const before = outputsOf(folder);
    edit(folder, file, from, to);
    expect(statuses(await folder.run())).toMatchObject({ data: "cached", [stage]: "ran" });
    await folder.run({ out: folder.path("cold"), cache: folder.path("empty") });
    expect(outputsOf(folder)).toEqual(outputsOf(folder, "cold"));
    expect(outputsOf(folder)).not.toEqual(before);
  });
});
