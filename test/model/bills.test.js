import { expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

/** January and February: 10 kW, but 30 kW on Wednesday 15 January and 20 kW on Saturday 15 February. */
const load = Array.from({ length: 59 }, (_, day) => ({ 14: 30, 45: 20 })[day] ?? 10);
const site = (buy, more) => ({
  time: { start: "2025-01-01", step: "1d" },
  finance: FREE_MONEY,
  demands: { d: demand(load) },
  markets: { grid: supply(0, "power", buy) },
  ...more,
});
const cost = async (...args) => (await optimum(site(...args))).cost;
const monthly = { peak: { per_kw: 2, every: "month" } };

test("a demand charge is on each month's peak, within its window", async () => {
  expect(await cost({ demand_charges: monthly })).toBe(2 * (30 + 20));
  expect(await cost({ demand_charges: { peak: { ...monthly.peak, weekdays: "mon-fri" } } })).toBe(2 * (30 + 10));
});

test("a yearly peak is charged for the share of the year", async () => {
  expect(await cost({ demand_charges: { peak: { per_kw: 365, every: "year" } } })).toBe(30 * 59);
});

test("a store shaves the peaks", async () => {
  expect(await cost({ demand_charges: monthly }, { stores: { battery: { carrier: "power", size: 5 * 24 } } })).toBe(
    2 * (25 + 15),
  );
});

test("tiers go by each month's use", async () => {
  // January takes 7,920 kWh, and February 6,960.
  expect(
    await cost({
      price: 1,
      tiers: [
        { above_kwh: 6000, extra_per_kwh: 1 },
        { above_kwh: 7000, extra_per_kwh: 3 },
      ],
    }),
  ).toBe(14880 + 1000 + 3 * 920 + 960);
});

test("a cheaper tier is earned only above its threshold", async () => {
  expect(await cost({ price: 1, max: 99, tiers: [{ above_kwh: 7000, extra_per_kwh: -0.5 }] })).toBe(14880 - 460);
});

test("a connection's size is chosen and paid for, and limits both ways", async () => {
  const grid = {
    carrier: "power",
    connection: { size: { max: 99 }, ...hourly({ per_kw: 1 }) },
    buy: { price: 0 },
    sell: { price: 0 },
  };
  const best = await optimum({ finance: FREE_MONEY, demands: { d: demand([4, -7]) }, markets: { grid } });
  expect([best.size("grid"), best.cost]).toEqual([7, 14]);
});

const panel = (more, finance) => ({
  time: { stands_for: "year" },
  finance: { discount_rate: 0, ...finance },
  renewables: { pv: { carrier: "power", yield: 0, size: 2, capex: { per_kw: 100 }, life: 10, ...more } },
});

test("a grant lowers the first purchase only, and a replacement has its own price", async () => {
  expect((await optimum(panel({ grant: { share: 0.3 } }, { project_life: 10 }))).cost).toBe(14);
  expect((await optimum(panel({ grant: { share: 0.3 } }, { project_life: 20 }))).cost).toBe((140 + 200) / 20);
  expect((await optimum(panel({ replacement: { per_kw: 50 } }, { project_life: 20 }))).cost).toBe((200 + 100) / 20);
});

test("an ancillary is priced by its equipment's size, over its own life", async () => {
  expect(
    (await optimum({ ...panel(), ancillaries: { controller: { of: "pv", capex: { per_kw: 30 }, life: 5 } } })).cost,
  ).toBe(20 + 12);
});

test("on typical days a month is billed on the days that stand for it, and verify gives the exact bill", async () => {
  const stages = {
    days: { do: "cluster", from: "data", days: 1 },
    model: { do: "build", from: "days" },
    best: { do: "optimise", from: "model" },
    all: { do: "verify", from: "best" },
  };
  const { table } = await ran(
    scenarioOf(site({ price: 1, demand_charges: monthly }, { fees: { standing: { per_day: 1 } } })),
    stages,
  );
  expect(table("best/breakdown", { part: "demand_charge_peak" })[0].value).toBeCloseTo(2 * (30 + 590 / 58));
  expect(table("all/bills").map(({ month, part, value }) => `${month} ${part} ${value}`)).toEqual([
    "2025-01 purchase 7920",
    "2025-01 fee 31",
    "2025-01 demand_charge_peak 60",
    "2025-02 purchase 6960",
    "2025-02 fee 28",
    "2025-02 demand_charge_peak 40",
  ]);
});

test.each([
  ["a window inside a step", { step: "4h", span: "31d" }, 10, { every: "month", hours: "17-19" }, 100],
  [
    "daily steps that start in summer time",
    { start: "2025-07-01", step: "1d", span: "365d", zone: "Europe/Berlin" },
    "december",
    { every: "month" },
    2100,
  ],
  [
    "each year of two",
    { step: "1d", span: "730d" },
    [...Array(365).fill(100), ...Array(365).fill(10)],
    { every: "year" },
    1100,
  ],
  [
    "a week of February that stands for a year",
    { start: "2025-02-03", span: "7d", stands_for: "year" },
    10,
    { every: "month" },
    1200,
  ],
])("a demand charge is right on %s", async (_, time, load, charge, cost) => {
  const december = Array.from({ length: 365 }, (_, day) => (day >= 153 && day < 184 ? 100 : 10));
  const grid = supply(0, "power", { demand_charges: { peak: { per_kw: 10, ...charge } } });
  const site = {
    time: { start: "2025-01-01", ...time },
    demands: { d: demand(load === "december" ? december : load) },
    markets: { grid },
  };
  expect((await optimum(site)).cost).toBe(cost);
});

test("a grant needs the project's life, since it pays for the first purchase only", async () => {
  await expect(optimum(panel({ grant: { share: 0.3 } }))).rejects.toThrow("needs finance.project_life");
});
