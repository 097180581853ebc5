import { describe, expect, test } from "vitest";
import { ratesOfReturn } from "../../src/finance/cash-flow.js";
import { demand, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

describe("several years", () => {
  const years = (price, more) =>
    optimum({
      finance: { discount_rate: 1, years: 3 },
      impacts: { co2: { unit: "kg" } },
      demands: { d: demand(1) },
      markets: { grid: supply(price, "power", { impacts: { co2: 5 } }) },
      ...more,
    });

  test("cost is discounted from each year's end, and impacts are not", async () => {
    expect(await years(8)).toMatchObject({ cost: 4 + 2 + 1, co2: 15 });
  });

  test.each([
    [{ value: 8, yearly_change: 0.5 }, 4 + 3 + 2.25],
    [{ by_year: [2, 40, 800] }, 1 + 10 + 100],
    [{ value: 8, yearly_factors: [1, 2, 4] }, 12],
  ])("a price can be %j", async (price, cost) => {
    expect((await years(price)).cost).toBe(cost);
  });

  test("demands and carbon prices change too", async () => {
    const more = {
      demands: { d: demand({ value: 1, yearly_change: 1 }) },
      impacts: { co2: { unit: "kg", price: { by_year: [2, 0, 2] } } },
    };
    expect(await years(0, more)).toMatchObject({ co2: 35, cost: 5 + 0 + 5 });
  });

  test("a list that is too short is refused", async () => {
    await expect(years({ by_year: [1, 2] })).rejects.toThrow(/lists 2 years, but finance\.years is 3/);
  });
});

describe("against the baseline", () => {
  /** The grid costs 1,000 a year. A panel that meets the whole demand saves all of that. */
  async function invested(panel, finance = {}, more = {}) {
    const scenario = scenarioOf({
      time: { stands_for: "year" },
      finance: { discount_rate: 0.1, ...finance },
      impacts: { co2: { unit: "kg" } },
      demands: { d: demand(1) },
      markets: { grid: supply(1000 / 8760, "power", { impacts: { co2: 50 / 8760 } }) },
      renewables: { panel: { carrier: "power", yield: 1, size: 1, ...panel } },
      variants: { today: { remove: ["panel"] } },
      baseline: "today",
      ...more,
    });
    const folder = await ran(scenario, { best: { do: "optimise", from: "model" } });
    const figures = Object.fromEntries(folder.table("best/metrics").map(({ metric, value }) => [metric, value]));
    return {
      ...figures,
      notes: folder
        .table("best/notes")
        .map(({ note }) => note)
        .join(" "),
      flows: folder.table("best/cashflow"),
    };
  }
  const near = (value) => expect.closeTo(value, 6);

  test("the figures of an investment of 1,500 that saves 1,000 for two years", async () => {
    const npv = 1000 / 1.1 + 1000 / 1.21 - 1500;
    const cost = (1500 * 0.1) / (1 - 1 / 1.21);
    expect(await invested({ capex: { per_kw: 1500 }, life: 2 })).toMatchObject({
      capital: 1500,
      yearly_saving: near(1000),
      payback: near(1.5),
      npv: near(npv),
      roi: near(npv / 1500),
      irr: near((1000 + Math.sqrt(1e6 + 6e6)) / 3000 - 1),
      discounted_payback: near(1 + (1500 - 1000 / 1.1) / (1000 / 1.21)),
      levelised_cost: near(cost / 8760),
      co2_abatement_cost: near((cost - 1000) / 50),
      cost_saving_ratio: near(1 - cost / 1000),
      co2_saving_ratio: 1,
    });
  });

  // Of two years of life one is left. Its annuity, 864.29, is worth 785.71 a year before it is due.
  test.each([
    [undefined, 1785.714286],
    ["straight_line", 1750],
    ["none", 1000],
  ])(
    "equipment is replaced, and the life that is left is valued by %s, in the cost as in the NPV",
    async (residual, last) => {
      const { flows, npv, cost } = await invested({ capex: { per_kw: 1500 }, life: 2 }, { project_life: 3, residual });
      expect(flows.map(({ net }) => net)).toEqual([-1500, 1000, -500, last].map(near));
      expect(npv).toEqual(near((1000 - cost) * (1 / 1.1 + 1 / 1.21 + 1 / 1.331)));
    },
  );

  test("a life of 3.5 years is replaced every 3.5 years", async () => {
    const { npv } = await invested({ capex: { per_kw: 1500 }, life: 3.5 }, { project_life: 14 });
    const purchases = [0, 3.5, 7, 10.5].reduce((total, year) => total + 1500 / 1.1 ** year, 0);
    expect(npv).toEqual(near((1000 * (1 - 1.1 ** -14)) / 0.1 - purchases));
  });

  test("grants and cheaper replacements are worth the same in the cost as in the NPV", async () => {
    const panel = { capex: { per_kw: 1500 }, replacement: { per_kw: 900 }, grant: { share: 0.2 }, life: 2 };
    const { flows, npv, cost } = await invested(panel, { project_life: 4 });
    expect(flows.map(({ net }) => net)).toEqual([-1200, 1000, 100, 1000, 1000].map(near));
    expect(npv).toEqual(near(((1000 - cost) * (1 - 1.1 ** -4)) / 0.1));
  });

  test.each([
    [{ value: 1000 / 8760, yearly_change: 0.1 }, [1000, 1100, 1210]],
    [{ value: 1000 / 8760, yearly_factors: [1, 2, 4] }, [1000, 2000, 4000]],
    [{ by_year: [100 / 8760, 300 / 8760] }, [100, 300, 300]],
  ])("one modelled year stands for each year of a price of %j", async (price, savings) => {
    const more = { markets: { grid: supply(price) } };
    const { flows, npv, cost, cost_saving_ratio } = await invested(
      { capex: { per_kw: 90 }, life: 3 },
      { project_life: 3 },
      more,
    );
    expect(flows.slice(1).map(({ saving }) => saving)).toEqual(savings.map(near));
    const levelSaving = cost / (1 - cost_saving_ratio) - cost;
    expect(npv).toBeCloseTo((levelSaving * (1 - 1.1 ** -3)) / 0.1, 4);
  });

  test("a rising price of carbon grows in the cash flow, on use and on manufacture", async () => {
    const impacts = { co2: { unit: "kg", price: { value: 2, yearly_change: 0.5 } } };
    const panel = { impacts: { co2: { manufacture: { per_kw: 20 } } }, life: 2 };
    const { flows } = await invested(panel, { project_life: 2 }, { impacts });
    expect(flows.map(({ saving }) => saving)).toEqual([0, 1000 + 2 * 40, 1000 + 3 * 40].map(near));
  });

  test("figures are net of the baseline's own capital", async () => {
    const variants = {
      today: {
        remove: ["panel"],
        add: { "stores.box": { carrier: "power", size: 1, capex: { per_kwh: 600 }, life: 2 } },
      },
    };
    expect(await invested({ capex: { per_kw: 1500 }, life: 2 }, {}, { variants })).toMatchObject({
      capital: 900,
      payback: near(0.9),
    });
  });

  test("years beyond those modelled repeat their level equivalent", async () => {
    const markets = { grid: supply({ by_year: [100 / 8760, 300 / 8760] }) };
    const { flows } = await invested({ capex: { per_kw: 500 }, life: 4 }, { years: 2 }, { markets });
    expect(flows.map(({ saving }) => saving)).toEqual([0, 100, 300, 410 / 2.1, 410 / 2.1].map(near));
  });

  test("what never pays back has no payback and no IRR, and says why", async () => {
    const figures = await invested({ capex: { per_kw: 10 }, upkeep: { per_kw: 2000 }, life: 2 });
    expect(figures).toMatchObject({ payback: "", discounted_payback: "", irr: "" });
    expect(figures.notes).toMatch(/No payback: .*never pays back.*No irr: no discount rate/);
  });

  test("an hour of data gives no yearly figures unless it stands for a year", async () => {
    expect(await invested({ capex: { per_kw: 10 }, life: 2 }, {}, { time: {} })).toMatchObject({
      npv: "",
      notes: expect.stringContaining("less than a year"),
    });
  });

  test("a cash flow can have two rates of return, and both are found", () => {
    expect(ratesOfReturn([-100, 230, -132])).toEqual([near(0.1), near(0.2)]);
  });
});

test("a baseline is valued with its variant's finance", async () => {
  const scenario = scenarioOf({
    time: { span: "1d", step: "1d", stands_for: "year" },
    finance: { discount_rate: 0, project_life: 1 },
    demands: { d: demand(1) },
    markets: { grid: supply({ value: 1, yearly_change: 1 }) },
    baseline: "base",
    variants: { longer: { set: { "finance.project_life": 3, "finance.discount_rate": 0.1 } } },
  });
  const folder = await ran(scenario, { best: { do: "optimise", from: "model" } }, { variants: ["longer"] });
  expect([folder.metric("best", "npv"), folder.metric("best", "cost_saving_ratio")]).toEqual([[0], [0]]);
  expect(folder.notes("best").join()).toContain("valued with that variant's finance");
});
