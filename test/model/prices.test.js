import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const best = (more) => ({ best: { do: "optimise", from: "model", ...more } });
const pricesOf = (folder, where) => folder.table("best/marginal_prices", where).map(({ value }) => value);
const boiler = { input: "gas", outputs: { heat: 0.8 }, size: 99 };

test.each([[1], [1e5]])("a kWh costs what its cheapest supply does, also where nothing flows (× %d)", async (scale) => {
  const scenario = scenarioOf({
    currency: "EUR",
    time: { step: "12h", stands_for: "year" },
    demands: { d: demand([4 * scale, 0], "heat") },
    markets: { main: supply([0.4, 0.8], "gas") },
    converters: { boiler: { ...boiler, size: 99 * scale } },
  });
  const folder = await ran(scenario, best());
  expect(["gas", "heat"].map((carrier) => pricesOf(folder, { carrier, unit: "EUR/kWh" }))).toEqual([
    [0.4, 0.8],
    [0.5, 1],
  ]);
});

test("the peak step bears the size, a store carries a price, and a later year's is not discounted", async () => {
  const peaked = { demands: { d: demand([4, 1], "heat") }, markets: { main: supply(0.4, "gas") } };
  const sized = { boiler: { ...boiler, size: { max: 99 }, ...hourly({ per_kw: 1 }) } };
  const folder = await ran(scenarioOf({ ...peaked, finance: FREE_MONEY, converters: sized }), best());
  expect(pricesOf(folder, { carrier: "heat" })).toEqual([2.5, 0.5]);

  const stored = scenarioOf({
    finance: { years: 2, discount_rate: 0.1 },
    demands: { d: demand([1, 1]) },
    markets: { grid: supply([1, 9]) },
    stores: { b: { carrier: "power", size: 9, charge: { efficiency: 0.5 } } },
  });
  expect(pricesOf(await ran(stored, best()))).toEqual([1, 2, 1, 2]);
});

test("where no more can be had, the price is empty", async () => {
  const scenario = scenarioOf({ demands: { d: demand([1, 2]) }, markets: { grid: supply(3, "power", { max: 2 }) } });
  expect(pricesOf(await ran(scenario, best()))).toEqual([3, ""]);
});

const twoSources = scenarioOf({
  currency: "EUR",
  impacts: { co2: { unit: "kg" } },
  demands: { d: demand(10) },
  markets: { coal: supply(1, "power", { impacts: { co2: 4 } }), wind: supply(3) },
});

test.each([
  [20, 0.5, 3],
  [50, 0, 1],
])("a limit of %d costs %d for each kg, and that is in the price of a kWh", async (co2, perKg, perKwh) => {
  const folder = await ran(twoSources, best({ limits: { co2 } }));
  expect(pricesOf(folder, { limit: "co2", unit: "EUR/kg" })).toEqual([perKg]);
  expect(pricesOf(folder, { carrier: "power" })).toEqual([perKwh]);
});

test("a front's reward for slack is no part of a price, and other objectives have prices in their own unit", async () => {
  const front = await ran(twoSources, best({ do: "pareto", objectives: ["cost", "co2"], points: 3 }));
  expect(pricesOf(front, { limit: "co2" })).toEqual([0.5]);
  const cleanest = await ran(twoSources, best({ objective: "co2", limits: { cost: 20 } }));
  expect(pricesOf(cleanest, { limit: "cost", unit: "kg/EUR" })).toEqual([2]);
});

test("a result from typical days says so, and names the change that gives the exact answer", async () => {
  const scenario = scenarioOf({
    currency: "EUR",
    time: { step: "1d" },
    demands: { d: demand([1, 2, 3]) },
    markets: { grid: supply(1) },
  });
  const days = { days: { do: "cluster", from: "data", days: 1 }, model: { do: "build", from: "days" } };
  expect((await ran(scenario, { ...days, ...best() })).notes("best").join()).toMatch(
    /typical days.*build stage "from: data"/,
  );
});
