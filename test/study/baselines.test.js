// What a point is compared with, in each future and on each variant's terms.
import { describe, expect, test } from "vitest";
import { ran } from "../support/study.js";

const pv = { carrier: "e", size: { max: 10 }, yield: 0.5, capex: { per_kw: 1000 }, life: 10 };
const site = (more) => ({
  currency: "EUR",
  time: { start: "2025-01-01", step: "1d", span: "1d", stands_for: "year" },
  finance: { discount_rate: 0, project_life: 10 },
  carriers: { e: {}, gas: {}, heat: {} },
  demands: { d: { carrier: "e", load: 10 } },
  markets: { grid: { carrier: "e", buy: { price: 0.2 } } },
  ...more,
});
const best = (more) => ({ do: "optimise", from: "model", gap: 0, ...more });
const across = (scenario, variants, stages, more) =>
  ran(
    scenario,
    { best: best({ across: Object.fromEntries(variants.map((name) => [name, 1])), ...more }), ...stages },
    { variants },
  );
const near = (...values) => values.map((value) => expect.closeTo(value, 1));
const dear = { set: { "markets.grid.buy.price": 0.4 } };

describe("a future's baseline", () => {
  // 10 kW save 43,800 kWh a year for ten years, and cost 10,000.
  test.each(["base", "today"])("takes its prices and not its PV, in every stage: %s", async (baseline) => {
    const variants = { today: {}, solar: { add: { "renewables.pv": pv } }, dear: { based_on: ["solar"], ...dear } };
    const folder = await across(site({ variants, baseline }), ["solar", "dear"], {
      real: { do: "verify", from: "best" },
      rules: { do: "simulate", from: "best", follow: "electricity", electricity: "e" },
      same: { do: "sensitivity", from: "best", design: "kept", vary: { "demands.d.load": { times: [2] } } },
    });
    for (const stage of ["best", "real", "rules", "same"])
      expect(folder.metric(stage, "npv"), stage).toEqual(near(77_600, 165_200));
  });

  test("does not take PV that each future adds, or sizes, for itself", async () => {
    const own = (price) => ({ set: { "renewables.pv.size": { max: 10 }, "markets.grid.buy.price": price } });
    const scenario = site({
      renewables: { pv: { ...pv, size: 0 } },
      variants: { low: own(0.1), high: own(0.4) },
      baseline: "base",
    });
    expect((await across(scenario, ["low", "high"])).metric("best", "npv")).toEqual(near(33_800, 165_200));
  });

  test("takes a change to a connection, and drops what names the proposed plant or only serves it", async () => {
    const own = (upkeep) => ({
      add: { "renewables.pv": pv, "markets.main": { carrier: "gas", buy: { price: 1, fee: { per_year: 1000 } } } },
      set: { "markets.grid.connection.upkeep.fixed": upkeep, "markets.grid.sell": { price: 0.01, from: ["pv"] } },
    });
    const grid = { carrier: "e", buy: { price: 0.2 }, connection: { size: 99, upkeep: { fixed: 1 } } };
    const scenario = site({ markets: { grid }, variants: { low: own(100), high: own(900) }, baseline: "base" });
    expect((await across(scenario, ["low", "high"])).metric("best", "npv")).toEqual(near(67_600, 67_600));
  });

  test("keeps the boiler and the tariff that the proposal does away with, and says so", async () => {
    const scenario = site({
      demands: { d: { carrier: "heat", load: 10 } },
      markets: { grid: { carrier: "e", buy: { price: 0.3 } }, main: { carrier: "gas", buy: { price: 0.1 } } },
      converters: { boiler: { input: "gas", outputs: { heat: 1 }, size: 10 } },
      variants: {
        electric: {
          remove: ["boiler"],
          add: { "converters.pump": { input: "e", outputs: { heat: 4 }, size: 10 } },
          set: { "markets.grid.buy.price": 0.2 },
        },
        dear_gas: { based_on: ["electric"], set: { "markets.main.buy.price": 0.2 } },
      },
      baseline: "base",
    });
    const folder = await across(scenario, ["electric", "dear_gas"]);
    expect(folder.metric("best", "npv")).toEqual(near(876_000 * 0.05, 876_000 * 0.15));
    expect(folder.notes("best").join()).toMatch(/baseline does not take its markets\.grid\.buy\.price/);
  });
});

