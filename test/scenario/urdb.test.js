import { expect, test } from "vitest";
import { ran } from "../support/study.js";

const hours = (period) =>
  Array.from({ length: 12 }, (_, month) => Array.from({ length: 24 }, (_, hour) => period(month, hour)));
const flat = {
  energyratestructure: [[{ rate: 0.1 }]],
  energyweekdayschedule: hours(() => 0),
  energyweekendschedule: hours(() => 0),
};

/** January 2025 has 23 weekdays, and February 20. The load is 10 kW, but 50 kW in the first hour of the year. */
async function billed(rate, tariff = {}, sell) {
  const scenario = {
    currency: "USD",
    time: { start: "2025-01-01", step: "1h", span: "59d" },
    series: { load: { schedule: [{ dates: "01-01", hours: "0-1", value: 50 }, { value: 10 }] } },
    carriers: { power: {} },
    demands: { site: { carrier: "power", load: "load" } },
    markets: { grid: { carrier: "power", tariff: { file: "rate.json", ...tariff }, sell } },
    renewables: sell && { pv: { carrier: "power", yield: 1, size: 15 } },
  };
  const files = { "rate.json": typeof rate === "string" ? rate : JSON.stringify(rate) };
  const folder = await ran(scenario, { best: { do: "optimise", from: "model", dispatch: false } }, { files });
  const month = (name) =>
    Object.fromEntries(folder.table("best/bills", { month: name }).map(({ part, value }) => [part, value]));
  return { january: month("2025-01"), february: month("2025-02"), notes: folder.notes("best").join("\n") };
}

test("energy has its periods, adjustments and fuel adjustments", async () => {
  const { february } = await billed({
    items: [
      {
        ...flat,
        energyratestructure: [[{ rate: 0.1, adj: 0.02 }], [{ rate: 0.3 }]],
        energyweekdayschedule: hours((month, hour) => Number(month === 1 && hour >= 12 && hour < 18)),
        fueladjustmentsmonthly: [0, 0.01, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
      },
    ],
  });
  expect(february).toEqual({ purchase: 1200 * 0.31 + 5520 * 0.13 });
});

test.each([
  ["kWh", 6000, 720],
  ["kWh daily", 200, 1120],
])("a tier in %s", async (unit, max, above) => {
  const { february } = await billed({ ...flat, energyratestructure: [[{ rate: 0.1, max, unit }, { rate: 0.6 }]] });
  expect(february).toEqual({ purchase: 672, tiers: 0.5 * above });
});

test("flat demand has its seasons, tiers and ratchet", async () => {
  const { january, february } = await billed({
    ...flat,
    flatdemandstructure: [[{ rate: 2, max: 30 }, { rate: 1 }], [{ rate: 4, adj: 1 }]],
    flatdemandmonths: [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1],
    lookbackpercent: 0.6,
    lookbackrange: 11,
  });
  expect([january.demand_charge_flat, february.demand_charge_flat]).toEqual([30 * 2 + 20, 0.6 * 50 * 5]);
});

test("demand by time of use sees only its own hours, and can be per horsepower", async () => {
  const { january } = await billed({
    ...flat,
    demandratestructure: [[{ rate: 1 }], [{ rate: 7.45699872 }]],
    demandrateunit: "hp",
    demandweekdayschedule: hours((_, hour) => Number(hour >= 12)),
    demandweekendschedule: hours(() => 0),
  });
  expect(january.demand_charge_period_1).toBeCloseTo(50 / 0.745699872);
  expect(january.demand_charge_period_2).toBeCloseTo(100);
});

test.each([
  [{ fixedchargefirstmeter: 2, fixedchargeunits: "$/day" }, { fee: 56 }],
  [{ fixedchargefirstmeter: 120, fixedchargeunits: "$/year" }, { fee: expect.closeTo((120 * 59) / 365 / 2, 6) }],
  [
    { fixedmonthlycharge: 9, minmonthlycharge: 700 },
    { fee: 9, minimum: 19 },
  ],
  [{ mincharge: 25, minchargeunits: "$/day" }, { minimum: 28 }],
])("fixed and minimum charges: %j", async (fields, expected) => {
  expect((await billed({ ...flat, ...fields })).february).toEqual({ purchase: 672, ...expected });
});

test("the site's own download gives the same bill as the API's", async () => {
  const { february } = await billed({
    rateName: "General service",
    energyRateStrux: [{ energyRateTiers: [{ rate: 0.1, max: 6000, unit: "kWh" }, { rate: 0.6 }] }],
    energyWeekdaySched: hours(() => 0),
    energyWeekendSched: hours(() => 0),
    flatDemandStrux: [{ flatDemandTiers: [{ rate: 3 }] }],
    flatDemandMonths: Array(12).fill(0),
    fixedChargeFirstMeter: 5,
    fixedChargeUnits: "$/month",
  });
  expect(february).toEqual({ purchase: 672, tiers: 360, demand_charge_flat: 30, fee: 5 });
});

test("times scales what is sold at the rate's own price", async () => {
  expect((await billed(flat, { times: 2 }, { price: "grid_tariff" })).february.sale).toBe(-672);
});

test("times scales every charge", async () => {
  const rate = { ...flat, fixedmonthlycharge: 9, flatdemandstructure: [[{ rate: 3 }]] };
  expect((await billed(rate, { times: 2 })).february).toEqual({ purchase: 1344, demand_charge_flat: 60, fee: 18 });
});

test.each([
  ["coincidentratestructure", { coincidentratestructure: [[{ rate: 5 }]] }],
  ["demandreactivepowercharge", { demandreactivepowercharge: 0.4 }],
  ["demandratchetpercentage", { demandratchetpercentage: Array(12).fill(0.8) }],
  ["flatdemandunit", { flatdemandstructure: [[{ rate: 3 }]], flatdemandunit: "kVA" }],
  ["energyratestructure", { energyratestructure: [[{ rate: 0.1, max: 200, unit: "kWh/kVA" }, { rate: 0.05 }]] }],
])("%s is refused by name, and the remedy works and shows", async (field, fields) => {
  await expect(billed({ ...flat, ...fields })).rejects.toThrow(`ignore: [${field}]`);
  expect((await billed({ ...flat, ...fields }, { ignore: [field] })).notes).toContain(`leaves out ${field}`);
});

test.each([
  ["<html>", /not JSON/],
  [{ items: [flat, flat] }, /holds 2 rates/],
  [{ name: "Only a heading" }, /detail=full/],
  [{ ...flat, energyratestructure: [[{ rate: null }]] }, /null, which is no number/],
  [{ ...flat, flatdemandstructure: [[{ rate: 1 }], [{ rate: 2 }]] }, /"flatdemandmonths" is missing/],
  [{ ...flat, energyweekdayschedule: hours(() => 1) }, /12 rows of 24 periods/],
])("a file that is no whole rate is refused: %#", async (rate, message) => {
  await expect(billed(rate)).rejects.toThrow(message);
});
