import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { meter, site, stages } from "../support/site.js";
import { command, folderWith, shared, study, testWithShared, until } from "../support/study.js";

// `.ci/install` runs a template on its whole year.
const someDays = (start) =>
  [`time.start=${start}`, "time.span=2d", "time.stands_for=year"].flatMap((change) => ["--set", change]);

test.each([
  [[], "house"],
  [["commercial"], "commercial"],
  [["chp"], "chp"],
  [["off-grid"], "off-grid"],
])("init %j runs to a report", (words, name) => {
  const { cogent, read, path } = folderWith();
  expect([cogent("init", ...words).status, cogent("run", ...someDays("2025-04-07")).status]).toEqual([0, 0]);
  expect(read("results", name, "report/report.html")).toMatch(/Recommended: .*Payback.*synthetic/s);
  for (const kind of ["scenarios", "pipelines"])
    expect(existsSync(path(kind, /\$schema=(.*)/.exec(read(kind, `${name}.yaml`))[1]))).toBe(true);
});

test("init pathway runs to a report that says what to do now", () => {
  const { cogent, read } = folderWith();
  expect([cogent("init", "pathway").status, cogent("run", "--set", "time.step=1d").status]).toEqual([0, 0]);
  expect(read("results/pathway/report/report.html")).toMatch(/What to do now, in 20.*What is bought and retired/s);
});

testWithShared("init wires in the user's own meter file", () => {
  const { cogent, read, write } = folderWith();
  const init = (...more) =>
    cogent(
      "init",
      "commercial",
      "site",
      "--meter",
      shared("exports/homewizard-cumulative.csv"),
      "--zone",
      "Europe/Amsterdam",
      ...more,
    );
  expect(init()).toMatchObject({ status: 2, stderr: expect.stringContaining('--column "Import T2 kWh"') });
  expect(init("--column", "Import T1 kWh", "--column", "Import T2 kWh").stdout).toContain("1,356 kWh in all");
  const { stages, ...head } = parse(read("site/pipelines/commercial.yaml"));
  const { data, model, cheapest } = stages;
  const report = { do: "report", from: "cheapest" };
  write("site/pipelines/commercial.yaml", { ...head, stages: { data, model, cheapest, report } });
  expect(cogent("run", "site/pipelines/commercial.yaml").status).toBe(0);
  expect(read("results/commercial/report/report.html")).toMatch(
    /not measured: .*outdoor temperature, PV yield and heating load\..*30 days of data stand for the whole year.*yearly total is 250,000 kWh, but/s,
  );
});

test("init overwrites nothing", () => {
  const { cogent, read, path } = folderWith({ "pipelines/house.yaml": "mine" });
  expect(cogent("init")).toMatchObject({ status: 2, stderr: expect.stringContaining("exists already") });
  expect([read("pipelines/house.yaml"), existsSync(path("scenarios"))]).toEqual(["mine", false]);
});

test("run --watch runs again on each save, and survives a bad one", async () => {
  const folder = study(site, { best: stages.best }, { files: meter });
  const child = spawn(process.execPath, [command, "run", "--watch", "--out", "out"], { cwd: folder.path() });
  onTestFinished(() => child.kill("SIGKILL"));
  let said = "";
  child.stderr.on("data", (text) => (said += text));
  const rounds = (count) => until(() => said.split("Watching").length > count);

  await rounds(1);
  const [before] = folder.metric("best", "cost");
  folder.write("scenario.yaml", { format: 1, ...site, colour: "red" });
  await rounds(2);
  expect(said).toContain('has no key "colour"');
  folder.write("scenario.yaml", { format: 1, ...site });
  await rounds(3);
  folder.write("meter.csv", `${meter["meter.csv"]}`.replace("15", "25"));
  await rounds(4);
  expect(folder.metric("best", "cost")[0]).toBeGreaterThan(before);
});

test("a run of one stage needs no pipeline named, and says which other files it leaves out of date", () => {
  const { cogent, read } = study(site, stages, { files: meter });
  cogent("run");
  expect(cogent("run", "best").stdout).not.toContain("out of date");
  expect(cogent("run", "best", "--set", "markets.grid.buy.price=0.3").stdout).toContain("out of date: front, prices.");
  expect(read("results/pipeline/run.json").match(/"out of date"/g)).toHaveLength(2);
});
