// Credits that roll forward, tiers by the peak and by time of use, units of prices, and the site's own supply.
import { describe, expect, test } from "vitest";
import { demand, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const BEST = { do: "optimise", from: "model", gap: 0 };

describe("credits that roll forward", () => {
  /** 1 kW all year, and 13 kW of PV in June: it sells 8,640 kWh, and buys 3,624 before and 4,416 after. */
  const costWith = async (net_metering) => {
    const pv = { carrier: "power", size: 13, yield: { by_month: [0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0] } };
    const grid = { ...supply(1), sell: { price: 1, net_metering: { every: "year", ...net_metering } } };
    const time = { start: "2025-01-01", step: "1d", span: "365d" };
    return (await optimum({ time, demands: { d: demand(1) }, markets: { grid }, renewables: { pv } })).cost;
  };

  test.each([
    [{}, 0],
    [{ credits: "forward" }, 3624],
    [{ credits: "forward", surplus_price: 0.5 }, 3624 - 0.5 * 4224],
    [{ credits: "forward", settled: "mar" }, 61 * 24],
    [{ credits: "forward", settled: 6 }, 8040],
  ])("%j bills %d", async (terms, cost) => {
    expect(await costWith(terms)).toBe(cost);
  });
});

describe("tiers", () => {
  /** All of February: 10 kW by night, and 30 kW by day. That is 13,440 kWh. */
  const billed = async (buy) =>
    (
      await optimum({
        time: { start: "2025-02-01", step: "12h", span: "28d" },
        series: { load: { schedule: [{ hours: "12-24", value: 30 }, { value: 10 }] } },
        demands: { d: demand("load") },
        markets: { grid: supply(0, "power", { max: 99, ...buy }) },
      })
    ).cost;

  test.each([
    [{ above_kwh_per_kw: 400, extra_per_kwh: -1 }, -1440],
    [{ above_kwh_per_kw: 400, extra_per_kwh: 1 }, 1440],
    [{ above_kwh: 5000, extra_per_kwh: 1, hours: "12-24" }, 5080],
    [{ above_kwh: 5000, extra_per_kwh: 1, hours: "18-24" }, 40],
  ])("%j adds %d", async (tier, cost) => {
    expect(await billed({ tiers: [tier] })).toBe(cost);
  });

  test("those for each kW go by the ratchet", async () => {
    const { cost } = await optimum({
      time: { start: "2025-01-31", step: "1d" },
      demands: { d: demand([100, ...Array(28).fill(10)]) },
      markets: {
        grid: supply(0, "power", {
          max: 200,
          demand_charges: { peak: { per_kw: 0, every: "month", ratchet: { share: 0.5, months_back: 1 } } },
          tiers: [{ above_kwh_per_kw: 100, extra_per_kwh: -1, months: "feb" }],
        }),
      },
    });
    expect(cost).toBe(-(6720 - 5000));
  });

  test("a published rate's are read by period and for each kW, and so is its coincident demand", async () => {
    const byDay = Array(12).fill([...Array(12).fill(0), ...Array(12).fill(1)]);
    const rate = {
      energyratestructure: [
        [{ rate: 1, max: 100, unit: "kWh/kW" }, { rate: 0.5 }],
        [{ rate: 2, max: 10_000, unit: "kWh" }, { rate: 3 }],
      ],
      ...{ energyweekdayschedule: byDay, energyweekendschedule: byDay, coincidentrateschedule: byDay },
      coincidentratestructure: [[{ rate: 7 }], [{ rate: 0 }]],
    };
    const scenario = scenarioOf({
      time: { start: "2025-02-01", step: "12h", span: "28d" },
      series: { load: { schedule: [{ hours: "12-24", value: 30 }, { value: 10 }] } },
      demands: { d: demand("load") },
      markets: { grid: { carrier: "power", tariff: { file: "rate.json" } } },
    });
    const { metric } = await ran(scenario, { best: BEST }, { files: { "rate.json": JSON.stringify(rate) } });
    expect(metric("best", "cost")).toEqual([3360 - 0.5 * 360 + 20_160 + 80 + 70]);
  });
});

test.each([
  [{ value: 100, per: "MWh", times: 2, plus: 50 }, {}, 2.5],
  [{ value: 3.785411784, per: "gallon" }, { kwh_per_litre: 10 }, 1],
  [{ value: 500, per: "t" }, { kwh_per_kg: 5 }, 1],
])("10 kWh at %j", async (price, power, cost) => {
  const sections = { demands: { d: demand(10) }, markets: { grid: supply(price) }, carriers: { power } };
  expect((await optimum(sections)).cost).toBe(cost);
});

test("a sweep scales all of a price that has a plus", async () => {
  const scenario = scenarioOf({ demands: { d: demand(1) }, markets: { grid: supply({ value: 1, plus: 2 }) } });
  const vary = { "markets.grid.buy.price": { times: [2] } };
  expect((await ran(scenario, { each: { do: "sensitivity", from: "model", vary } })).metric("each", "cost")).toEqual([
    6,
  ]);
});

test.each([[{ price: 0.1 }], [undefined]])(
  "the site's own supply is the same, whether a surplus is sold or not",
  async (sell) => {
    const scenario = scenarioOf({
      demands: { d: demand([10, 10]) },
      markets: { grid: { ...supply(1), ...(sell && { sell }) } },
      renewables: { pv: { carrier: "power", size: 40, yield: [1, 0] } },
      stores: { battery: { carrier: "power", size: 5 } },
    });
    const { metric } = await ran(scenario, { best: BEST });
    expect([metric("best", "self_consumption"), metric("best", "self_sufficiency")]).toEqual([[0.375], [0.75]]);
  },
);
