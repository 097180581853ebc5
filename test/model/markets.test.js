import { expect, test } from "vitest";
import { demand, optimum, supply } from "../support/model.js";

const generator = (size, more) => ({ input: "fuel", outputs: { power: 0.5 }, size, ...more });

test("the cheaper market is used up to its max", async () => {
  const best = await optimum({
    demands: { d: demand([10, 4]) },
    markets: { cheap: supply(1, "power", { max: 6 }), dear: supply(3) },
  });
  expect(best.flow("dear", "out")).toEqual([4, 0]);
  expect(best.cost).toBe(6 + 12 + 4);
});

test("energy is power times the length of the step", async () => {
  expect(
    (await optimum({ time: { step: "15min" }, demands: { d: demand([8, 4]) }, markets: { grid: supply(2) } })).cost,
  ).toBe(6);
});

test("a carrier balances exactly, unless it may dump", async () => {
  const scenario = {
    demands: { d: demand(2) },
    renewables: { pv: { carrier: "power", yield: 1, size: 5, curtail: false } },
  };
  expect((await optimum(scenario)).status).toBe("infeasible");
  expect((await optimum({ ...scenario, carriers: { power: { dump: true } } })).flow("dump", "in")).toEqual([3]);
});

test("a renewable is curtailed by default, and gives at most size × yield", async () => {
  const best = await optimum({
    demands: { d: demand([2, 2]) },
    markets: { grid: supply(1) },
    renewables: { pv: { carrier: "power", yield: [1, 0.1], size: 5 } },
  });
  expect(best.flow("pv", "out")).toEqual([2, 0.5]);
});

test("a collector gives area × efficiency × irradiance", async () => {
  const sun = { carrier: "power", area: 50, efficiency: 0.4, irradiance: [0, 600] };
  expect(
    (await optimum({ demands: { d: demand(100) }, markets: { grid: supply(1) }, renewables: { sun } })).flow(
      "sun",
      "out",
    ),
  ).toEqual([0, 12]);
});

test("where selling pays more than buying, a step does one or the other", async () => {
  // Buying the 4 and selling all 10 would cost 4 + 20 − 30 = −6.
  const best = await optimum({
    demands: { d: demand(4) },
    markets: { grid: { carrier: "power", buy: { price: 1 }, sell: { price: 3 } }, fuel: supply(1, "fuel") },
    converters: { engine: generator(10) },
  });
  expect([best.cost, best.flow("grid", "out"), best.flow("grid", "in")]).toEqual([2, [0], [6]]);
});

test("the same holds where the carrier may be dumped, with no max stated", async () => {
  const best = await optimum({
    carriers: { power: { dump: true } },
    demands: { d: demand(4) },
    markets: { grid: { carrier: "power", buy: { price: 1 }, sell: { price: 3 } } },
  });
  expect(best.cost).toBe(4);
});

test("under a negative price it buys what it can use, and does not sell it back", async () => {
  const best = await optimum({
    demands: { d: demand(4) },
    markets: { grid: { carrier: "power", buy: { price: -2, max: 100 }, sell: { price: 0 } } },
  });
  expect(best.cost).toBe(-8);
});

test("a negative price and a free dump earn without end", async () => {
  expect((await optimum({ carriers: { power: { dump: true } }, markets: { grid: supply(-1) } })).status).toBe(
    "unbounded",
  );
});

test("where no bound follows from the data, it asks for a max", async () => {
  const scenario = {
    demands: { d: demand(1) },
    markets: {
      grid: { carrier: "power", buy: { price: 1 }, sell: { price: 2 } },
      fuel: supply(5, "fuel"),
      steam: { carrier: "heat", sell: { price: 0 } },
    },
    converters: { engine: generator("unlimited"), heater: { input: "power", outputs: { heat: 1 }, size: "unlimited" } },
  };
  await expect(optimum(scenario)).rejects.toThrow(/markets\.grid .*"max"/);
});

test("an impact is charged on buying, credited on selling, and priced into cost", async () => {
  const best = await optimum({
    impacts: { co2: { unit: "kg", price: 0.1 } },
    demands: { d: demand([10, -4]) },
    markets: {
      grid: { carrier: "power", buy: { price: 1, impacts: { co2: 2 } }, sell: { price: 0.5, impacts: { co2: 1 } } },
    },
  });
  expect([best.co2, best.cost]).toEqual([16, 10 - 2 + 1.6]);
});

const cleanOrCheap = {
  impacts: { co2: { unit: "kg" } },
  demands: { d: demand(10) },
  markets: { coal: supply(1, "power", { impacts: { co2: 1 } }), solar: supply(5), wind: supply(3), zinc: supply(4) },
};

test("ties in an impact are broken by cost", async () => {
  expect((await optimum(cleanOrCheap, { objective: "co2" })).cost).toBe(30);
});

test("a limit on an impact holds", async () => {
  expect((await optimum(cleanOrCheap, { limits: { co2: 4 } })).cost).toBe(4 + 18);
});

test.each([
  ["m3", { kwh_per_m3: 10 }, 20],
  ["litre", { kwh_per_litre: 8 }, 25],
  ["kg", { kwh_per_kg: 12.5 }, 16],
  ["GJ", {}, 0.72],
  ["MWh", {}, 0.2],
])("prices and impacts can be stated per %s", async (per, gas, expected) => {
  const amount = { value: 2, per };
  const best = await optimum({
    carriers: { gas },
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand(100, "gas") },
    markets: { main: supply(amount, "gas", { impacts: { co2: amount } }) },
  });
  expect([best.cost, best.co2]).toEqual([expected, expected]);
});

test("sales can be limited to what one source gives", async () => {
  const best = await optimum({
    markets: { grid: { carrier: "power", sell: { price: 3, from: ["engine"] } }, fuel: supply(1, "fuel") },
    converters: { engine: generator(2) },
    renewables: { pv: { carrier: "power", yield: 1, size: 50 } },
  });
  expect(best.flow("grid", "in")).toEqual([2]);
});

test("fees are charged for the share of each month, and of the year, that is covered", async () => {
  const best = await optimum({
    time: { step: "1d", span: "73d" },
    demands: { d: demand(0) },
    markets: { grid: supply(1) },
    fees: { meter: { per_month: 10 }, rent: { per_day: 1, per_year: 15 } },
  });
  expect(best.cost).toBeCloseTo(10 * (26 / 31 + 1 + 19 / 31) + 73 + 3, 5);
});
