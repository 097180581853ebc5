import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { Package } from "datapackage";
import { describe, expect, test } from "vitest";
import { diff, run } from "../../src/index.js";
import { DICTIONARY } from "../../src/tables/dictionary.js";
import { meter, site, stages } from "../support/site.js";
import { folderWith, outputsOf, ran, readCsv, root, study } from "../support/study.js";

const { best, days, model, front, prices } = stages;
const shown = {
  do: "table",
  caption: "Shown.",
  from: "best",
  rows: ["component"],
  values: [{ table: "sizes", where: { unit: "kW" } }],
};
const small = () => ran(site, { best, shown }, { files: meter });
const edit = (folder, name, from, to) => folder.write(name, folder.read(name).replace(from, to));

describe("run --check", () => {
  test("passes on the study's own results, from an empty cache and whatever git did to the ends of lines", async () => {
    const folder = await small();
    edit(folder, "out/best/metrics.csv", /\n/g, "\r\n");
    expect(await folder.run({ check: true, cache: folder.path("empty") })).toMatchObject({
      exitCode: 0,
      mismatches: [],
    });
  });

  test("names each file that differs, is missing or is left over, and writes nothing", async () => {
    const folder = await small();
    edit(folder, "out/best/metrics.csv", /cost,\d/, "cost,99");
    for (const file of ["best/sizes.csv", "datapackage.json"]) rmSync(folder.path("out", file));
    edit(folder, "pipeline.yaml", "shown:", "renamed:");
    const before = [outputsOf(folder), folder.read("out/run.json")];
    const { status, stdout } = folder.cogent("run", "pipeline.yaml", "--check", "--out", "out", "--cache", "cache");
    expect(status).toBe(1);
    for (const line of [
      "best/metrics.csv differs",
      "best/sizes.csv is missing",
      "datapackage.json is missing",
      "renamed/table.md is missing",
      "shown/table.md is left over",
    ])
      expect(stdout).toContain(line);
    expect(stdout).not.toContain("energy.csv");
    expect([outputsOf(folder), folder.read("out/run.json")]).toEqual(before);
  });

  test.each([
    ["cut short", (text) => text.slice(0, 200)],
    ["emptied", () => ""],
    ["replaced", () => "{}"],
    ["changed", (text) => text.replace('"number"', '"string"')],
  ])("names a data package that is %s, and deleting it mends that", async (_, change) => {
    const folder = await small();
    edit(folder, "out/datapackage.json", /.*/s, change);
    expect((await folder.run({ check: true })).mismatches).toEqual([{ file: "datapackage.json", problem: "differs" }]);
    rmSync(folder.path("out/datapackage.json"));
    await folder.run();
    expect((await folder.run({ check: true })).exitCode).toBe(0);
  });

  test("passes a rate that differs in its last bits, and fails one that differs in its seventh digit", async () => {
    const scenario = {
      ...site,
      finance: { discount_rate: 0.05, project_life: 20 },
      baseline: "today",
      variants: { today: { remove: ["engine", "pv", "battery"] } },
    };
    const folder = await ran(scenario, { best }, { files: meter, variants: ["base"] });
    const filesAt = async (rate) =>
      (await folder.run({ check: true, set: [`finance.discount_rate=${rate}`] })).mismatches.map(({ file }) => file);
    await folder.run({ out: folder.path("noisy"), set: ["finance.discount_rate=0.05000000000001"] });
    expect(folder.read("noisy/best/cashflow.csv")).not.toBe(folder.read("out/best/cashflow.csv"));
    expect(await filesAt(0.05000000000001)).toEqual([]);
    expect(await filesAt(0.05000001)).toEqual(expect.arrayContaining(["best/cashflow.xlsx", "best/metrics.csv"]));
  });

  test("looks only at what is committed, and refuses patterns that match nothing", async () => {
    const folder = await small();
    folder.write("pipeline.yaml", `committed: ["*/table.md"]\n${folder.read("pipeline.yaml")}`);
    rmSync(folder.path("out/best"), { recursive: true });
    expect((await folder.run({ check: true })).mismatches).toEqual([]);
    const { mismatches } = await folder.run({ check: true, set: ["converters.engine.capex.per_kw=9000"] });
    expect(mismatches).toEqual([{ file: "shown/table.md", problem: "differs" }]);
    edit(folder, "pipeline.yaml", "table.md", 'table.md", "best/metric.csv');
    await expect(folder.run({ check: true })).rejects.toThrow("matches none");
  });
});