test.each([
  ["finance.tax_rate", { tax_rate: 0.25 }, 776 / 8760],
  ["finance.project_life", {}, 776 / 8760],
])("a baseline goes without %s if its variant does", async (key, finance, ratio) => {
  const scenario = site({
    finance: { discount_rate: 0, project_life: 10, ...finance },
    markets: { grid: { carrier: "e", buy: { price: { value: 0.1, yearly_change: finance.tax_rate ? 0 : 0.05 } } } },
    renewables: { pv: { ...pv, size: 1, yield: 1 } },
    variants: { today: { remove: ["pv"] }, other: { remove: [key] } },
    baseline: "today",
  });
  const folder = await ran(scenario, { best: best() }, { variants: ["other"] });
  expect(folder.metric("best", "cost_saving_ratio")).toEqual([expect.closeTo(ratio, 6)]);
});

describe("futures with rates of their own", () => {
  const scenario = site({
    renewables: { pv: { ...pv, capex: { per_kw: 6000 } } },
    variants: { other: { set: { "finance.discount_rate": 0.2 } } },
  });

  test("are each weighed at their own", async () => {
    const folder = await across(scenario, ["base", "other"], {}, { objective: "life_cycle_cost" });
    expect(folder.metric("best", "expected_life_cycle_cost")).toEqual(near(122_163.03, 122_163.03));
    // At 20 %, the PV saves 36,726 of its 60,000.
    expect(folder.metric("best", "regret")[0]).toBe(0);
    expect(folder.metric("best", "regret")[1]).toBeCloseTo(60_000 - 4.192472 * 8760, 0);
  });

  test("also in a limit on their mean", async () => {
    const limits = { expected_life_cycle_cost: 123_000 };
    const folder = await across(scenario, ["base", "other"], {}, { limits });
    expect(folder.metric("best", "expected_life_cycle_cost")).toEqual(near(123_000, 123_000));
  });
});

test("futures that differ in a fixed size are told so", async () => {
  const scenario = site({
    renewables: { pv: { ...pv, size: 4 } },
    variants: { big: { set: { "renewables.pv.size": 8 } } },
  });
  expect((await across(scenario, ["base", "big"])).notes("best")[1]).toMatch(
    /fixed size of pv \(4 kW in base, 8 kW in big\)/,
  );
});

test("an outage that lapses with a swapped market is named, but not one whose market is only gone", async () => {
  const scenario = site({
    renewables: { pv: { ...pv, size: 20 } },
    outages: { storm: { without: ["grid"], lasts: "1d" } },
    variants: {
      swapped: { remove: ["grid"], add: { "markets.green": { carrier: "e", buy: { price: 0.3 } } } },
      island: { remove: ["grid"] },
    },
  });
  const notes = (await ran(scenario, { best: best() }, { variants: ["swapped", "island"] })).notes("best");
  expect(notes.filter((note) => note.includes("lapses"))).toEqual([
    expect.stringMatching(/^outages\.storm .*"swapped".*green/),
  ]);
});

test("a kept design takes a later stage's limit on its renewable share", async () => {
  const later = { do: "sensitivity", from: "best", design: "kept", limits: { renewable_share: 0.3 } };
  const stages = { best: best(), later: { ...later, vary: { "renewables.pv.capex.per_kw": { times: [2] } } } };
  expect((await ran(site({ renewables: { pv } }), stages)).metric("later", "cost")).toEqual(near(10_760));
});
