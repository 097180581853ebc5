import { expect, test } from "vitest";
import { describeSystem } from "../../src/model/model.js";
import { renewableShareOf } from "../../src/model/read/renewable-share/share.js";
import { DataStore } from "../../src/study/data-store.js";
import { Case } from "../../src/study/optimise/case/case.js";
import { demand, FREE_MONEY, halfSunny, hourly, resolved, scenarioOf, solver, supply } from "../support/model.js";
import { diceFor } from "../support/random-terms.js";
import { ran } from "../support/study.js";

const heater = (heat) => ({ input: "power", outputs: { heat }, size: 99 });
const greenest = { best: { do: "optimise", from: "model", limits: { renewable_share: 1 } } };

test("renewable_share is a least, and counts nothing that is sold", async () => {
  const scenario = scenarioOf({
    finance: FREE_MONEY,
    demands: { d: demand([10, 10, 10, 10]) },
    markets: { grid: { carrier: "power", buy: { price: 1 }, sell: { price: 0.5 } } },
    renewables: { pv: { carrier: "power", yield: [1, 0.25, 0, 0], size: { max: 99 }, ...hourly({ per_kw: 1 }) } },
  });
  const green = (share) => ({ do: "optimise", from: "model", limits: { renewable_share: share } });
  const folder = await ran(scenario, {
    best: green(0.4),
    check: { do: "verify", from: "best" },
    kept: { do: "sensitivity", from: "best", design: "kept", vary: { "markets.grid.sell.price": { values: [0.6] } } },
  });
  expect(folder.table("best/sizes")[0].size).toBeCloseTo(24);
  for (const stage of ["best", "check", "kept"])
    expect(folder.metric(stage, "renewable_share")[0], stage).toBeCloseTo(0.4);
  await expect(ran(scenario, { best: green(0.6) })).rejects.toThrow(/The most that can be reached is 0\.5/);
});

test.each([
  ["a heater, to the dump", { carriers: { heat: { dump: true } }, converters: { heater: heater(0.9) } }],
  ["a heat pump, to the dump", { carriers: { heat: { dump: true } }, converters: { heater: heater(3) } }],
  [
    "a heater, beside a heat pump",
    { carriers: { heat: { dump: true } }, converters: { heater: heater(0.5), pump: heater(3) } },
  ],
  ["a store that leaks", { stores: { sieve: { carrier: "power", size: 99, loss: 0.999999 } } }],
  [
    "a heater, to a tank that leaks",
    { converters: { heater: heater(0.5) }, stores: { sieve: { carrier: "heat", size: 99, loss: 0.999999 } } },
  ],
])("renewable energy that is wasted through %s is no part of the share", async (_, more) => {
  await expect(ran(halfSunny(more), greenest)).rejects.toThrow(/The most that can be reached is 0\.5(000\d*)?\./);
});

test("a store's losses, and those of a round trip, are no part of the share", async () => {
  const size = { size: 99 };
  const stored = { stores: { battery: { carrier: "power", ...size, charge: { efficiency: 0.5 } } } };
  const asHydrogen = {
    converters: {
      electrolyser: { input: "power", outputs: { hydrogen: 0.8 }, ...size },
      cell: { input: "hydrogen", outputs: { power: 0.625 }, ...size },
    },
    stores: { bottle: { carrier: "hydrogen", ...size } },
  };
  // The dark hour's 10 kWh take 20 in the sunny one.
  for (const more of [stored, asHydrogen]) {
    const folder = await ran(halfSunny(more), greenest);
    expect(folder.table("best/sizes", { component: "pv" })[0].size).toBeCloseTo(30);
    expect(folder.metric("best", "renewable_share")[0]).toBeCloseTo(1);
  }
});

