import { describe, expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, oneTypicalDay, optimum, supply } from "../support/model.js";

/** An engine whose power costs 1 a kWh, beside a grid at 5. */
const site = (load, engine, more = {}) => ({
  finance: FREE_MONEY,
  demands: { d: demand(load) },
  markets: { grid: supply(5), fuel: supply(0.5, "fuel") },
  converters: { engine: { input: "fuel", outputs: { power: 0.5 }, size: 10, ...engine } },
  ...more,
});
const dumping = { carriers: { power: { dump: true } } };
const output = async (...args) => (await optimum(site(...args))).flow("engine", "out");

test("size and opex refer to the rated output", async () => {
  const best = await optimum(
    site(
      100,
      { outputs: { power: 0.25, heat: 0.5 }, rated: "heat", opex: { per_kwh: 0.1 } },
      { carriers: { heat: { dump: true } } },
    ),
  );
  expect(best.flow("engine", "out", { carrier: "power" })).toEqual([5]);
  expect(best.cost).toBe(20 * 0.5 + 10 * 0.1 + 95 * 5);
});

test("an efficiency can follow a series", async () => {
  expect((await optimum(site([6, 6], { outputs: { power: [0.5, 0.25] } }))).flow("engine", "in")).toEqual([12, 24]);
});

test("a credit per kWh can make it worth running", async () => {
  const best = await optimum(site(4, { opex: { per_kwh: 6 }, credit: { per_kwh: 3 } }));
  expect(best.cost).toBe(4 * (1 + 6 - 3));
});

test("availability lowers what it can give", async () => {
  expect(await output([20, 20], { availability: [1, 0.8] })).toEqual([10, 8]);
});

describe("on/off rules", () => {
  test("it is off, or above its minimum load", async () => {
    expect(await output([2, 4, 12], { min_load: 0.4 })).toEqual([0, 4, 10]);
  });

  test("the minimum load is a share of the size that is chosen", async () => {
    // At 10 kW it could not serve the 3 kW hours. At 6 kW it can.
    const best = await optimum(site([3, 3, 3, 10], { size: { max: 50 }, min_load: 0.5, ...hourly({ per_kw: 0.01 }) }));
    expect([best.size("engine"), best.flow("engine", "out")]).toEqual([6, [3, 3, 3, 6]]);
  });

  test("once started it runs for min_up", async () => {
    expect(
      await output(
        [0, 10, 0, 0, 0],
        { min_load: 0.2, min_up: "3h", opex: { per_start: 1 } },
        { ...dumping, markets: { grid: supply(5), fuel: supply([9, 0.5, 0.5, 0.5, 0.5], "fuel") } },
      ),
    ).toEqual([0, 10, 2, 2, 0]);
  });

  test("min_up is in hours, not steps", async () => {
    expect(
      await output([10, 0, 0, 0, 0, 0], { min_load: 0.2, min_up: "2h" }, { ...dumping, time: { step: "30min" } }),
    ).toEqual([10, 2, 2, 2, 0, 0]);
  });

  test("a run cut short by the end of time is allowed", async () => {
    expect(await output([0, 0, 10], { min_load: 0.2, min_up: "3h" })).toEqual([0, 0, 10]);
  });

  test("once stopped it rests for min_down", async () => {
    expect(await output([10, 0, 8, 9], { min_load: 0.2, min_down: "2h" })).toEqual([10, 0, 0, 9]);
  });

  test("each start is charged, except of a unit that was running before", async () => {
    const engine = { min_load: 0.2, opex: { per_start: 7 } };
    expect((await optimum(site([10, 0, 10], engine))).cost).toBe(20 + 14);
    expect((await optimum(site([10, 0, 10], { ...engine, before: "running" }))).cost).toBe(20 + 7);
  });

  test("a unit that was running carries no obligation in", async () => {
    expect(await output([0, 0], { min_load: 0.2, min_up: "3h", before: "running" })).toEqual([0, 0]);
  });

  test("on a typical day, states wrap around, and the weight scales the starts", async () => {
    const day = [10, 0, 0, 10];
    const best = await optimum(
      site([...day, ...day], { min_load: 0.2, opex: { per_start: 7 } }, { time: { step: "6h" } }),
      { days: oneTypicalDay([0, 6, 12, 18], 2) },
    );
    expect(best.cost).toBe(2 * (120 + 7));
  });

  test("minimum load applies to each running unit", async () => {
    expect(await output([7, 12, 17, 25], { units: 2, min_load: 0.8 })).toEqual([0, 10, 17, 20]);
  });
});

describe("ramps", () => {
  test("output changes by at most max_ramp an hour", async () => {
    expect(await output([0, 10, 10, 10, 1], { max_ramp: 0.3 })).toEqual([0, 3, 6, 4, 1]);
  });

  test("the limit is per hour, not per step", async () => {
    expect(await output([0, 10, 10], { max_ramp: 0.4 }, { time: { step: "30min" } })).toEqual([0, 2, 4]);
  });

  test("a unit can always start at its minimum load", async () => {
    expect(await output([0, 10, 10], { max_ramp: 0.1, min_load: 0.5 })).toEqual([0, 5, 6]);
  });

  test("ramps wrap around a typical day of unequal steps", async () => {
    // The steps last 6 and 18 hours, so their middles are 12 hours apart.
    const best = await optimum(site([0, 10, 10, 10], { max_ramp: 0.05 }, { time: { step: "6h" } }), {
      days: oneTypicalDay([0, 6]),
    });
    expect([best.flow("engine", "out"), best.cost]).toEqual([[0, 6], 18 * (6 + 4 * 5)]);
  });
});

describe("running hours", () => {
  const half = { max_running_hours: 4380 };

  test("it keeps its hours for when they are worth most", async () => {
    expect(await output([3, 9, 5, 8], half)).toEqual([0, 9, 0, 8]);
  });

  test("the hours of a model's units are pooled", async () => {
    expect(await output([3, 9, 5, 8], { ...half, units: 2 })).toEqual([3, 9, 5, 8]);
  });

  test("where running units are counted, each uses up its own hours", async () => {
    expect(await output([20, 19, 4, 3], { ...half, units: 2, min_load: 0.1 })).toEqual([20, 19, 0, 0]);
  });
});

describe("modes", () => {
  const pump = (modes_run) => ({
    demands: { warm: demand(8, "heat"), cool: demand(5, "cold") },
    markets: { grid: supply(1), steam: supply(5, "heat"), ice: supply(4, "cold") },
    converters: {
      pump: {
        size: 10,
        modes_run,
        modes: { heating: { input: "power", outputs: { heat: 4 } }, cooling: { input: "power", outputs: { cold: 2 } } },
      },
    },
  });

  test("modes that run together share one size", async () => {
    const best = await optimum(pump("together"));
    expect([best.flow("pump", "out", { mode: "cooling" }), best.cost]).toEqual([[2], 2 + 1 + 12]);
  });

  test("modes that run one at a time never share a step", async () => {
    const best = await optimum(pump("one_at_a_time"));
    expect([best.flow("pump", "out", { mode: "cooling" }), best.cost]).toEqual([[0], 2 + 20]);
  });
});
