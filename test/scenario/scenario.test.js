import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { demand, scenarioOf, supply } from "../support/model.js";
import { folderWith, ran, statuses, study } from "../support/study.js";

const simple = scenarioOf({
  demands: { d: demand(10) },
  markets: { grid: supply(2), spot: supply(1, "power", { max: 4 }) },
});
const best = { best: { do: "optimise", from: "model" } };

test("extends merges key by key, and paths stay relative to the file that holds them", async () => {
  const base = {
    ...simple,
    time: { start: "2025-01-01", step: "1h" },
    series: { load: { file: "meter.csv", column: "kw" } },
    demands: { d: demand("load") },
  };
  const files = { "common/base.yaml": base, "common/meter.csv": "kw\n5\n" };
  const folder = await ran({ extends: "common/base.yaml", markets: { grid: { buy: { price: 7 } } } }, best, { files });
  expect(folder.metric("best", "cost")).toEqual([4 + 7]);
});

test("variants set, add and remove, and can build on each other", async () => {
  const variants = {
    dear: { set: { "markets.grid.buy.price": 3 } },
    alone: { based_on: ["dear"], remove: ["spot"] },
    free: { add: { "markets.gift": supply(0) } },
  };
  const folder = await ran(
    { ...simple, variants },
    { ...best, some: { ...best.best, variants: ["alone"] } },
    { variants: ["base", "dear", "alone", "free"] },
  );
  expect([folder.metric("best", "cost"), folder.metric("some", "cost")]).toEqual([[16, 22, 30, 0], [30]]);
});

test("--set changes the scenario", async () => {
  const folder = study(simple, best);
  await folder.run({ set: ["markets.spot.buy.max=10"] });
  expect(folder.metric("best", "cost")).toEqual([10]);
});

test("a failed stage stops only what depends on it", async () => {
  const stages = {
    ...best,
    none: { ...best.best, limits: { cost: 1 } },
    page: { do: "report", from: ["best", "none"] },
  };
  const result = await study(simple, stages).run();
  expect([result.exitCode, statuses(result)]).toEqual([
    3,
    { data: "ran", model: "ran", best: "ran", none: "failed", page: "skipped" },
  ]);
});

