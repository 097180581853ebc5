import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, scenarioOf, supply } from "../support/model.js";
import { command, isInstalled, ran, root, statuses, testIf } from "../support/study.js";

const testWithCbc = testIf(isInstalled("cbc"));

/** On/off rules, a ramp, a limit, a fee, and both kinds of "never both" all matter here. */
const scenario = scenarioOf({
  finance: FREE_MONEY,
  impacts: { co2: { unit: "kg" } },
  demands: { d: demand([4, 9, 2, 7]) },
  markets: {
    grid: { carrier: "power", buy: { price: [-1, 6, 1, 6], impacts: { co2: 1 } }, sell: { price: 2 } },
    "1 <fuel>\nEnd": supply(1, "fuel", { impacts: { co2: 2 } }),
  },
  fees: { meter: { per_year: 8760 } },
  converters: {
    "engine: +é": {
      input: "fuel",
      outputs: { power: 0.8 },
      size: { max: 20 },
      min_load: 0.3,
      max_ramp: 0.5,
      ...hourly({ per_kw: 0.4 }),
    },
  },
  stores: { battery: { carrier: "power", size: 3, charge: { efficiency: 0.7 } } },
});
const stages = {
  best: { do: "optimise", from: "model", gap: 0, limits: { co2: 45 } },
  clean: { do: "optimise", from: "model", gap: 0, objective: "co2" },
};

testWithCbc.each(["lp", "mps"])("CBC reads the exported %s and finds the same optimum", async (format) => {
  const folder = await ran(scenario, stages);
  expect(folder.cogent("export", "pipeline.yaml", "best", "--out", `best.${format}`).status).toBe(0);
  expect(folder.read(`best.${format}`)).toMatch(/balance_power_t2[\s\S]*level_battery_t4/);
  const { stdout } = spawnSync("cbc", [folder.path(`best.${format}`), "-solve"], { encoding: "utf8" });
  expect(Number(/Objective value:\s+(\S+)/.exec(stdout)[1])).toBeCloseTo(folder.metric("best", "cost")[0], 5);
});

testWithCbc("so it does for a pathway with a yearly limit", async () => {
  const staged = {
    ...scenario,
    time: { ...scenario.time, stands_for: "year" },
    finance: { discount_rate: 0.1, project_life: 4, periods: [2025, 2027] },
  };
  const folder = await ran(staged, {
    best: { ...stages.best, limits: undefined, yearly_limits: { co2: { 2027: 9e4 } } },
  });
  expect(folder.cogent("export", "pipeline.yaml", "best", "--out", "best.lp").status).toBe(0);
  const { stdout } = spawnSync("cbc", [folder.path("best.lp"), "-solve"], { encoding: "utf8" });
  expect(Number(/Objective value:\s+(\S+)/.exec(stdout)[1])).toBeCloseTo(folder.metric("best", "cost")[0], 2);
});

testWithCbc("an installed solver gives the same optima, and is part of the cache key", async () => {
  const folder = await ran(scenario, stages);
  const costs = () => ["best", "clean"].map((stage) => folder.metric(stage, "cost")[0]);
  const builtIn = costs();
  const result = await folder.run({ solver: "cbc" });
  expect([statuses(result).best, result.stages.at(-1).solves]).toEqual(["ran", 1]);
  expect(costs()).toEqual(builtIn.map((cost) => expect.closeTo(cost, 5)));
});

test.skipIf(process.platform === "win32")("the answers of a highs executable are read, feasible or not", async () => {
  const folder = await ran(scenario, stages);
  const [builtIn] = folder.metric("best", "cost");
  folder.write(
    "bin/highs",
    `#!/bin/sh\nexec "${process.execPath}" --liftoff-only "${root}test/support/highs-executable.js" "$@"\n`,
  );
  chmodSync(folder.path("bin/highs"), 0o755);
  const env = { ...process.env, PATH: `${folder.path("bin")}:${process.env.PATH}` };
  const run = (...words) =>
    spawnSync(
      process.execPath,
      [command, "run", "pipeline.yaml", "best", "--out", "out", "--solver", "highs", ...words],
      { cwd: folder.path(), env, encoding: "utf8" },
    );
  expect([run().status, folder.metric("best", "cost")[0]]).toEqual([0, expect.closeTo(builtIn, 5)]);
  expect(run("--set", "markets.grid.buy.impacts.co2=9")).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("on co2 cannot be met"),
  });
});
