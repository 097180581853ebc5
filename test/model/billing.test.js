// Bills where two of their rules meet. The audit holds each against the second calculation.
import { describe, expect, test } from "vitest";
import { audit } from "../../src/model/model.js";
import { demand, FREE_MONEY, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const billed = (time, load, buy, more) => ({
  time: { step: "1d", ...time },
  demands: { d: demand(load) },
  markets: { grid: supply(0, "power", buy) },
  ...more,
});
const cost = async (...args) => (await optimum(billed(...args))).cost;
const YEAR = { start: "2025-01-01", span: "365d" };
const best = { best: { do: "optimise", from: "model", gap: 0 } };

describe("a ratchet", () => {
  const ratchet = { share: 0.8, months_back: 11 };
  const midYear = (dates, more) =>
    cost(
      { start: "2025-07-15", span: "365d" },
      "load",
      { demand_charges: { peak: { per_kw: 10, every: "month", ratchet } } },
      {
        series: { load: { schedule: [{ dates, value: 100 }, { value: 10 }] } },
        ...more,
      },
    );

  test("sees both parts of a month that the year begins within", async () => {
    expect(await midYear("2026-07-10")).toBeCloseTo(8800 + (14 / 31) * 1000 + (17 / 31) * 100, 4);
    expect(await midYear("2025-07-20")).toBeCloseTo(8800 + (17 / 31) * 1000 + (14 / 31) * 100, 4);
  });

  test("also in each of several years", async () => {
    const each = 8800 + (14 / 31) * 1000 + (17 / 31) * 100;
    expect(await midYear("2026-07-10", { finance: { ...FREE_MONEY, years: 2 } })).toBeCloseTo(2 * each, 4);
  });

  test.each([{ of_months: "jun-sep" }, { months_back: 11 }])(
    "looks beyond its charge's own season: %o",
    async (back) => {
      const load = { by_month: [100, 100, 100, 100, 100, 200, 200, 200, 200, 100, 100, 100] };
      const winter = { per_kw: 5, every: "month", during: [{ months: "oct-may" }], ratchet: { share: 0.8, ...back } };
      expect(await cost(YEAR, load, { demand_charges: { winter } })).toBe(8 * 160 * 5);
    },
  );
});

test("a ratchet sees a peak just before its charge's season, in the same month", async () => {
  const summer = { per_kw: 10, every: "month", dates: "06-15..08-31", ratchet: { share: 0.8, months_back: 11 } };
  const series = { load: { schedule: [{ dates: "06-05", value: 100 }, { value: 10 }] } };
  expect(await cost(YEAR, "load", { demand_charges: { summer } }, { series })).toBe(100 + 800 + 800);
});

test("a yearly minimum on two years from the middle of a month shares that month's fee between them", async () => {
  const buy = { fee: { per_month: 100 }, minimum: { per_year: 1200 } };
  expect(await cost({ start: "2025-04-16", span: "730d" }, 0, buy)).toBeCloseTo(2400, 4);
});

describe("by the day, a week that stands for a year has 365", () => {
  const week = { start: "2025-02-03", span: "7d", stands_for: "year" };
  test.each([
    [{ tiers: [{ above_kwh: 20, per: "day", extra_per_kwh: 1 }] }, 4 * 365],
    [{ minimum: { per_day: 2 }, fee: { per_day: 0.5 } }, 2 * 365],
    [{ fee: { per_day: { by_month: Array(12).fill(1) } } }, 365],
  ])("%j", async (buy, expected) => expect(await cost(week, 1, buy)).toBeCloseTo(expected, 5));
});

test.each([
  [{ start: "2025-02-01", span: "28d" }, { per_month: 100 }, 100],
  [{ start: "2025-02-01", span: "28d" }, { per_year: 365 }, 28],
  [{ start: "2024-01-01", span: "366d" }, { per_day: 1 }, 366],
])("a fee costs what its bills say: %j %j", async (time, fee, expected) => {
  const folder = await ran(scenarioOf(billed(time, 1, { fee }, { fees: { meter: fee } })), best);
  expect(folder.metric("best", "cost")[0]).toBeCloseTo(2 * expected, 6);
  expect(folder.table("best/bills").reduce((all, { value }) => all + value, 0)).toBeCloseTo(2 * expected, 6);
});

describe("net metering", () => {
  const metered = (load, pv, buy, sell, more) =>
    optimum({
      time: { start: "2025-04-01", step: "10d" },
      finance: FREE_MONEY,
      demands: { d: demand(load) },
      markets: { grid: { carrier: "power", buy, sell: { net_metering: { every: "month" }, ...sell } } },
      renewables: { pv: { carrier: "power", size: 1, yield: pv, curtail: false }, ...more },
    });

  test.each([
    [1, [0, 1, 0], 48 + 280],
    [-0.05, [0, 1, 0], 48 - 14],
    [-0.05, [0, 4, 0], 0],
  ])("puts a tier of %d on the net use", async (extra, pv, expected) => {
    // 720 kWh are bought in April, and 240 or 960 sold.
    const buy = { price: 0.1, max: 10, tiers: [{ above_kwh: 200, extra_per_kwh: extra }] };
    for (const bound of [{}, { max: 9 }])
      expect((await metered([2, 0, 1], pv, buy, { price: 0.1, ...bound })).cost).toBeCloseTo(expected, 6);
  });

  test("takes the lowest-priced sales as the surplus, whatever is offered and not built", async () => {
    const wind = { carrier: "power", size: { max: 9 }, yield: [1, 0, 0], capex: { per_kw: 1e7 }, life: 1 };
    // Of 240 kWh sold at 0.2 and 240 at 0.3, the 360 that are bought let all of the second earn, and half of the first.
    for (const more of [{}, { wind }])
      expect((await metered([1.5, 0, 0], [0, 1, 1], { price: 0.1 }, { price: [0.1, 0.2, 0.3] }, more)).cost).toBe(
        36 - 72 - 24,
      );
  });
});

test("under gross metering all is bought and all sold, none of it is renewable supply, and an outage can use it", async () => {
  const sell = { price: 0.05, gross_metering: true };
  const scenario = scenarioOf({
    demands: { d: { ...demand(20), critical: 0.5 } },
    markets: { grid: { ...supply(0.2), sell, connection: { size: 10 } } },
    renewables: { pv: { carrier: "power", size: 10, yield: 1 } },
    outages: { storm: { without: ["grid"], lasts: "1h" } },
  });
  const folder = await ran(scenario, best);
  expect(["cost", "renewable_share"].flatMap((name) => folder.metric("best", name))).toEqual([3.5, 0]);
});

describe("a published rate", () => {
  const flat = { name: "Flat", energyratestructure: [[{ rate: 0.1 }]] };
  const run = (rate, tariff, more = {}) =>
    ran(
      scenarioOf({
        ...billed(YEAR, 10),
        markets: { grid: { carrier: "power", tariff: { file: "rate.json", ...tariff }, ...more } },
      }),
      best,
      { files: { "rate.json": JSON.stringify(rate) } },
    );

  test.each([
    ["of the plan", undefined],
    ["of a search by factors", { times: { from: 0.1, to: 2 } }],
    ["of a search by values", { values: { from: 0.01, to: 0.5 } }],
  ])("is quoted as billed in a turning point %s", async (_, range) => {
    // PV saves 43,800 kWh a year, and costs 6,570.
    const scenario = scenarioOf({
      ...billed(YEAR, 10),
      finance: { discount_rate: 0, project_life: 10 },
      markets: { grid: { carrier: "power", tariff: { file: "rate.json", times: 2 } } },
      renewables: { pv: { carrier: "power", yield: 0.5, size: 10, capex: { per_kw: 6570 }, life: 10 } },
      variants: { today: { remove: ["pv"] } },
      baseline: "today",
    });
    const stages = {
      ...best,
      ...(range && { turn: { do: "break_even", from: "best", vary: { "markets.grid.buy.price": range } } }),
    };
    const page = { do: "report", from: Object.keys(stages) };
    const folder = await ran(scenario, { ...stages, page }, { files: { "rate.json": JSON.stringify(flat) } });
    expect(folder.read("out/page/report.html")).toMatch(/price is above 0\.15\sper kWh\. The study assumes 0\.2\s/);
  });

  const own = { buy: { fee: { per_month: 100 }, demand_charges: { standby: { per_kw: 10, every: "month" } } } };

  test.each([
    [{}, 4380 + 2400],
    [{ applies_to: ["price", "fee"] }, 4380 + 1800],
  ])("scales only its own charges, or those named: %j", async (more, expected) => {
    expect((await run(flat, { times: 0.5, ...more }, own)).metric("best", "cost")).toEqual([expected]);
  });

  test("is read from a reply that was saved as a string", async () => {
    expect((await run(JSON.stringify({ items: [flat] }))).metric("best", "cost")).toEqual([8760]);
  });

  test("without a price for energy is refused, and the remedy works", async () => {
    const rate = { energyratestructure: [[{ unit: "kWh" }]], fixedmonthlycharge: 30 };
    await expect(run(rate)).rejects.toThrow(/states no price.*ignore: \[energyratestructure\]/);
    expect((await run(rate, { ignore: ["energyratestructure"] })).metric("best", "cost")).toEqual([360]);
  });

  test.each([
    [{ enddate: 1300000000 }, /expired on 2011-03-13/],
    [{ endDate: { $date: "2011-03-13T07:00:00Z" } }, /expired on 2011-03-13/],
    [{ peakkwcapacitymax: 10, demandunits: "hp" }, /up to 7.46 kW, but the site buys up to 10 kW/],
    [{ peakkwhusagemin: 9000 }, /from 9,000 kWh a month, but the site buys up to 7,440/],
  ])("says whom it is not for: %j", async (fields, note) => {
    expect((await run({ ...flat, ...fields })).notes("best").join("\n")).toMatch(note);
  });

  test("says nothing where it fits", async () => {
    const notes = (await run({ ...flat, enddate: 4e9, peakkwcapacitymin: 5, peakkwcapacitymax: 10 })).notes("best");
    expect(notes).toEqual([expect.stringMatching(/is the rate "Flat"/)]);
  });
});

test("the audit refuses a bill that the solver overstated, even within a gap", async () => {
  const { costed } = await optimum(billed(YEAR, 10, { demand_charges: { peak: { per_kw: 1, every: "year" } } }));
  const claims = (bound) => ({
    totals: costed.totals,
    claimed: { cost: 12 },
    limits: [],
    gap: 0.1,
    floor: { on: { cost: 1 }, bound },
  });
  expect(() => audit(costed.system, costed.plan, claims(10))).not.toThrow();
  expect(() => audit(costed.system, costed.plan, claims(11))).toThrow(/The bill breaks the solver's bound/);
});

test("a discount that every month reaches is proved without a search of each month's choice", async () => {
  const buy = { price: 0.2, max: 400, tiers: [{ above_kwh: 1000, extra_per_kwh: -0.05 }] };
  const scenario = scenarioOf({
    time: { start: "2025-01-01", step: "1d", span: "365d" },
    finance: { discount_rate: 0, years: 3 },
    demands: { d: { carrier: "power", load: 10 } },
    markets: { grid: { carrier: "power", buy, sell: { price: 0.03, max: 400 } } },
  });
  const folder = await ran(scenario, {
    best: { do: "optimise", from: "model", gap: 0, node_limit: 500, dispatch: false },
  });
  expect(folder.table("best/points")[0].status).toBe("optimal");
  expect(folder.metric("best", "cost")[0]).toBeCloseTo(3 * (87600 * 0.15 + 12 * 1000 * 0.05), 4);
});

test("net metering nets the hours of one price before it takes the surplus from them", async () => {
  // At 0.10, 12 kWh are bought and 18 sold. At 0.30, 30 are sold. Of the surplus of 36, 6 are at 0.10: nothing is left to pay.
  const scenario = scenarioOf({
    time: { start: "2025-01-01", step: "6h", span: "1d" },
    series: { rate: { values: [0.1, 0.1, 0.3, 0.3] }, sun: { values: [0, 5, 7, 2] } },
    demands: { d: { carrier: "power", load: 2 } },
    markets: {
      grid: { carrier: "power", buy: { price: "rate" }, sell: { price: "rate", net_metering: { every: "month" } } },
    },
    renewables: { pv: { carrier: "power", size: 1, yield: "sun", curtail: false } },
  });
  expect((await ran(scenario, { best: { do: "optimise", from: "model" } })).metric("best", "cost")[0]).toBeCloseTo(
    0,
    6,
  );
});