describe("diff", () => {
  test("names the keys and files that differ, and then what moved, largest first", async () => {
    const folder = await small();
    expect(diff(folder.path("out"), folder.path("out"))).toEqual({ inputs: [], moved: [], notes: [] });
    edit(folder, "meter.csv", "15", "16");
    edit(folder, "pipeline.yaml", "do: optimise", "do: optimise\n    gap: 0.01");
    await folder.run({ out: folder.path("new"), set: ["markets.gas_main.buy.price=0.06"] });
    const { inputs, moved } = JSON.parse(folder.cogent("diff", "out", "new", "--json").stdout);
    expect(inputs).toMatchObject([
      { kind: "scenario", key: "markets.gas_main.buy.price", before: 0.05, after: 0.06 },
      { kind: "stage", key: "stages.best.gap", before: null, after: 0.01 },
      { kind: "file", key: "meter.csv" },
    ]);
    const changes = moved.map(({ before, after }) => Math.abs(after / before - 1));
    expect(changes).toEqual(changes.toSorted((a, b) => b - a));
    expect(moved.find(({ name }) => name === "cost")).toMatchObject({
      before: folder.metric("best", "cost")[0],
      after: readCsv(folder.path("new/best/metrics.csv")).find(({ metric }) => metric === "cost").value,
    });
    expect(folder.cogent("diff", "out", "new").stdout).toMatch(
      /markets.gas_main.buy.price: 0.05 → 0.06.*meter.csv: its content changed.*largest first.*: cost /s,
    );
  });

  test("names the variant of a change, unless it is in all", async () => {
    const variants = { dear: { set: { "markets.grid.buy.price": 0.5 } } };
    const folder = await ran({ ...site, variants }, {}, { files: meter, variants: ["base", "dear"] });
    edit(folder, "scenario.yaml", "price: 0.5", "price: 0.6");
    await folder.run({ out: folder.path("new") });
    expect(folder.cogent("diff", "out", "new").stdout).toContain("markets.grid.buy.price: 0.5 → 0.6 (in dear)\n");
    await folder.run({ out: folder.path("new"), set: ["finance.discount_rate=0.06"] });
    expect(folder.cogent("diff", "out", "new").stdout).toContain("finance.discount_rate: 0.05 → 0.06\n");
  });

  describe("with two data files of one name", () => {
    const [low, high] = [meter["meter.csv"], meter["meter.csv"].replace("15", "16")];
    const series = { ...site.series, power: { file: "a/meter.csv" }, spare: { file: "b/meter.csv" } };
    const twins = () => ran({ ...site, series }, {}, { files: { "a/meter.csv": low, "b/meter.csv": high } });
    async function changesIn(folder, other = folder) {
      await other.run({ out: other.path("deeper/new") });
      return diff(folder.path("out"), other.path("deeper/new")).inputs;
    }

    test("sees no change in a copy of the study elsewhere", async () => {
      expect(await changesIn(await twins(), await twins())).toEqual([]);
    });

    test("sees their contents swapped", async () => {
      const folder = await twins();
      folder.write("a/meter.csv", high);
      folder.write("b/meter.csv", low);
      expect(await changesIn(folder)).toMatchObject([
        { kind: "file", key: "a/meter.csv" },
        { kind: "file", key: "b/meter.csv" },
      ]);
    });

    test("sees them swapped in the scenario", async () => {
      const folder = await twins();
      edit(folder, "scenario.yaml", /[ab](?=\/meter)/g, (name) => (name === "a" ? "b" : "a"));
      expect(await changesIn(folder)).toMatchObject([
        { kind: "scenario", key: "series.power.file", before: "a/meter.csv", after: "b/meter.csv" },
        { kind: "scenario", key: "series.spare.file", before: "b/meter.csv", after: "a/meter.csv" },
      ]);
    });
  });

  test("with a folder of the first release, compares what is there and says what is not", async () => {
    const folder = folderWith();
    cpSync(join(root, "test/release/small"), folder.path(), { recursive: true });
    await folder.run({ out: folder.path("new") });
    const { inputs, moved, notes } = diff(folder.path("out"), folder.path("new"));
    expect(inputs.filter(({ kind }) => kind !== "version")).toEqual([]);
    expect(inputs.length).toBeGreaterThan(0);
    // The study has a fault of that release in it.
    expect(moved).toMatchObject([{ name: "cost", before: -0.25, after: 0.5 }]);
    expect(notes.join()).toContain("the scenario's keys are not compared");
  });

  test("refuses a folder that holds no results", () => {
    expect(folderWith().cogent("diff", ".", ".")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("no run.json"),
    });
  });
});

