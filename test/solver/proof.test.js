import { describe, expect, test } from "vitest";
import { statusOf } from "../../src/solver/methods/proof.js";
import { demand, FREE_MONEY, hourly, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

test.each([
  [{ objective: 100, bound: 99.95 }, "optimal"],
  [{ objective: 100, bound: 95 }, "best_found"],
  [{ objective: -100, bound: -105, timedOut: true }, "time_limit"],
  [{ objective: 100, bound: 100, timedOut: true }, "optimal"],
  [{ objective: Infinity, bound: 5, timedOut: true }, "no_solution"],
  [{ objective: Infinity, bound: Infinity }, "infeasible"],
  [{ objective: 3, bound: -Infinity, unbounded: true }, "unbounded"],
])("the status of %j is %s", (standing, status) => {
  expect(statusOf(standing, 0.001)).toBe(status);
});

describe.each([10, 1e6, 1e9, 1e12])("a max of %d changes nothing", (max) => {
  const site = (more) => ({
    finance: FREE_MONEY,
    demands: { d: demand([0.5, 0.1, 0.5, 0.5]) },
    markets: { grid: supply(10), depot: supply(1, "fuel") },
    ...more,
  });
  const engine = (more) => ({ input: "fuel", outputs: { power: 1 }, size: { max }, ...more });
  const costOf = async (more) => {
    const { status, cost } = await optimum(site(more));
    expect(status).toBe("optimal");
    return cost;
  };

  test("with a fixed cost", async () => {
    expect(await costOf({ converters: { e: engine(hourly({ per_kw: 1, fixed: 2 })) } })).toBe(1.6 + 2 + 8);
  });

  test("with nothing but a fixed cost", async () => {
    expect(await costOf({ converters: { e: engine(hourly({ fixed: 2 })) } })).toBe(1.6 + 8);
  });

  test("with a least size", async () => {
    const size = { min: 1, max, optional: true };
    expect(await costOf({ converters: { e: engine({ size, ...hourly({ per_kw: 1 }) }) } })).toBe(1.6 + 4);
  });

  test("with a minimum load", async () => {
    expect(await costOf({ converters: { e: engine({ min_load: 0.5, ...hourly({ per_kw: 1 }) }) } })).toBe(1.5 + 1 + 2);
  });

  test("in a choice", async () => {
    const renewables = { pv: { carrier: "power", yield: [1, 0, 0, 0], size: { max }, ...hourly({ per_kw: 0.01 }) } };
    const choices = { one: { at_most: 1, of: ["e", "pv"] } };
    expect(await costOf({ converters: { e: engine(hourly({ per_kw: 1 })) }, renewables, choices })).toBe(1.6 + 2);
  });

  test("as a count of units with a fixed cost", async () => {
    const own = { size: 0.25, units: { max: Math.min(max, 1e9) }, ...hourly({ per_kw: 1, fixed: 2 }) };
    expect(await costOf({ converters: { e: engine(own) } })).toBe(1.6 + 2 + 8);
  });

  test("under a discount that is out of reach", async () => {
    const grid = supply(10, "power", { max, tiers: [{ above_kwh: 1e4, extra_per_kwh: -5 }] });
    expect(await costOf({ markets: { grid }, carriers: { power: { dump: true } } })).toBe(16);
  });
});

test("a discount that makes buying pay is not cut off by the bound on buying", async () => {
  const { cost } = await optimum({
    time: { span: "31d", start: "2025-01-01", step: "1d" },
    carriers: { power: { dump: true } },
    demands: { d: demand(1) },
    markets: {
      grid: {
        carrier: "power",
        buy: { price: 1, max: 10, tiers: [{ above_kwh: 100, extra_per_kwh: -2 }] },
        sell: { price: 0, max: 5 },
      },
    },
  });
  expect(cost).toBe(7440 - 2 * 7340);
});

test("an engine that was running before, but is not built, is charged no start", async () => {
  const engine = { input: "fuel", outputs: { power: 1 }, size: { max: 9 }, min_load: 0.5, before: "running" };
  const best = await optimum({
    finance: FREE_MONEY,
    demands: { d: demand([4, 5]) },
    markets: { grid: supply(1), depot: supply(9, "fuel") },
    converters: { engine: { ...engine, opex: { per_start: 3 }, ...hourly({ per_kw: 1 }) } },
  });
  expect(best.cost).toBe(9);
});

test.each([
  [1e-6, 1e9],
  [1e7, 1e5],
  [1e-5, 1e-7],
])("sizes times %d and prices times %d only scale the answer", async (kw, price) => {
  const { costed, status } = await optimum({
    finance: FREE_MONEY,
    demands: { d: demand([4 * kw, kw, 6 * kw]) },
    markets: { grid: supply(5 * price), depot: supply(price, "fuel") },
    converters: {
      engine: {
        input: "fuel",
        outputs: { power: 1 },
        size: { max: 9 * kw },
        min_load: 0.5,
        ...hourly({ per_kw: price, fixed: price * kw }),
      },
    },
  });
  expect([status, costed.totals.cost / kw / price]).toEqual(["optimal", expect.closeTo(10 + 5 + 18 + 3, 6)]);
});

test("a start from another case's whole numbers stays within this case's bounds", async () => {
  const engine = { input: "fuel", outputs: { power: 1 }, size: 1, units: { min: 0, max: 3 }, ...hourly({ per_kw: 9 }) };
  const folder = await ran(
    scenarioOf({
      finance: FREE_MONEY,
      demands: { d: demand(2) },
      markets: { grid: supply(5), depot: supply(1, "fuel") },
      converters: { engine },
    }),
    { sweep: { do: "sensitivity", from: "model", vary: { "converters.engine.units.min": { values: [2] } } } },
  );
  expect(folder.metric("sweep", "cost")).toEqual([18 + 2]);
});

describe("ties go to the least energy moved", () => {
  const site = (more) => ({ demands: { d: demand([5, 5, 5, 5]) }, markets: { grid: supply([1, 1, 3, 3]) }, ...more });
  const total = (values) => values.reduce((a, b) => a + b);

  test("a store does not cycle between hours of one price", async () => {
    const best = await optimum(site({ stores: { b: { carrier: "power", size: 4 } } }));
    expect([best.cost, total(best.flow("b", "out"))]).toEqual([32, 4]);
  });

  test("what is free is not bought to be dumped, or lost in a store", async () => {
    const stores = { b: { carrier: "power", size: 4, charge: { efficiency: 0.5 } } };
    const more = { markets: { grid: supply(0, "power", { max: 50 }) }, carriers: { power: { dump: true } }, stores };
    expect(total((await optimum(site(more))).flow("grid", "out"))).toBe(20);
  });

  test("demand is not left unmet to move less", async () => {
    const best = await optimum(site({ markets: { grid: supply(0) } }), { limits: { loss_of_supply: 0.5 } });
    expect(best.loss_of_supply).toBe(0);
  });
});

test("running hours are proven beside sizes that cost no CO₂ and have no real limit", async () => {
  // The engine may run in two steps of three, and the store carries its power to the third at half the efficiency.
  const best = await optimum(
    {
      time: { stands_for: "year" },
      impacts: { co2: { unit: "kg" } },
      demands: { d: demand([10, 20, 30]) },
      markets: { grid: supply(0, "power", { impacts: { co2: 9 } }), main: supply(0, "gas", { impacts: { co2: 1 } }) },
      converters: { e: { input: "gas", outputs: { power: 1 }, size: { max: 1e9 }, max_running_hours: 6000 } },
      stores: { b: { carrier: "power", size: { min: 1, max: 1e9, optional: true }, charge: { efficiency: 0.5 } } },
    },
    { objective: "co2" },
  );
  expect([best.status, best.co2]).toEqual(["optimal", (2 * 10 + 20 + 30) * 2920]);
});
