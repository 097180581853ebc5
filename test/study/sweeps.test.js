import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

/** Over two hours, a kW of engine costs 4 and each kWh from it 1. The grid asks 5. */
const site = scenarioOf({
  finance: FREE_MONEY,
  impacts: { co2: { unit: "kg" } },
  demands: { d: demand([10, 10]) },
  markets: {
    grid: supply([5, 5], "power", { max: 10, impacts: { co2: 1 } }),
    fuel: supply(1, "fuel", { impacts: { co2: 2 } }),
  },
  converters: { engine: { input: "fuel", outputs: { power: 1 }, size: { max: 10 }, ...hourly({ per_kw: 2 }) } },
  variants: { today: { remove: ["engine"] } },
  baseline: "today",
});
const swept = (settings, more) => ran(site, { ...more, it: { do: "sensitivity", from: "model", ...settings } });
const fuel = "markets.fuel.buy.price";
const grid = "markets.grid.buy.price";

test("changes are made one at a time, or as a grid, from lists and ranges", async () => {
  const vary = { [fuel]: { values: { from: 0, to: 2, steps: 2 } }, [grid]: { times: [0.2, 2] } };
  expect((await swept({ vary })).metric("it", "cost")).toEqual([40, 80, 20, 60]);
  const both = await swept({ vary, combine: "grid" });
  expect(both.metric("it", "cost")).toEqual([20, 40, 20, 80]);
  expect(both.table("it/settings", { request: 2, point: 2 }).map(({ setting, value }) => [setting, value])).toEqual([
    [fuel, 0],
    [grid, 2],
    ["objective", "cost"],
  ]);
});

test("a kept design is paid for even when it stands idle", async () => {
  const vary = { [fuel]: { values: [9] } };
  expect([
    (await swept({ vary })).metric("it", "cost"),
    (await swept({ vary, design: "kept" })).metric("it", "cost"),
  ]).toEqual([[100], [140]]);
});

test("the baseline gets the same changes, except to what it lacks", async () => {
  const folder = await swept({ vary: { [grid]: { times: [2] }, "converters.engine.capex.per_kw": { times: [0.5] } } });
  expect(folder.metric("it", "cost_saving_ratio")).toEqual([1 - 40 / 100, 1 - 60 / 200]);
});

test("the baseline is solved without the stage's limits", async () => {
  const folder = await ran(site, { it: { do: "optimise", from: "model", objective: "co2", limits: { cost: 80 } } });
  expect([folder.metric("it", "cost_saving_ratio"), folder.metric("it", "co2_saving_ratio")]).toEqual([[0.2], [-0.5]]);
});

test("an infeasible point is a row, and the sweep goes on", async () => {
  const folder = await swept({ vary: { "series.series0": { times: [3, 1] } } });
  expect(folder.table("it/points").map(({ status }) => status)).toEqual(["infeasible", "optimal"]);
});

test("a sweep can repeat a front and its choice", async () => {
  const before = {
    front: { do: "pareto", from: "model", objectives: ["cost", "co2"], points: 3 },
    pick: {
      do: "choose",
      from: "front",
      importance: [
        { cost: 0.9, co2: 0.1 },
        { cost: 0.1, co2: 0.9 },
      ],
    },
  };
  const folder = await swept({ from: "pick", vary: { [fuel]: { values: [2] } } }, before);
  expect(folder.table("pick/points").map(({ point }) => point)).toEqual([1, 3]);
  expect(folder.metric("it", "cost")).toEqual([80, 100]);
});
