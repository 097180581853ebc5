import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, oneTypicalDay, optimum, supply } from "../support/model.js";

/** Power is cheap in the first hour, and needed in the second. */
const site = (store, more = {}) => ({
  finance: FREE_MONEY,
  demands: { d: demand([0, 10]) },
  markets: { grid: supply([1, 9]) },
  stores: { battery: { carrier: "power", size: 100, ...store } },
  ...more,
});
const charged = async (...args) => (await optimum(site(...args))).flow("battery", "in")[0];

test("both efficiencies apply, and flows are measured outside the store", async () => {
  expect(await charged({ charge: { efficiency: 0.8 }, discharge: { efficiency: 0.5 } })).toBe(25);
});

test("the loss compounds by the hour", async () => {
  // Over the second step of 2 h it keeps 0.25, so 20 kWh out need 80 kWh in.
  expect(await charged({ loss: 0.5 }, { time: { step: "2h" } })).toBe(40);
});

test.each([
  ["size", { size: 4 }, 4],
  ["level.min and level.max", { size: 10, level: { min: 0.2, max: 0.7 } }, 5],
  ["charge.max", { charge: { max: 3 } }, 3],
  ["discharge.max", { discharge: { max: 2, efficiency: 0.5 } }, 4],
  ["charge.rate", { size: 20, charge: { rate: 0.3 } }, 6],
  ["discharge.rate", { size: 20, discharge: { rate: 0.35 } }, 7],
])("%s limits what it shifts", async (_, store, expected) => {
  expect(await charged(store)).toBe(expected);
});

test("without level.start it ends where it began, so it can be filled after it is used", async () => {
  expect((await optimum(site({}, { demands: { d: demand([10, 0]) }, markets: { grid: supply([9, 1]) } }))).cost).toBe(
    10,
  );
});

test("with level.start alone, the end is free", async () => {
  expect((await optimum(site({ level: { start: 0.06 } }))).cost).toBe(4);
});

test("level.end bounds the last level", async () => {
  expect((await optimum(site({ level: { start: 0.06, end: { min: 0.5 } } }))).cost).toBe(54);
  expect((await optimum(site({ level: { start: 0.5, end: { max: 0.1 } } }))).status).toBe("infeasible");
});

test("on a typical day the level wraps around, and the weight leaves the physics alone", async () => {
  const scenario = site(
    { size: 60, level: { start: 1 } },
    { time: { step: "12h" }, demands: { d: demand([0, 10, 0, 10]) }, markets: { grid: supply([1, 9, 1, 9]) } },
  );
  expect((await optimum(scenario, { days: oneTypicalDay([0, 12], 2) })).cost).toBe(2 * (60 + 60 * 9));
});

test("it never burns energy by charging and discharging at once, even when paid to", async () => {
  // Both at once could take 40 and give 10, for ever.
  const best = await optimum(
    site(
      { size: 5, charge: { efficiency: 0.5, max: 40 }, discharge: { efficiency: 0.5 }, level: { start: 0 } },
      { demands: { d: demand(0) }, markets: { grid: supply(-1) } },
    ),
  );
  expect([best.cost, best.flow("battery", "out")]).toEqual([-10, [0]]);
});

test("nor can it swallow a surplus that way", async () => {
  const scenario = site({ charge: { efficiency: 0.5 } }, { demands: { d: demand(-1) }, markets: { grid: supply(1) } });
  expect((await optimum(scenario)).status).toBe("infeasible");
});

test("a tank can be priced by volume", async () => {
  // 4.2 kJ/(kg K) over 30 K are 35 kWh in a cubic metre.
  const water = { min_temperature: 55, max_temperature: 85, specific_heat: 4.2 };
  expect((await optimum(site({ size: 70, water, ...hourly({ per_m3: 3 }) }))).cost).toBe(10 + 2 * 3 * 2);
});

test("a cost per kWh charged is on what goes in", async () => {
  expect((await optimum(site({ charge: { efficiency: 0.5 }, opex: { per_kwh_in: 0.25 } }))).cost).toBe(25);
});

const heated = (element, tank) => ({
  demands: { d: demand([0, 10], "heat") },
  markets: { grid: supply(1), steam: supply([2, 9], "heat") },
  converters: { element: { input: "power", outputs: { heat: 1 }, size: 4, ...element } },
  stores: { tank: { carrier: "heat", size: 100, ...tank } },
});

test("a converter that feeds a store cannot serve a demand in the same step", async () => {
  const best = await optimum(heated({ feeds: "tank" }));
  expect([best.flow("element", "out"), best.cost]).toEqual([[4, 0], 4 + 6 * 2]);
});

test("charging can be limited to some sources", async () => {
  expect((await optimum(heated({}, { charge: { from: ["element"] } }))).cost).toBe(8 + 2 * 9);
});