test("what is lost on a link or sold beyond it is no part of the share, and nor is it charged with other sources' sales", async () => {
  const shareWith = async (engine) => {
    const scenario = halfSunny({
      sites: ["field", "farm"],
      demands: { d: { ...demand([10, 10]), sites: ["farm"] } },
      markets: {
        grid: { ...supply(1), sell: { price: 0.5 }, sites: ["farm"] },
        depot: { ...supply(0.1, "oil"), sites: ["field"] },
      },
      renewables: {
        pv: { carrier: "power", yield: [1, 0], size: 100, sites: ["field"] },
        roof: { carrier: "power", yield: [1, 0], size: 1, sites: ["farm"] },
      },
      converters: { engine: { input: "oil", outputs: { power: 1 }, size: engine, sites: ["field"] } },
      links: { cable: { carrier: "power", from: "field", to: "farm", size: 999, efficiency: engine > 0 ? 1 : 0.9 } },
    });
    return (await ran(scenario, { best: { do: "optimise", from: "model" } })).metric("best", "renewable_share")[0];
  };
  expect([await shareWith(0), await shareWith(50)]).toEqual([expect.closeTo(0.5), expect.closeTo(0.5)]);
});

/** Cheap power at night, sun at noon, and a dear evening. */
const nightNoonEvening = (pv, battery, sell = [0, 0, 0], more = {}) =>
  scenarioOf({
    finance: FREE_MONEY,
    demands: { d: demand([10, 10, 10]) },
    markets: { grid: { carrier: "power", buy: { price: [0.05, 0.2, 0.5] }, sell: { price: sell } } },
    renewables: { pv: { carrier: "power", yield: [0, 1, 0], ...pv } },
    stores: { battery: { carrier: "power", ...battery }, ...more },
  });
const atLeast = (share) => ({ best: { do: "optimise", from: "model", gap: 0, limits: { renewable_share: share } } });

test("what a store sells or leaks of other energy does not lower the share, and a limit says that it is stricter", async () => {
  const trading = nightNoonEvening({ size: 10 }, { size: 30 }, [0, 0, 0.4]);
  const selling = await ran(trading, atLeast(0));
  expect(selling.metric("best", "cost")[0]).toBeCloseTo(40 * 0.05 - 20 * 0.4);
  expect(selling.metric("best", "renewable_share")[0]).toBeCloseTo(1 / 3);
  expect(selling.notes("best").join()).not.toContain("renewable_share");
  expect((await ran(trading, atLeast(0.1))).notes("best").join()).toContain("counts 0.1 of this plan's 0.333");

  const leaking = await ran(nightNoonEvening({ size: 10 }, { size: 40, loss: 0.5 }), {
    best: { do: "optimise", from: "model" },
  });
  expect(leaking.metric("best", "cost")[0]).toBeCloseTo(50 * 0.05);
  expect(leaking.metric("best", "renewable_share")[0]).toBeCloseTo(1 / 3);
  expect(leaking.notes("best").join()).not.toContain("renewable_share");
});

test("a store that holds both kinds gives the site the renewable energy, less its losses", async () => {
  // It takes 4 kWh from the sun and 26 from the grid, and gives 15: 10 to the site, of which 2 are renewable.
  const battery = { size: 30, discharge: { efficiency: 0.5 } };
  const folder = await ran(nightNoonEvening({ size: 14 }, battery, [0, 0, 0.4]), {
    best: { do: "optimise", from: "model" },
  });
  expect(folder.metric("best", "cost")[0]).toBeCloseTo(36 * 0.05 - 5 * 0.4);
  expect(folder.metric("best", "renewable_share")[0]).toBeCloseTo(12 / 30);
});

test("a limit does not charge the renewables with a store's losses on other energy", async () => {
  const pv = { size: { max: 99 }, ...hourly({ per_kw: 1 }) };
  const folder = await ran(nightNoonEvening(pv, { size: 99, charge: { efficiency: 0.5 } }), atLeast(1 / 3));
  expect(folder.table("best/sizes", { component: "pv" })[0].size).toBeCloseTo(10);
  expect(folder.metric("best", "cost")[0]).toBeCloseTo(3 * 10 + 30 * 0.05);
  expect(folder.notes("best").join()).not.toContain("renewable_share");
});