describe("bad input names its place, its cause and a remedy", () => {
  const valid = `format: 1
time: { start: 2025-01-01, step: 1h, span: 2h }
carriers: { heat: {}, gas: {} }
demands:
  rooms: { carrier: heat, load: 5 }
markets:
  main: { carrier: gas, buy: { price: 0.1 } }
converters:
  boiler:
    input: gas
    outputs: { heat: 0.85 }
    size: 10
`;
  test.each([
    [
      "outputs:",
      "output:",
      /:11:5 {2}converters\.boiler has no key "output"\. Did you mean "outputs"\?\n {2}11 \| {5}output: .*\n {5}\| {5}\^{6}$/,
    ],
    ["input: gas", "input: gaz", /:10:5 .*no carrier "gaz"\. Did you mean "gas"/],
    ["load: 5", "load: warmth", /:5:27 .*no series "warmth"/],
    ["size: 10", "size: big", /:12:5 .*must be a number, {min, max} or unlimited, but is "big"/],
    ["size: 10", "size: { max: -1 }", /:12:13 .*size\.max must be at least 0/],
    ["size: 10", "size: { min: 5, max: 1 }", /:12:5 .*above its max/],
    ["    size: 10\n", "", /:9:3 .*needs the key "size"/],
    ["size: 10", "size: 10\n    min_up: 3", /:13:5 .*a duration with its unit/],
    ["size: 10", "size: 10\n    capex: { per_kw: 5 }", /:13:5 .*needs finance\.discount_rate/],
    ["heat: 0.85", "heat: 0.5, gas: 0.1", /:9:3 .*needs "rated"/],
    ["heat: 0.85", "heat: 85", /:11:16 .*85 % is 0\.85/],
    ["price: 0.1", "price: 0,1", /:7:.*decimals with a point/],
    ["price: 0.1", "price: .nan", /:7:.*must be a number/],
    ["price: 0.1", "price: { value: 1, per: m3 }", /:7:.*needs "kwh_per_m3"/],
    ["format: 1", "format: 2", /:1:1 .*the only format/],
    ["format: 1", "format: 1\nfinance: { discount_rate: 8 }", /:2:12 .*for 8 % write 0\.08/],
    ["span: 2h", "span: 2h, zone: Europe/Londn", /:2:.*Did you mean "Europe\/London"/],
    ["  main:", "  boiler:", /has the same name as markets\.boiler/],
    ["  boiler:", "\tboiler:", /:9:1 .*Indent with spaces/],
    ["size: 10", "size: 10\n    size: 11", /:13:5 .*size is written twice. Join the two/],
    ["format: 1", "format: 1\nextends: scenario.yaml", /:2:1 .*in a circle/],
    ["format: 1", "format: 1\nvariants: { v: { remove: [boyler] } }", /:2:27 .*Did you mean "boiler"/],
    ["format: 1", "format: 1\nvariants: { v: { set: { converters.chp.size: 1 } } }", /:2:25 .*converters has no "chp"/],
    ["format: 1", "format: 1\nvariants: { v: { set: { converters.boiler.sise: 1 } } }", /:2:25 .*Did you mean "size"/],
    ["format: 1", "format: 1\nseries: { s: { file: none.csv, column: kw } }", /:2:16 .*no such file/],
  ])("%s → %s", async (from, to, message) => {
    await expect(check(folderWith({ "scenario.yaml": valid.replace(from, to) }).path("scenario.yaml"))).rejects.toThrow(
      message,
    );
  });

  test.each([
    [{ do: "optimse", from: "model" }, /Did you mean "optimise"/],
    [{ do: "optimise", from: "modle" }, /Did you mean "model"/],
    [{ do: "optimise", from: "data" }, /needs a stage that does build/],
    [{ do: "optimise", from: "it" }, /makes a circle/],
    [{ do: "optimise", from: "model", objective: "co2" }, /no metric "co2"/],
    [{ do: "sensitivity", from: "model", vary: { "markets.gird.buy.price": { times: [2] } } }, /Did you mean "grid"/],
    [{ do: "sensitivity", from: "model", vary: { "markets.grid.buy.max": { values: [-1, "x"] } } }, /must be a number/],
  ])("a stage %j", async (it, message) => {
    await expect(study(simple, { it }).run()).rejects.toThrow(message);
  });
});

test("removing a component takes its ancillaries with it, and stops the sales that only it could supply", async () => {
  const scenario = scenarioOf({
    demands: { d: demand(1) },
    markets: { grid: supply(2), export: { carrier: "power", sell: { price: 3, max: 5, from: ["pv"] } } },
    renewables: { pv: { carrier: "power", yield: 1, size: 1 } },
    ancillaries: { inverter: { of: "pv", upkeep: { per_kw: 4380 } } },
    variants: { today: { remove: ["pv"] }, broken: { remove: ["carriers.power"] } },
  });
  const best = { best: { do: "optimise", from: "model" } };
  expect((await ran(scenario, best, { variants: ["base", "today"] })).metric("best", "cost")).toEqual([2 - 3 + 0.5, 2]);
  await expect(ran(scenario, best, { variants: ["broken"] })).rejects.toThrow('In the variant "broken"');
});

test.each([
  [{ renewables: { pv: { carrier: "power", yield: 900, size: 1 } } }, "If its yield is in W/m²"],
  [{ currency: "GBP", series: { spot: { values: [80], unit: "EUR/MWh" } } }, "is in EUR, which is taken as GBP"],
])("%j gets a warning", async (more, warning) => {
  const { warnings } = await check(folderWith({ "scenario.yaml": { ...simple, ...more } }).path("scenario.yaml"));
  expect(warnings).toEqual([expect.stringContaining(warning)]);
});

test("add points to set for a key of something that is there", async () => {
  const variants = { wide: { add: { "markets.grid.buy.max": 5 } } };
  const scenario = scenarioOf({ demands: { d: demand(1) }, markets: { grid: supply(1) }, variants });
  await expect(study(scenario, {}, { variants: ["wide"] }).run()).rejects.toThrow("Give it a key with `set`");
});