describe("the data package", () => {
  test("is valid, every table fits it, and it knows every column of every table", async () => {
    const vary = { "markets.gas_main.buy.price": { times: { min: 0.5, max: 2 } } };
    const folder = await ran(
      {
        ...site,
        baseline: "today",
        variants: { today: { remove: ["converters.engine", "renewables.pv", "stores.battery"] } },
      },
      {
        ...{ days, model, best, front, prices, shown },
        CheckedOperation: { do: "verify", from: "best" },
        even: {
          do: "break_even",
          from: "best",
          vary: { "markets.gas_main.buy.price": { times: { from: 0.5, to: 4 } } },
        },
        risk: { do: "monte_carlo", from: "best", draws: 3, vary },
        whole: { do: "build", from: "data" },
        year: { do: "optimise", from: "whole" },
        near: { do: "alternatives", from: "year", within: 0.05 },
        dark: { do: "outage", from: "year", without: ["grid"], up_to: "12h" },
      },
      { files: meter, variants: ["base"] },
    );
    const { resources } = JSON.parse(folder.read("out/datapackage.json"));
    expect(resources.map(({ path }) => path).sort()).toEqual(
      Object.keys(outputsOf(folder))
        .filter((name) => name.endsWith(".csv"))
        .sort(),
    );
    const tidy = resources.filter(({ path }) => !path.startsWith("shown/"));
    expect([...new Set(tidy.map(({ name }) => name.split(".")[1]))].sort()).toEqual(Object.keys(DICTIONARY).sort());
    for (const { name, description, schema } of tidy) {
      expect(schema.fields.map((field) => field.name).join(" ")).toBe(DICTIONARY[name.split(".")[1]].columns);
      expect(description && schema.fields.every((field) => field.description), name).toBe(true);
    }
    // Strict loading holds it against the published schemas, and reading casts each cell to its column's type.
    const loaded = await Package.load(folder.path("out/datapackage.json"), { strict: true });
    for (const resource of loaded.resources) await resource.read();
  });

  test("keeps the tables of stages that were not run, and leaves a user's own package alone", async () => {
    const folder = await small();
    const whole = folder.read("out/datapackage.json");
    await folder.run({ stages: ["model"] });
    expect(folder.read("out/datapackage.json")).toBe(whole);
    folder.write("out/datapackage.json", "{}");
    await folder.run();
    expect(folder.read("out/datapackage.json")).toBe("{}");
  });
});

describe("the API", () => {
  const inline = {
    format: 1,
    ...site,
    series: { ...site.series, power: { values: [4, 9, 12, 6, 5, 10, 15, 7, 3, 8, 9, 5] } },
  };
  const pipeline = { format: 1, stages: { data: { do: "load" }, model: { do: "build", from: "data" }, best } };

  test("objects give what files give, and write nothing without out", async () => {
    const folder = await small();
    const events = [];
    const options = { cache: folder.path("other"), jobs: 1, onEvent: (event) => events.push(event) };
    const result = await run({ ...pipeline, scenario: inline }, options);
    const cost = result
      .table("best", "metrics")
      .filter((row) => row.metric === "cost")
      .get("value");
    expect(cost).toBeCloseTo(folder.metric("best", "cost")[0], 4);
    expect(events.length).toBeGreaterThan(3);
    expect(result.out).toBe("");
    expect(existsSync("results/pipeline")).toBe(false);
    expect(() => result.table("best", "size")).toThrow('"sizes"');
    const again = await run(pipeline, { ...options, scenario: inline });
    expect(again.stages.at(-1).status).toBe("cached");
    expect(again.table("best", "dispatch").numRows()).toBe(folder.table("best/dispatch").length);
  });

  test("a fault in an object is named by its path", async () => {
    const scenario = { ...inline, markets: { grid: { carrier: "electricity", buy: { prise: 1 } } } };
    await expect(run({ ...pipeline, scenario })).rejects.toThrow(/markets.grid.buy.*"price"/s);
  });
});

test("plan --graph marks what would run", async () => {
  const folder = study(site, { best, end: shown }, { files: meter });
  await folder.run({ stages: ["model"] });
  expect(folder.cogent("plan", "pipeline.yaml", "--graph", "--cache", "cache").stdout).toMatch(
    /^flowchart TD\n.*s1\["model<br>build: cached"\]:::cached\n {2}s2\["best<br>optimise: would run"\]:::run.*s1 --> s2\n {2}s2 --> s3/s,
  );
});