const best = { best: { do: "optimise", from: "model" } };
const shareIn = async (scenario, stages = best) =>
  (await ran(scenarioOf(scenario), stages)).metric("best", "renewable_share")[0];

test("one site's sales are not set against another's purchases", async () => {
  const linked = (link) => ({
    sites: ["field", "farm"],
    demands: { d: { ...demand([10]), sites: ["farm"] } },
    markets: {
      grid: { ...supply(1), sites: ["farm"] },
      buyer: { carrier: "power", sell: { price: 0.5 }, sites: ["field"] },
    },
    renewables: { pv: { carrier: "power", yield: [1], size: 10, sites: ["field"] } },
    links: { cable: { carrier: "power", from: "field", to: "farm", size: 1, ...link } },
  });
  expect(await shareIn(linked())).toBeCloseTo(0.1);
  expect(await shareIn(linked({ from: "farm", to: "field" }))).toBeCloseTo(0);
  await expect(shareIn(linked(), atLeast(0.2))).rejects.toThrow(/The most that can be reached is 0\.1\./);
});

test("what lies below a store's least level does not turn other energy renewable", async () => {
  // It takes 10 kWh of sun, sells them, and then takes 10 from the grid for the load.
  const scenario = {
    demands: { d: demand([0, 0, 0, 10]) },
    markets: { grid: { carrier: "power", buy: { price: [9, 9, 1, 9] }, sell: { price: [0, 5, 0, 0] } } },
    renewables: { pv: { carrier: "power", yield: [1, 0, 0, 0], size: 10 } },
    stores: { battery: { carrier: "power", size: 20, level: { min: 0.5 } } },
  };
  expect(await shareIn(scenario)).toBeCloseTo(0);
});

test("a store's start level counts only so far as renewables fill it up again", async () => {
  const scenario = {
    finance: FREE_MONEY,
    demands: { d: demand([10, 0]) },
    markets: { grid: supply(1) },
    renewables: { pv: { carrier: "power", yield: [0, 1], size: { max: 99 }, ...hourly({ per_kw: 1 }) } },
    stores: { battery: { carrier: "power", size: 10, charge: { efficiency: 0.5 }, level: { start: 1 } } },
  };
  expect((await ran(scenarioOf(scenario), atLeast(0.9))).table("best/sizes", { component: "pv" })[0].size).toBeCloseTo(
    18,
  );
});

test("a converter's losses do not count, nor a heat pump's ambient heat, whatever else stands idle", async () => {
  const heating = (converters, load, more) => ({
    demands: { d: demand([load]), h: demand([30], "heat") },
    markets: { grid: supply(9), main: { ...supply(1, "heat"), ...more } },
    renewables: { pv: { carrier: "power", yield: [1], size: 40 } },
    converters,
  });
  expect(await shareIn(heating({ heater: heater(0.25) }, 0))).toBeCloseTo(10 / 30);
  await expect(shareIn(heating({ heater: heater(0.25) }, 0), atLeast(0.5))).rejects.toThrow(/reached is 0\.333/);
  // Of the 10 kWh that are left for the pump, 7.5 serve the demand and 2.5 are sold as heat.
  const both = { heater: heater(1), pump: heater(4) };
  expect(await shareIn(heating(both, 30, { sell: { price: 0.1 } }))).toBeCloseTo(37.5 / 60);
});

test("a store that carries over takes renewable energy from one typical day to another", async () => {
  // The sunny day's 240 kWh serve the dark day, on which it also trades 240 kWh of the grid's.
  const scenario = scenarioOf({
    time: { step: "12h" },
    demands: { d: demand([0, 0, 0, 20]) },
    markets: { grid: { carrier: "power", buy: { price: [9, 9, 1, 9] }, sell: { price: [0, 0, 0, 2] } } },
    renewables: { pv: { carrier: "power", yield: [1, 1, 0, 0], size: 10 } },
    stores: { battery: { carrier: "power", size: 480, carry_over: true } },
  });
  const folder = await ran(scenario, {
    days: { do: "cluster", from: "data", method: "kmeans", days: 2, peaks: false },
    model: { do: "build", from: "days" },
    ...best,
  });
  expect(folder.metric("best", "cost")[0]).toBeCloseTo(240 - 480);
  expect(folder.metric("best", "renewable_share")[0]).toBeCloseTo(1);
});

