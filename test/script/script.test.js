import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { describeError } from "../../src/basics/errors.js";
import { meter, site } from "../support/site.js";
import { ran, statuses, study } from "../support/study.js";

const best = { do: "optimise", from: "model" };
const own = { do: "script", from: "best", file: "own.mjs" };
const withScript = (code, more = {}, files = {}) =>
  study(site, { best, own, ...more }, { files: { ...meter, "own.mjs": code, ...files } });
const errorOf = async (folder) => describeError((await folder.run()).stages.find(({ error }) => error).error);

const DOUBLED = `import { op } from "arquero";
import { factor } from "./lib/helper.mjs";
export default ({ inputs, settings }) => ({
  totals: inputs.best.energy.groupby("component").rollup({ kwh: op.sum("kwh") }).orderby("component"),
  scaled: inputs.best.metrics.objects().filter(({ metric }) => metric === settings.metric)
    .map(({ value }) => ({ name: "=scaled", value: value * factor, empty: undefined })),
});`;
const helpers = {
  "lib/helper.mjs": 'export { factor } from "./deep.mjs";',
  "lib/deep.mjs": "export const factor = 2;",
};

test("a script's tables are written, described, cached, and usable by a table, a figure, a report and a script", async () => {
  const folder = await ran(
    site,
    {
      best,
      own: { ...own, with: { metric: "cost" } },
      next: { do: "script", from: ["own", "best"], file: "next.mjs" },
      shown: {
        do: "table",
        caption: "Shown.",
        from: "own",
        rows: ["component"],
        values: [{ table: "totals", column: "kwh" }],
      },
      drawn: {
        do: "figure",
        caption: "Drawn.",
        from: "own",
        kind: "bars",
        x: "component",
        y: { table: "totals", column: "kwh" },
      },
      report: { do: "report", from: ["best", "own", "shown", "drawn"] },
    },
    {
      files: {
        ...meter,
        ...helpers,
        "own.mjs": DOUBLED,
        "next.mjs": "export default async ({ inputs }) => ({ count: [{ rows: inputs.own.scaled.numRows() }] });",
      },
    },
  );
  const [scaled] = folder.table("own/scaled");
  expect(scaled).toMatchObject({ name: "'=scaled", empty: "" });
  expect(scaled.value).toBeCloseTo(2 * folder.metric("best", "cost")[0], 4);
  // The three days hold 93 kW in steps of 6 hours, and stand for a year.
  expect(folder.table("own/totals", { component: "lights" })[0].kwh).toBeCloseTo((93 * 6 * 365) / 3, 4);
  expect(folder.table("next/count")).toEqual([{ rows: 1 }]);
  expect(folder.read("out/shown/table.md")).toContain("lights");
  expect(folder.read("out/drawn/figure.svg")).toContain("Lights");
  expect(folder.read("out/report/report.html")).toContain("=scaled");
  const { resources } = JSON.parse(folder.read("out/datapackage.json"));
  expect(resources.find(({ name }) => name === "own.totals").schema.fields).toEqual([
    { name: "component", type: "string" },
    { name: "kwh", type: "number" },
  ]);
  expect(new Set(Object.values(statuses(await folder.run())))).toEqual(new Set(["cached"]));
});

test("editing a helper, a setting or a file that it reads reruns the script, and nothing before it", async () => {
  const folder = withScript(
    DOUBLED,
    { own: { ...own, with: { metric: "cost" }, reads: ["extra.txt"] } },
    { ...helpers, "extra.txt": "a" },
  );
  await folder.run();
  const reasonAfter = async (name, from, to) => {
    folder.write(name, folder.read(name).replace(from, to));
    const result = await folder.run();
    expect(statuses(result)).toEqual({ data: "cached", model: "cached", best: "cached", own: "ran" });
    return result.stages.at(-1).reason;
  };
  expect(await reasonAfter("lib/deep.mjs", "2", "3")).toMatch(/lib\/deep.mjs.*its content changed/);
  expect(folder.table("own/scaled")[0].value).toBeCloseTo(3 * folder.metric("best", "cost")[0], 4);
  expect(await reasonAfter("pipeline.yaml", "metric: cost", "metric: co2")).toContain("cost → co2");
  expect(await reasonAfter("extra.txt", "a", "b")).toContain("extra.txt");
});

