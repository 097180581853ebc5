import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { compare } from "../../src/study/compare/indicators.js";
import { demand, FREE_MONEY, hourly, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

/** The grid costs 1,000 a year. A panel that meets the whole demand saves all of that. */
const site = (panel, finance, more) => ({
  time: { stands_for: "year" },
  finance: { discount_rate: 0, project_life: 4, ...finance },
  demands: { d: demand(1) },
  markets: { grid: supply(1000 / 8760) },
  renewables: { panel: { carrier: "power", yield: 1, size: 1, capex: { per_kw: 2000 }, life: 4, ...panel } },
  ...more,
});

async function invested(panel, finance, more, best = {}) {
  const scenario = scenarioOf({
    variants: { today: { remove: ["panel"] } },
    baseline: "today",
    ...site(panel, finance, more),
  });
  const folder = await ran(scenario, { best: { do: "optimise", from: "model", ...best } });
  return {
    ...Object.fromEntries(folder.table("best/metrics").map(({ metric, value }) => [metric, value])),
    column: (name) => folder.table("best/cashflow").map((row) => Math.round(100 * row[name]) / 100),
    folder,
  };
}

describe("tax", () => {
  test("takes its share of the saving, and nothing off the capital", async () => {
    const { column, npv, cost } = await invested({}, { tax_rate: 0.3 });
    expect([column("tax"), npv, cost]).toEqual([[0, -300, -300, -300, -300], 800, 500]);
  });

  test("is relieved by depreciation, from year 1", async () => {
    const { column, cost } = await invested({ depreciation: { years: 2 } }, { tax_rate: 0.3 });
    expect([column("tax"), cost]).toEqual([[0, 0, 0, -300, -300], 350]);
  });

  test("under MACRS, half of the credit comes off the basis, and a bonus comes first", async () => {
    const panel = { life: 6, tax_credit: { share: 0.3 }, depreciation: { schedule: "macrs_5", bonus: 0.5 } };
    const { column } = await invested(panel, { tax_rate: 0.5, project_life: 6 });
    // Half of a basis of 1,700 is 850.
    expect(column("tax").slice(1, 4)).toEqual([850 * 0.6 - 500, 850 * 0.16 - 500, -418.4]);
    expect(column("tax_credit")).toEqual([0, 600, 0, 0, 0, 0, 0]);
  });

  test("a credit is for the first purchase only, and a year late", async () => {
    const { npv } = await invested({ life: 1, tax_credit: { share: 0.5 } }, { discount_rate: 1, project_life: 2 });
    expect(npv).toBe(-2000 + (1000 + 1000 - 2000) / 2 + 1000 / 4);
  });

  test("can turn a design that pays into one that does not", async () => {
    const size = async (finance) => (await optimum(site({ size: { max: 1 } }, finance))).size("panel");
    expect([await size({ tax_rate: 0.49 }), await size({ tax_rate: 0.51 })]).toEqual([1, 0]);
  });
});

test.each([
  ["upkeep", { upkeep: { per_kw: { value: 100, yearly_change: 1 } } }, undefined, [900, 800, 600, 200]],
  ["a fee", {}, { fees: { meter: { per_year: { value: 10, yearly_change: 1 } } } }, [1000, 1000, 1000, 1000]],
  [
    "a demand charge",
    {},
    {
      markets: {
        grid: supply(0, "power", {
          demand_charges: { peak: { per_kw: { value: 10, yearly_change: 1 }, every: "year" } },
        }),
      },
    },
    [10, 20, 40, 80],
  ],
  ["degradation", { degradation: 0.5 }, undefined, [1000, 500, 250, 125]],
  ["a yield that is renewed", { degradation: 0.5, life: 3, age: 1 }, undefined, [500, 250, 1000, 500]],
  ["a yield that is curtailed anyway", { degradation: 0.1, size: 2 }, undefined, [1000, 1000, 1000, 1000]],
  [
    "a minimum that binds less as the price grows",
    {},
    { markets: { grid: supply({ value: 1000 / 8760, yearly_change: 1 }, "power", { minimum: { per_year: 2500 } }) } },
    [0, 0, 1500, 5500],
  ],
])("%s has its true course in the cash flow", async (_, panel, more, savings) => {
  expect((await invested(panel, { discount_rate: 0.1 }, more)).column("saving").slice(1)).toEqual(savings);
});

test("a price that falls makes the replacement cheaper", async () => {
  const { column } = await invested({ capex: { per_kw: { value: 2000, yearly_change: -0.5 } }, life: 2 });
  expect(column("replacements")).toEqual([0, 0, -500, 0, 0]);
});

test("with every year modelled, degradation lowers each year's yield", async () => {
  const best = await optimum(site({ degradation: 0.5 }, { years: 3, project_life: 3 }));
  expect(best.flow("panel", "out")).toEqual([1, 0.5, 0.25]);
});

test("equipment of some age is replaced when it is due, in the baseline too", async () => {
  const converters = {
    boiler: { input: "power", outputs: { heat: 1 }, size: 1, capex: { fixed: 600 }, life: 3, age: 1 },
  };
  const variants = { today: { remove: ["panel"], add: { "converters.boiler": converters.boiler } } };
  const { column } = await invested({}, { residual: "straight_line" }, { variants, carriers: { heat: {} } });
  expect([column("capital")[0], column("replacements"), column("residual")[4]]).toEqual([
    -2000,
    [0, 0, 600, 0, 0],
    -200,
  ]);
  await expect(optimum(site({ age: 1, size: { max: 2 } }))).rejects.toThrow(
    /age is for equipment that is there already/,
  );
});

test("a loan changes the owner's money, and neither the design nor the NPV", async () => {
  const loan = { share: 0.75, rate: 0.5, term: 2 };
  const { column, npv, owner_capital, owner_irr } = await invested({}, { tax_rate: 0.2, loan });
  // 1,500 at 50 % is paid back by 1,350 twice.
  expect(column("loan")).toEqual([1500, -1350, -1350, 0, 0]);
  expect(column("interest")).toEqual([0, -750, -450, 0, 0]);
  expect([column("owner"), npv, owner_capital]).toEqual([[-500, -400, -460, 800, 800], 1200, 500]);
  expect(column("owner").reduce((all, amount, year) => all + amount / (1 + owner_irr) ** year, 0)).toBeCloseTo(0, 4);
});

test("a store's power is sized and priced apart from its energy", async () => {
  const best = await optimum({
    finance: FREE_MONEY,
    demands: { d: demand([0, 0, 0, 6, 3]) },
    markets: { grid: supply([0, 0, 0, 10, 10]) },
    stores: {
      battery: {
        carrier: "power",
        size: { max: 99 },
        ...hourly({ per_kwh: 0.2 }),
        power: { size: { max: 99 }, ...hourly({ per_kw: 2 }) },
      },
    },
  });
  // Up to 3 kW, a kW saves 20 for 12. Beyond that, it saves 10 for 11.
  expect([best.size("battery", { unit: "kW" }), best.size("battery", { unit: "kWh" }), best.cost]).toEqual([3, 6, 66]);
});

test("a budget is net of grants and of the baseline's capital", async () => {
  const more = {
    renewables: {
      ...site({ size: { max: 1 }, grant: { share: 0.5 } }).renewables,
      old: { carrier: "power", yield: 0, size: 1, capex: { fixed: 70 }, life: 4 },
    },
  };
  const { folder, capital } = await invested({}, {}, more, { limits: { capital: 250 } });
  expect([folder.table("best/sizes", { component: "panel" })[0].size, capital]).toEqual([0.25, 250]);
});

test("the workbook's formulas give our figures, and follow the rate", async () => {
  const { folder, npv, life_cycle_cost } = await invested(
    { depreciation: { years: 3 }, life: 3 },
    { discount_rate: 0.1, tax_rate: 0.2 },
  );
  const parts = unzipSync(readFileSync(folder.path("out/best/cashflow.xlsx")));
  const sheets = Object.fromEntries(
    ["NPV", "'Cash flow'"].map((name, index) => {
      const cells = strFromU8(parts[`xl/worksheets/sheet${index + 1}.xml`]).matchAll(
        /<c r="(\w+)"[^>]*>(?:<f>(.*?)<\/f>)?<v>(.*?)<\/v>/g,
      );
      return [name, Object.fromEntries([...cells].map(([, at, formula, value]) => [at, formula ?? value]))];
    }),
  );
  /** Works a cell out as a spreadsheet would. */
  const workedOut = (sheet, at) => {
    const listed = (_, own = sheet, left, top, right = left, bottom = top) =>
      Object.keys(sheets[own])
        .filter((cell) => cell[0] >= left && cell[0] <= right && +cell.slice(1) >= top && +cell.slice(1) <= bottom)
        .map((cell) => `(${workedOut(own, cell)})`)
        .join();
    const code = sheets[sheet][at]
      .replaceAll("$", "")
      .replaceAll("&#39;", "'")
      .replace(/(?:(NPV|'Cash flow')!)?([A-Z])(\d+)(?::([A-Z])(\d+))?/g, listed);
    const present = (rate, ...amounts) =>
      amounts.reduce((all, amount, year) => all + amount / (1 + rate) ** (year + 1), 0);
    return new Function("SUM", "NPV", `return ${code.replaceAll("^", "**")}`)(
      (...amounts) => present(0, ...amounts),
      present,
    );
  };
  expect(workedOut("NPV", "D2")).toBeCloseTo(npv, 4);
  expect(workedOut("NPV", "E2")).toBeCloseTo(life_cycle_cost, 4);
  sheets.NPV.C2 = "0";
  expect(workedOut("NPV", "D2")).toBeCloseTo(folder.table("best/cashflow").at(-1).cumulative, 4);
});

test("under any finance, no design has a greater NPV than the cheapest, and life_cycle_cost is its discounted cash", async () => {
  const share = (max, min = 0) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((parts) => parts / 1000);
  const growing = (value) => share(0.125, -0.05).map((yearly_change) => ({ value, yearly_change }));
  const some = (keys, ...requiredKeys) => fc.record(keys, { requiredKeys, noNullPrototype: true });
  const owned = (per, price) =>
    some(
      {
        capex: growing(price).map((amount) => ({ [per]: amount, fixed: 40 })),
        life: fc.constantFrom(2.5, 7, 12, 30),
        upkeep: growing(price / 50).map((amount) => ({ [per]: amount })),
        grant: some({ share: share(0.5) }, "share"),
        tax_credit: some({ share: share(0.5) }, "share"),
        depreciation: fc.constantFrom(
          { years: 4 },
          { years: 20 },
          { schedule: "macrs_5", bonus: 0.6 },
          { schedule: "macrs_7" },
        ),
      },
      "capex",
      "life",
    );
  const finance = some(
    {
      discount_rate: share(0.15),
      project_life: fc.integer({ min: 3, max: 30 }),
      years: fc.constantFrom(2, 3),
      tax_rate: share(0.5),
      residual: fc.constantFrom("annuity", "straight_line", "none"),
      loan: fc.constant({ share: 0.6, rate: 0.07, term: 10 }),
    },
    "discount_rate",
    "project_life",
  );
  const drawn = fc.record({
    finance,
    pv: owned("per_kw", 4000),
    battery: owned("per_kwh", 150),
    price: growing("tariff"),
    charge: growing(9),
    degradation: share(0.02),
    age: fc.integer({ min: 0, max: 12 }),
  });

  await fc.assert(
    fc.asyncProperty(drawn, async ({ finance, pv, battery, price, charge, degradation, age }) => {
      const solved = async (kw, kwh) =>
        (
          await optimum({
            time: { step: "6h", stands_for: "year" },
            finance,
            series: { tariff: { values: [0.1, 0.2, 0.2, 0.4] } },
            demands: { d: demand([3, 5, 6, 8]) },
            markets: {
              grid: {
                carrier: "power",
                buy: {
                  price,
                  demand_charges: { peak: { per_kw: charge, every: "month" } },
                  minimum: { per_month: 400 },
                },
                sell: { price: 0.03 },
              },
            },
            renewables: {
              pv: { carrier: "power", yield: [0, 0.7, 0.8, 0], size: kw, degradation, ...pv },
              old: { carrier: "power", yield: 0.1, size: 1, capex: { per_kw: 900 }, life: 10, age },
            },
            stores: { battery: { carrier: "power", size: kwh, ...battery } },
          })
        ).costed;
      const [baseline, best, ...others] = await Promise.all(
        [
          [0, 0],
          [{ max: 40 }, { max: 200 }],
          [5, 0],
          [12, 30],
          [0, 10],
        ].map((sizes) => solved(...sizes)),
      );
      const [greatest, ...npvs] = [best, ...others].map((costed) => {
        const { indicators, cashFlows } = compare(costed, baseline);
        const npv = indicators.find(({ name }) => name === "npv").figure;
        const paid = cashFlows.reduce((all, { cost, year }) => all + cost / (1 + finance.discount_rate) ** year, 0);
        expect(costed.totals.life_cycle_cost).toBeCloseTo(paid, 3);
        expect(npv).toBeCloseTo(baseline.totals.life_cycle_cost - paid, 3);
        return npv;
      });
      expect(Math.max(0, ...npvs)).toBeLessThanOrEqual(greatest + 1e-3);
    }),
    { seed: 19, numRuns: 40 },
  );
});

test("every key of bills and money can be varied, and moves the result", async () => {
  const buy = {
    price: { by_month: Array(12).fill(0.1) },
    demand_charges: {
      peak: {
        per_kw: { value: 5, yearly_change: 0.02 },
        every: "month",
        tiers: [{ above_kw: 2, extra_per_kw: 3 }],
        ratchet: { share: 0.9, months_back: 3 },
      },
    },
    fee: { per_month: 4 },
    minimum: { per_month: 300 },
  };
  const scenario = scenarioOf({
    ...site(
      { size: 2, degradation: 0.01, tax_credit: { share: 0.2 }, depreciation: { years: 2, bonus: 0.2 }, life: 5 },
      { discount_rate: 0.05, tax_rate: 0.2, loan: { share: 0.5, rate: 0.06, term: 2 } },
    ),
    time: { start: "2025-01-01", step: "1d", span: "365d" },
    demands: { d: demand({ by_month: [9, 1, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3] }) },
    markets: {
      grid: { carrier: "power", buy, sell: { price: 0.1, net_metering: { every: "month", surplus_price: 0.02 } } },
    },
    stores: { battery: { carrier: "power", size: 1, age: 2, life: 5, power: { size: 1, capex: { per_kw: 100 } } } },
    variants: { today: { remove: ["panel"] } },
    baseline: "today",
  });
  const paths = [
    ...["tax_rate", "loan.share", "loan.rate", "loan.term"].map((key) => `finance.${key}`),
    ...["degradation", "tax_credit.share", "depreciation.years", "depreciation.bonus"].map(
      (key) => `renewables.panel.${key}`,
    ),
    ...["age", "power.size", "power.capex.per_kw"].map((key) => `stores.battery.${key}`),
    ...["price", "price.by_month", "fee.per_month", "minimum.per_month"].map((key) => `markets.grid.buy.${key}`),
    ...["per_kw", "per_kw.yearly_change", "tiers.0.above_kw", "tiers.0.extra_per_kw", "ratchet.share"].map(
      (key) => `markets.grid.buy.demand_charges.peak.${key}`,
    ),
  ];
  const vary = Object.fromEntries(paths.map((path) => [path, { times: [0.5] }]));
  const folder = await ran(scenario, { sweep: { do: "sensitivity", from: "model", vary } });
  const moved = folder.table("sweep/swings").filter(({ swing }) => swing > 0);
  expect([...new Set(moved.map(({ input }) => input))].sort()).toEqual(paths.sort());
});