test("what other energy loses after a converter does not lower the share", async () => {
  // At night a heater on grid power fills a tank for the next hour, in which it loses half.
  const folder = await ran(
    scenarioOf({
      demands: { d: demand([0, 0, 10]), w: { carrier: "heat", load: [0, 5, 0] } },
      markets: { grid: { carrier: "power", buy: { price: [0.1, 9, 9] } } },
      renewables: { pv: { carrier: "power", yield: [0, 0, 1], size: 10 } },
      converters: { heater: heater(1) },
      stores: { tank: { carrier: "heat", size: 10, loss: 0.5 } },
    }),
    { best: { do: "optimise", from: "model" } },
  );
  expect(folder.metric("best", "renewable_share")[0]).toBeCloseTo(10 / 15);
});

test("a least share of zero rules nothing out", async () => {
  const stores = { battery: { carrier: "power", size: 9, loss: 0.5, level: { min: 0.5 } } };
  const folder = await ran(halfSunny({ stores }, 99), {
    best: { do: "optimise", from: "model", limits: { renewable_share: 0 } },
  });
  expect(folder.table("best/sizes", { component: "pv" })[0].size).toBe(0);
});

test("on random systems, a plan is counted as the equations count it, and never has more than was served", async () => {
  for (let seed = 1; seed <= 40; seed++) {
    const { chance, between } = diceFor(seed);
    const series = (least, most) => [0, 1, 2, 3].map(() => between(least, most));
    const store = (carrier) => ({
      carrier,
      size: between(5, 30),
      loss: chance(0.5) ? between(0, 0.3) : 0,
      charge: { efficiency: series(0.6, 1), max: 20 },
      discharge: { efficiency: series(0.6, 1), max: 20 },
      level: chance(0.3) ? { start: 0.5 } : { min: chance(0.5) ? 0.2 : 0 },
    });
    const [home, field] = [{ sites: ["home"] }, { sites: ["field"] }];
    const sell = { price: 0.05 };
    const scenario = resolved({
      sites: ["home", "field"],
      demands: { d: { ...demand(series(5, 10)), sites: "all" }, h: { ...demand(series(0, 5), "heat"), ...home } },
      markets: {
        grid: { carrier: "power", buy: { price: series(0.1, 2), max: 60 }, sell, ...(chance(0.5) ? home : field) },
      },
      renewables: { pv: { carrier: "power", yield: [0, 1, 0.5, 0], size: between(5, 70), ...field } },
      converters: { heater: { ...heater(0.9), ...home }, pump: { ...heater(series(0.8, 3)), size: 2, ...home } },
      stores: { one: { ...store("power"), ...field }, two: { ...store(chance(0.5) ? "power" : "heat"), ...home } },
      links: { cable: { carrier: "power", from: "field", to: "home", size: 40, efficiency: 0.9, both_ways: true } },
    });
    const system = describeSystem(scenario, new DataStore().timeline(scenario), { countsRenewables: true });
    const subject = new Case(system, { solver }, { gap: 0, limits: {} });
    const solution = await subject.solve({ minimise: [{ cost: 1, renewable_share: -1 }], limits: [] });
    const { share, limited } = renewableShareOf(system, (await subject.costed(solution)).plan);
    expect(limited, `seed ${seed}`).toBeCloseTo(Math.max(0, solution.totals.renewable_share), 5);
    expect(share, `seed ${seed}`).toBeLessThan(1 + 1e-9);
  }
});