test("a table that a script no longer returns is removed, and a file of the user's is not written over", async () => {
  const returning = (name) => `export default () => ({ ${name}: [{ a: 1 }] });`;
  const folder = withScript(returning("first"));
  await folder.run();
  folder.write("own.mjs", returning("second"));
  await folder.run();
  expect(existsSync(folder.path("out/own/first.csv"))).toBe(false);
  folder.write("out/own/third.csv", "mine");
  folder.write("own.mjs", returning("third"));
  expect(await errorOf(folder)).toContain("third.csv");
  expect(folder.read("out/own/third.csv")).toBe("mine");
});

test.each([
  ["a throw in a helper", 'import fail from "./helper.mjs";\nexport default () => fail();', /helper.mjs:2.*no data/s],
  ["a syntax error", "export default () => {\n  return { a: [ };\n};", /own.mjs:2.*SyntaxError/s],
  ["a missing import", 'import "./nowhere.mjs";\nexport default () => 1;', /own.mjs.*nowhere.mjs/s],
  ["no default export", "export const a = 1;", /default export is no function/],
  ["an exit", "export default () => process.exit(0);", /ended without returning/],
  ["a number", "export default () => 4;", /returned a number. Return tables by name/],
  ["a bare table", "export default ({ inputs }) => inputs.best.sizes;", /a table without a name/],
  ["a text as a table", 'export default () => ({ a: "b" });', /a string as "a", which is no table/],
  ["a list of numbers", "export default () => ({ a: [1] });", /a number as row 1 of "a"/],
  ["a nested cell", "export default () => ({ a: [{ b: {} }] });", /an object in the column "b" of "a", row 1/],
  ["a name that leaves the folder", 'export default () => ({ "../a": [] });', /also names a file/],
])("%s fails the script's own stage, and says where", async (_name, code, message) => {
  const helper = 'export default () => {\n  throw new Error("no data");\n};';
  const folder = withScript(code, { other: best }, { "helper.mjs": helper });
  const result = await folder.run();
  expect(statuses(result)).toMatchObject({ best: "ran", other: "ran", own: "failed" });
  expect(describeError(result.stages.find(({ error }) => error).error)).toMatch(message);
});

test("check and plan never run a script, and what it prints stays out of --json", () => {
  const folder = withScript(`import { writeFileSync } from "node:fs";
    writeFileSync("was-run", "");
    console.log("hello");
    export default () => ({ a: [{ b: 1 }] });`);
  for (const command of ["check", "plan"]) expect(folder.cogent(command, "pipeline.yaml").status).toBe(0);
  expect(existsSync(folder.path("was-run"))).toBe(false);
  const { stdout, stderr } = folder.cogent("run", "pipeline.yaml", "--json");
  expect(JSON.parse(stdout).stages.at(-1).status).toBe("ran");
  expect(stderr).toContain("hello");
  expect(existsSync(folder.path("was-run"))).toBe(true);
});

test("an import that is worked out as the script runs gets a warning", async () => {
  const code = 'export default async () => ({ a: [await import("./lib/" + "deep.mjs")].map((m) => ({ ...m })) });';
  const { stages } = await withScript(code, {}, helpers).run();
  expect(stages.at(-1).warnings[0]).toContain('List that file under "reads"');
});

test("so does a require, and an empty cell in a table of one column is still a row", async () => {
  const code = 'module.exports = () => ({ a: [{ b: require("./k" + ".cjs") }, { b: null }] });';
  const folder = withScript(
    "",
    { own: { ...own, file: "own.cjs" } },
    { "own.cjs": code, "k.cjs": "module.exports = 1;" },
  );
  expect((await folder.run()).stages.at(-1).warnings[0]).toContain('"reads"');
  expect(folder.read("out/own/a.csv")).toBe('b\n1\n""\n');
});

test("a signal stops a script that never ends", async () => {
  const stop = new AbortController();
  const onEvent = ({ stage }) => stage === "own" && setTimeout(() => stop.abort(new Error("enough")), 200);
  const running = withScript("export default () => { for (;;); };").run({ signal: stop.signal, onEvent });
  await expect(running).rejects.toThrow("enough");
});
test("a signal that is raised by the very first event stops the run", async () => {
  const stop = new AbortController();
  const onEvent = () => stop.abort(new Error("enough"));
  await expect(withScript("export default () => ({});").run({ signal: stop.signal, onEvent })).rejects.toThrow(
    "enough",
  );
});
