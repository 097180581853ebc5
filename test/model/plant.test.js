// Cost curves, wear, reserve and incentives that run out, on cases that can be solved by hand.
import { describe, expect, test } from "vitest";
import { audit } from "../../src/model/model.js";
import { demand, FREE_MONEY, hourly, optimum, scenarioOf, seriesOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const YEAR = { step: "1d", span: "1d", stands_for: "year" };
const BEST = { do: "optimise", from: "model", gap: 0 };
/** A steady load that only `pv` can serve, which gives 1 kW for each kW. */
const sole = (load, pv, finance) => ({
  time: YEAR,
  finance: { ...FREE_MONEY, ...finance },
  demands: { d: demand(load) },
  renewables: { pv: { carrier: "power", yield: 1, size: { min: 0 }, life: 1, ...pv } },
});
const curve = [
  [10, 50],
  [50, 130],
  [200, 205],
];

describe("a cost curve", () => {
  test.each([
    [4, {}, 50],
    [30, {}, 90],
    [80, {}, 145],
    [80, { existing: { size: 50 } }, 90],
    [80, { size: 30, units: { max: 5 } }, 270],
  ])("for %d kW and %j costs %d", async (load, more, cost) => {
    expect((await optimum(sole(load, { capex: { curve }, ...more }))).cost).toBe(cost);
  });

  test("gives no price beyond its end, nor for one that is per kW", async () => {
    await expect(optimum(sole(1, { capex: { curve }, size: { max: 300 } }))).rejects.toThrow(/ends at a size of 200/);
    const falling = [
      [10, 5],
      [50, 2],
    ];
    await expect(optimum(sole(1, { capex: { curve: falling } }))).rejects.toThrow(/curve\.1 .*total price/);
  });

  test("a sweep scales its prices", async () => {
    const vary = { "renewables.pv.capex.curve": { times: [2] } };
    const { metric } = await ran(scenarioOf(sole(80, { capex: { curve } })), {
      each: { do: "sensitivity", from: "model", vary },
    });
    expect(metric("each", "cost")).toEqual([290]);
  });
});

test("a part-load curve is scaled to the size that is chosen", async () => {
  const engine = { input: "fuel", outputs: { power: 0.5 }, size: { max: 100 } };
  const { size, flow } = await optimum({
    finance: FREE_MONEY,
    demands: { d: demand([40, 20, 30]) },
    markets: { fuel: supply(1, "fuel") },
    converters: { engine: { ...engine, part_load: { "50%": { power: 0.4 } }, ...hourly({ per_kw: 1 }) } },
  });
  expect([size("engine"), flow("fuel", "out")]).toEqual([40, [80, 50, 65]]);
});

describe("a store", () => {
  const arbitrage = (spread, battery, finance) => ({
    time: { step: "12h", stands_for: "year" },
    finance: { ...FREE_MONEY, ...finance },
    demands: { d: demand([0, 10]) },
    markets: { grid: supply([0, spread]) },
    stores: { battery: { carrier: "power", size: 10, ...battery } },
  });
  const wearing = { capex: { per_kwh: 365 }, life: 10, cycle_life: 1825 };

  test("is cycled beyond its age only where that pays for the wear", async () => {
    expect((await optimum(arbitrage(0.1, wearing))).cost).toBe(4380 + 365 - 182.5);
    const { table, metric } = await ran(scenarioOf(arbitrage(1, wearing)), { best: BEST });
    expect(metric("best", "cost")).toEqual([43_800 + 365 - 3650 + 365]);
    expect(table("best/operation")[0]).toMatchObject({ full_cycles: 365, life: 5 });
  });

  test("fades year by year", async () => {
    expect((await optimum(arbitrage(1, { degradation: 0.5 }, { years: 2 }))).cost).toBe(2 * 43_800 - 3650 - 1825);
  });

  test("may go below its floor in an outage", async () => {
    const battery = (level) => ({ carrier: "power", size: { max: 99 }, level, ...hourly({ per_kwh: 1 }) });
    const sizeWith = async (level) =>
      (
        await optimum({
          finance: FREE_MONEY,
          demands: { d: demand([10, 10]) },
          markets: { grid: supply(1) },
          stores: { battery: battery(level) },
          outages: { cut: { without: ["grid"], lasts: "1h" } },
        })
      ).size("battery");
    expect([await sizeWith({ min: 0.5 }), await sizeWith({ min: 0.5, min_in_outage: 0.2 })]).toEqual([20, 12.5]);
  });

  test("can be sized and priced by the gallon", async () => {
    const tank = { size_in: "gallon", size: 2, capex: { per_gallon: 5 }, life: 1 };
    const { size, cost } = await optimum({ ...arbitrage(0, tank), carriers: { power: { kwh_per_litre: 10 } } });
    expect([size("battery"), cost]).toEqual([75.708236, 10]);
  });
});

describe("reserve", () => {
  const engine = { input: "fuel", outputs: { power: 1 }, size: 10 };
  const site = (reserves, more) => ({
    demands: { d: demand(10) },
    markets: { grid: supply(1), fuel: supply(2, "fuel") },
    reserves,
    ...more,
  });
  const reserve = (from, more) => ({ carrier: "power", from: [from], ...more });

  test("an engine must run to hold it", async () => {
    const converters = { engine: { ...engine, min_load: 0.3 } };
    const solved = await optimum(site({ r: reserve("engine", { need: { kw: 2, of_load: 0.1 } }) }, { converters }));
    expect(solved.flow("engine", "out")).toEqual([3]);
    const { system, plan, totals } = solved.costed;
    expect(() => audit(system, { ...plan, auxiliary: undefined }, { totals, claimed: totals, limits: [] })).toThrow(
      /reserves\.r breaks its need/,
    );
    const { explain } = await optimum(site({ r: reserve("engine", { need: { kw: 8 } }) }, { converters }));
    expect(await explain()).toMatch(/No design holds reserves\.r/);
  });

  test("two share a store's power and its level above the least", async () => {
    const battery = { carrier: "power", size: 20, level: { min: 0.5 }, discharge: { max: 8 } };
    const fast = reserve("battery", { price: 0.1, lasts: "30min", max: 4 });
    const slow = reserve("battery", { price: 0.2, lasts: "4h" });
    expect((await optimum(site({ fast, slow }, { stores: { battery } }))).cost).toBe(10 - 0.4 - 0.4);
  });

  test("a kWh of load bears the reserve that it needs", async () => {
    const converters = { engine: { ...engine, size: { max: 99 }, ...hourly({ per_kw: 3 }) } };
    const sections = site({ r: reserve("engine", { need: { of_load: 0.1 } }) }, { converters, finance: FREE_MONEY });
    const { table } = await ran(scenarioOf(sections), { best: BEST });
    expect(table("best/marginal_prices", { carrier: "power" })[0].value).toBe(1.3);
  });
});

describe("incentives", () => {
  const costs = async (pv, finance) => {
    const scenario = scenarioOf({ ...sole(1, { size: 1, ...pv }, finance), baseline: "base" });
    const folder = await ran(scenario, { best: BEST });
    return [folder.metric("best", "cost")[0], folder.table("best/cashflow").map((row) => row.own_cost)];
  };
  const credit = (more) => ({ life: undefined, credit: { per_kwh: 1, ...more } });

  test("hours run out in the first years, whether one is modelled or each", async () => {
    const pv = credit({ full_load_hours: { yearly: 3000, total: 7000 } });
    const flow = [0, -3000, -3000, -1000, 0];
    expect(await costs(pv, { project_life: 4 })).toEqual([-1750, flow]);
    expect(await costs(pv, { project_life: 4, years: 4 })).toEqual([-7000, flow]);
  });

  test("years end it, and tax may spare it", async () => {
    const finance = { project_life: 3, tax_rate: 0.5 };
    expect(await costs(credit({ years: 1 }), finance)).toEqual([-1460, [0, -4380, 0, 0]]);
    expect(await costs(credit({ years: 1, taxed: false }), finance)).toEqual([-2920, [0, -8760, 0, 0]]);
  });

  test("caps hold, and a tax credit is on what the grant leaves", async () => {
    const capped = (at_most) => ({
      ...{ capex: { per_kw: 600, fixed: 400 }, life: 2, size: { max: 5 } },
      ...{ grant: { share: 0.5, at_most: 200 }, tax_credit: { share: 0.25, at_most } },
    });
    expect(await costs(capped(999), { project_life: 2 })).toEqual([300, [800, -200, 0]]);
    expect(await costs(capped(100), { project_life: 2 })).toEqual([350, [800, -100, 0]]);
  });
});

describe("a span that is told what went before", () => {
  const site = (engine, buy) => ({
    demands: { d: demand([10, 10, 10, 10]) },
    markets: { grid: supply(1, "power", buy), fuel: supply(0.5, "fuel") },
    converters: engine && { engine: { input: "fuel", outputs: { power: 1 }, size: 10, ...engine } },
  });

  test("pays in full for a new peak, and has the hours that are left", async () => {
    const demand_charges = { peak: { per_kw: 5, every: "month", peak_so_far: 8 } };
    expect((await optimum(site({ size: 0 }, { demand_charges }))).cost).toBe(40 + 10);
    expect((await optimum(site({ max_running_hours: 100, running_hours_used: 97 }))).cost).toBe(25);
    const credit = { per_kwh: 0.2, full_load_hours: { yearly: 100, used: 99 } };
    expect((await optimum(site({ credit }))).cost).toBe(20 - 2);
  });

  test("is refused where it stands for a year", async () => {
    const sections = { ...site({ max_running_hours: 100, running_hours_used: 97 }), time: { stands_for: "year" } };
    await expect(optimum(sections)).rejects.toThrow(/running_hours_used tells what went before a short span/);
  });
});

test("a COP follows from its temperatures, for heating and for cooling", () => {
  const pump = (source, sink, more) => ({ heat_pump: { source, sink, share_of_carnot: 0.5, ...more } });
  const { warm, cold } = seriesOf({
    series: {
      air: { values: [6.85, 26.85] },
      warm: pump("air", 46.85),
      cold: pump(6.85, "air", { cooling: true, max: 9 }),
    },
  });
  expect([...warm, ...cold].map((cop) => Number(cop.toFixed(9)))).toEqual([4, 8, 9, 7]);
});

test("a pool needs heat all summer, and a factory's shifts set its hours", () => {
  const profile = (building, use, more) => ({ profile: { building, use, mean: 1, ...more } });
  const { pool, one, three } = seriesOf({
    time: { start: "2025-07-09", span: "1d" },
    weather: { latitude: 45, mean_temperature: 18, swing: 10 },
    series: {
      pool: profile("leisure_centre", "space_heating"),
      one: profile("factory", "electricity"),
      three: profile("factory", "electricity", { shifts: 3 }),
    },
  });
  expect([Math.min(...pool) > 0.5, one[22] < one[10] / 3, three[22] > three[10] / 1.5]).toEqual([true, true, true]);
});

test("wear has no price under a cost curve", async () => {
  const battery = { carrier: "power", size: 10, capex: { per_kwh: 0, curve }, life: 10, cycle_life: 1000 };
  await expect(optimum({ ...sole(1, {}), stores: { battery } })).rejects.toThrow(
    /cycle_life needs one price for every kWh/,
  );
});
