import { expect, test } from "vitest";
import { describeSystem } from "../../src/model/describe.js";
import { renewableShareOf } from "../../src/model/rules/renewable-share/share.js";
import { Case } from "../../src/study/case/case.js";
import { DataStore } from "../../src/study/data-store.js";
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
  const selling = await ran(nightNoonEvening({ size: 10 }, { size: 30 }, [0, 0, 0.4]), atLeast(0));
  expect(selling.metric("best", "cost")[0]).toBeCloseTo(40 * 0.05 - 20 * 0.4);
  expect(selling.metric("best", "renewable_share")[0]).toBeCloseTo(1 / 3);
  expect(selling.notes("best").join()).toContain("counts 0 of this plan's 0.333");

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

test("losses that cannot be traced are noted, with what they may amount to", async () => {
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
  expect(folder.metric("best", "renewable_share")[0]).toBeCloseTo(5 / 15);
  expect(folder.notes("best").join()).toContain("too low by up to 0.333");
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
      level: chance(0.3) ? { start: 0.5 } : {},
    });
    const scenario = resolved({
      demands: { d: demand(series(5, 10)), h: demand(series(0, 5), "heat") },
      markets: { grid: { carrier: "power", buy: { price: series(0.1, 2), max: 40 }, sell: { price: 0.05 } } },
      renewables: { pv: { carrier: "power", yield: [0, 1, 0.5, 0], size: between(5, 40) } },
      converters: { heater: heater(0.9) },
      stores: { one: store("power"), two: store(chance(0.5) ? "power" : "heat") },
    });
    const system = describeSystem(scenario, new DataStore().timeline(scenario), { countsRenewables: true });
    const subject = new Case(system, { solver }, { gap: 0, limits: {} });
    const solution = await subject.solve({ minimise: [{ cost: 1, renewable_share: -1 }], limits: [] });
    const { share, limited, doubt } = renewableShareOf(system, (await subject.costed(solution)).plan);
    expect(limited, `seed ${seed}`).toBeCloseTo(Math.max(0, solution.totals.renewable_share), 5);
    expect([share >= limited, doubt >= 0, share < 1.12], `seed ${seed}`).toEqual([true, true, true]);
  }
});
