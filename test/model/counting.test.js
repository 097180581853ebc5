// Each kWh is counted once.
import { describe, expect, test } from "vitest";
import { range } from "../../src/basics/numbers.js";
import { demand, FREE_MONEY, hourly, oneTypicalDay, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

describe("those that draw on a source share it", () => {
  const buyer = (price, ...from) => ({ carrier: "power", sell: { price, from } });
  const panel = (size, yields = 1) => ({ carrier: "power", size, yield: yields });

  test("two markets", async () => {
    const markets = { grid: supply(1), a: buyer(3, "pv"), b: buyer(2, "pv") };
    expect((await optimum({ markets, renewables: { pv: panel(5) } })).cost).toBe(-15);
  });

  test("markets whose sources overlap", async () => {
    const markets = { grid: supply(1), a: buyer(3, "east", "south"), b: buyer(2, "south", "west") };
    const renewables = { east: panel(1), south: panel(10), west: panel(100) };
    expect((await optimum({ markets, renewables })).cost).toBe(-33 - 200);
  });

  test("a market and a store", async () => {
    const best = await optimum({
      demands: { d: demand([0, 5]) },
      markets: { grid: supply([1, 9]), a: buyer(3, "pv") },
      renewables: { pv: panel(5, [1, 0]) },
      stores: { b: { carrier: "power", size: 5, charge: { from: ["pv"] } } },
    });
    expect(best.cost).toBe(0);
  });

  test("a store that empties gives a market no more to sell", async () => {
    const best = await optimum({
      markets: { grid: supply([1, 1]), a: buyer([0, 3], "pv") },
      renewables: { pv: panel(5, [1, 0]) },
      stores: { b: { carrier: "power", size: 5, charge: { from: ["pv"] } } },
    });
    expect(best.cost).toBe(0);
  });

  const withAddOn = (own, more) => ({
    demands: { d: demand(12) },
    markets: { grid: supply(1), main: supply(0.04, "gas"), ...more?.markets },
    stores: more?.stores,
    converters: {
      boiler: { input: "gas", outputs: { heat: 1 }, size: 100 },
      chp: {
        input: "gas",
        outputs: { power: 0.4, heat: 0.4 },
        rated: "power",
        buy_at_most: 1,
        models: { m: { size: 10 } },
        add_on: { name: "orc", input: "heat", outputs: { power: 0.2 } },
        ...own,
      },
    },
  });

  test("what an add-on takes cannot be sold too", async () => {
    // Bypassed, the unit burns 1, leaves 2 to buy and sells heat for 3. With the add-on, it burns 1 and sells none.
    const markets = { town: { carrier: "heat", sell: { price: 0.3, from: ["chp"] } } };
    expect((await optimum(withAddOn({}, { markets }))).cost).toBe(0);
  });

  test("nor need it feed a store", async () => {
    const stores = { tank: { carrier: "heat", size: 1 } };
    expect((await optimum(withAddOn({ feeds: "tank" }, { stores }))).cost).toBe(1);
  });

  test("what feeds a store cannot be sold too", async () => {
    const best = await optimum({
      demands: { d: demand([0, 5]) },
      markets: { grid: supply([2, 9]), depot: supply(1, "fuel"), a: buyer(3, "engine") },
      converters: { engine: { input: "fuel", outputs: { power: 1 }, size: 5, feeds: "b" } },
      stores: { b: { carrier: "power", size: 5 } },
    });
    expect(best.cost).toBe(5);
  });
});

describe("a store's first filling", () => {
  const site = (more, store) => ({
    time: { span: "1d", step: "12h" },
    demands: { d: demand(1) },
    markets: { grid: supply(1) },
    stores: { b: { carrier: "power", size: 10, level: { start: 1 }, ...store } },
    ...more,
  });

  test.each([
    ["is free in a span that counts once", {}, 14],
    ["is not free in a day that stands for a year", { time: { span: "1d", step: "12h", stands_for: "year" } }, 8760],
    ["is not free in each of several years", { finance: { ...FREE_MONEY, years: 3 } }, 72],
    [
      "is not free in each year of a project",
      { time: { span: "365d", step: "1d" }, finance: { project_life: 9 } },
      8760,
    ],
  ])("%s", async (_, more, cost) => {
    expect((await optimum(site(more))).cost).toBe(cost);
  });

  test.each([[0], [0.5]])("nor is it emptied for free, from a start of %d", async (start) => {
    // A kWh that is paid for being taken must go somewhere.
    const more = { time: { span: "1d", step: "12h", stands_for: "year" }, markets: { grid: supply(-1) } };
    expect((await optimum(site(more, { level: { start } }))).cost).toBe(-8760);
    const carried = site(more, { level: { start }, carry_over: true });
    expect((await optimum(carried, { days: oneTypicalDay([0, 12]) })).cost).toBe(-8760);
  });

  test("nor is an unlimited one", async () => {
    const more = { time: { span: "1d", step: "12h", stands_for: "year" }, markets: { grid: supply(-1) } };
    expect((await optimum(site(more, { size: "unlimited", level: { start: 0 } }))).cost).toBe(-8760);
  });

  test("is not free under rules either, and the notes say so", async () => {
    const scenario = scenarioOf(site({ time: { span: "1d", step: "12h", stands_for: "year" } }));
    const folder = await ran(scenario, {
      it: { do: "simulate", from: "model", follow: "electricity", electricity: "power" },
    });
    expect(folder.metric("it", "cost")).toEqual([8760]);
    expect(folder.notes("it").join()).toContain("stores.b.level.start is no free filling");
  });

  test.each([
    [{ start: 1 }, 48 - 10],
    [{ start: 0, end: { min: 0.9 } }, 48 + 9],
  ])("carried through typical days, %j applies to the calendar", async (level, cost) => {
    const scenario = site({ time: { span: "2d", step: "12h" } }, { carry_over: true, level });
    expect((await optimum(scenario, { days: oneTypicalDay([0, 12], 2) })).cost).toBe(cost);
  });

  test("half a day of the calendar fills a carried store by half a day's charge", async () => {
    const days = {
      starts: [0, 720],
      typical: [
        { name: "cheap", members: [0] },
        { name: "dear", members: [1] },
      ],
    };
    const scenario = site(
      { time: { start: "2025-01-06T12:00", step: "12h" }, markets: { grid: supply([1, 1, 1]) } },
      { size: 99, carry_over: true, level: {} },
    );
    expect((await optimum(scenario, { days })).cost).toBe(36);
  });
});

describe("each unit uses up its own running hours", () => {
  const given = async (load, engine) => {
    const best = await optimum({
      finance: FREE_MONEY,
      demands: { d: demand(load) },
      markets: { grid: supply(9), depot: supply(1, "fuel") },
      converters: { engine: { input: "fuel", outputs: { power: 1 }, max_running_hours: 2190, ...engine } },
    });
    return best.flow("engine", "out").reduce((a, b) => a + b);
  };

  test("of a fixed size, where half a unit's output takes a whole unit", async () => {
    expect(await given([15, 15, 3, 3], { size: 10, units: 3 })).toBe(25);
  });

  test("of a size that is chosen", async () => {
    const engine = { size: { min: 5, max: 10 }, units: { max: 3 }, ...hourly({ per_kw: 0.01 }) };
    expect(await given([15, 15, 3, 3], engine)).toBe(25);
  });
});

describe("typical days", () => {
  const onDays = (scenario, cluster) =>
    ran(scenarioOf({ finance: FREE_MONEY, time: { step: "12h" }, ...scenario }), {
      days: { do: "cluster", from: "data", days: 1, ...cluster },
      model: { do: "build", from: "days" },
      best: { do: "optimise", from: "model" },
    });

  test.each([
    ["at the maximum", [9, 0, 9, 0, 9, 9], 36],
    ["at nothing", [0, 0, 0, 0, 0, 6], 6],
  ])("a real day that lies %s keeps the total, and adds no peak", async (_, load, total) => {
    const folder = await onDays(
      { demands: { d: demand(load) }, markets: { grid: supply(1) } },
      { represent: "real_day", peaks: false },
    );
    expect(folder.metric("best", "cost")).toEqual([expect.closeTo(12 * total, 6)]);
    expect(folder.table("days/errors")[0].typical_peak).toBeLessThanOrEqual(Math.max(...load));
  });

  test.each([
    [2, [0, 0, 16, 0, 20, 0, 0, 0]],
    [{ value: [2, 2, 2, 2, 8, 2, 2, 2] }, [0, 0, 16, 0, 80, 0, 0, 0]],
  ])("so is the peak of a demand with one that is made from its carrier", async (cop, heat) => {
    const folder = await onDays({
      demands: { a: demand([9, 0, 8, 0, 0, 0, 0, 0]), b: demand(heat, "heat") },
      markets: { grid: { ...supply(1), connection: { size: { max: 99 }, ...hourly({ per_kw: 1 }) } } },
      converters: { pump: { input: "power", outputs: { heat: cop }, size: 99 } },
    });
    expect(folder.table("best/sizes", { component: "grid" })[0].size).toBe(16);
  });

  test("the peak of all demands together is among them, with their factors", async () => {
    const folder = await onDays({
      demands: {
        a: demand([9, 0, 8, 0, 0, 0, 0, 0], "heat"),
        b: demand({ value: [0, 0, 4, 0, 5, 0, 0, 0], times: 2 }, "heat"),
      },
      markets: { main: supply(1, "gas") },
      converters: { boiler: { input: "gas", outputs: { heat: 1 }, size: { max: 99 }, ...hourly({ per_kw: 1 }) } },
    });
    expect(folder.table("best/sizes")[0].size).toBe(16);
  });
});

describe("a price's unit", () => {
  const site = (unit, per) => ({
    series: { p: { values: [100], unit } },
    demands: { d: demand(10) },
    markets: { grid: supply({ value: "p", per }) },
  });

  test.each([
    ["EUR/MWh", "MWh", 1],
    ["EUR/MWh", "kWh", 1],
    ["EUR/GJ", "GJ", 3.6],
  ])("stated as %s and per %s converts once", async (unit, per, cost) => {
    expect((await optimum(site(unit, per))).cost).toBe(cost);
  });

  test("cannot be stated in two ways", async () => {
    await expect(optimum(site("cents/kWh", "MWh"))).rejects.toThrow(/per is MWh, but series.p.unit says cents\/kWh/);
  });
});

test.each([
  [undefined],
  [
    {
      starts: [0],
      typical: [365, 730].map((end) => ({ name: `${end}`, members: range(365).map((day) => end - 365 + day) })),
    },
  ],
])("running hours are allowed in each year of the data, and not saved up", async (days) => {
  const best = await optimum(
    {
      time: { start: "2025-01-01", step: "1d" },
      demands: { d: demand(1) },
      markets: { grid: supply(range(730).map((day) => (day < 365 ? 2 : 0))), main: supply(1, "gas") },
      converters: { e: { input: "gas", outputs: { power: 1 }, size: 1, max_running_hours: days ? 8000 : 2400 } },
    },
    { days },
  );
  expect(best.cost).toBe(2 * 8760 - (days ? 0 : 2400));
});
