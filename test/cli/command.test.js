import { expect, test } from "vitest";
import { meter, site, stages } from "../support/site.js";
import { study } from "../support/study.js";

const folder = (more) => study(site, { ...stages, ...more }, { files: meter });

test("run prints the answer, and where the report is", () => {
  const { cogent, read } = folder({ report: { do: "report", from: ["days", "best", "front", "prices"] } });
  const { status, stdout, stderr } = cogent("run", "pipeline.yaml");
  expect(status).toBe(0);
  expect(stdout).toMatch(/front +5 points, cost [\d,]+ to [\d,]+ EUR/);
  expect(stdout).toContain("results/pipeline/report/report.html");
  expect(stderr).toMatch(/^front: done in .* solves/m);
  expect(read("results/pipeline/report/report.html").match(/<svg/g).length).toBeGreaterThanOrEqual(4);
});

test("with --json, standard output is one object", () => {
  const { stages } = JSON.parse(folder().cogent("run", "pipeline.yaml", "best", "--json").stdout);
  expect(stages.map(({ name }) => name)).toEqual(["data", "days", "model", "best"]);
  expect(stages[3]).toEqual({
    name: "best",
    status: "ran",
    reason: "it has not run yet",
    solves: 1,
    cachedSolves: 0,
    seconds: expect.any(Number),
  });
});

test.each([
  [["run", "missing.yaml"], /no such file/],
  [["run", "scenario.yaml"], /This is a scenario/],
  [["run", "pipeline.yaml", "bets"], /Did you mean "best"/],
  [["run", "pipeline.yaml", "--jobs", "0"], /whole number/],
  [["run", "pipeline.yaml", "--set", "converters.chp.life=3"], /converters has no "chp"/],
  [["run", "pipeline.yaml", "--set", "series.power.column=kv"], /no column "kv"/],
  [["check", "pipeline.yaml", "--set", "converters.engine.input=oil"], /no carrier "oil"/],
])("%j exits with 2 and no stack trace", (words, message) => {
  const { status, stderr } = folder().cogent(...words);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("plan solves nothing, and check passes a valid study", () => {
  const { cogent } = folder();
  expect(cogent("plan", "pipeline.yaml").stdout).toMatch(/^front +would run: it has not run yet$/m);
  expect(cogent("check", "pipeline.yaml")).toMatchObject({ status: 0, stdout: "pipeline.yaml is a valid pipeline.\n" });
});
