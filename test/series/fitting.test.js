import * as fc from "fast-check";
import { expect, test } from "vitest";
import { extent, mean, range, sum } from "../../src/basics/numbers.js";
import { readScenario } from "../../src/scenario/read.js";
import { DataStore } from "../../src/study/data-store.js";
import { folderWith } from "../support/study.js";

const YEAR = { start: "2025-01-01", span: "365d", step: "1h" };
const weather = { latitude: 50, mean_temperature: 10, swing: 9 };
const hourOf = (date) => (Date.parse(date) - Date.UTC(2025, 0)) / 3_600_000;
const monthsOf = (values) =>
  range(12).map((month) =>
    values.subarray(
      hourOf(new Date(Date.UTC(2025, month)).toISOString()),
      hourOf(new Date(Date.UTC(2025, month + 1)).toISOString()),
    ),
  );
const deviationOf = (values) => Math.sqrt(mean(values.map((kw) => kw ** 2)) - mean(values) ** 2);

function fitted(profile, { time = YEAR, files } = {}) {
  const series = { it: { profile: { building: "office", use: "electricity", ...profile } } };
  const folder = folderWith({ ...files, "scenario.yaml": { format: 1, time, weather, series } });
  return new DataStore().dataset(readScenario(folder.path("scenario.yaml")).resolve("base")).series.it;
}

test("any months that hold together come back as they were given, with no value below zero", () => {
  const month = fc.record({ kwh: fc.integer({ min: 500, max: 90_000 }), factor: fc.integer({ min: 5, max: 90 }) });
  const uses = fc.constantFrom("electricity", "space_heating", "hot_water", "cooling");
  fc.assert(
    fc.property(fc.array(month, { minLength: 12, maxLength: 12 }), uses, (months, use) => {
      const [monthly_totals, monthly_peaks] = [
        months.map(({ kwh }) => kwh),
        months.map(({ kwh, factor }) => kwh / 6.72 / factor),
      ];
      const { values, synthetic } = fitted({ use, monthly_totals, monthly_peaks });
      expect(monthsOf(values).map((own) => [sum(own), extent(own).max])).toEqual(
        months.map((_, at) => [expect.closeTo(monthly_totals[at], 4), expect.closeTo(monthly_peaks[at], 3)]),
      );
      expect([extent(values).min >= 0, synthetic]).toEqual([true, true]);
    }),
    { seed: 3, numRuns: 6 },
  );
});

const TOTALS = range(12).map((month) => 7000 + 200 * month);
const PEAKS = range(12).map((month) => 30 + month);

test("a fit keeps the order of a day's hours, and a short span is a part of the year", () => {
  const ranks = (values) => range(24).sort((a, b) => values[48 + a] - values[48 + b]);
  const { values } = fitted({ monthly_totals: TOTALS, monthly_peaks: PEAKS });
  expect(ranks(values)).toEqual(ranks(fitted({ mean: 1 }).values));
  expect(
    fitted({ monthly_totals: TOTALS, monthly_peaks: PEAKS }, { time: { ...YEAR, start: "2025-01-03", span: "1d" } })
      .values,
  ).toEqual(values.subarray(48, 72));
});

test.each([
  [{ mean: 10 }, 1],
  [{ mean: 10 }, 14],
  [{ monthly_totals: TOTALS }, 7],
  [{ monthly_totals: TOTALS, monthly_peaks: PEAKS }, 9],
])("%j takes a deviation of %d", (keys, deviation) => {
  const { values } = fitted({ ...keys, deviation });
  expect([deviationOf(values), sum(values), extent(values).min >= 0]).toEqual([
    expect.closeTo(deviation, 2),
    expect.closeTo(keys.mean ? 87_600 : sum(TOTALS), 4),
    true,
  ]);
});

test("peaks alone scale each month, or go with a total", () => {
  const [alone, both] = [{}, { yearly_total: 150_000 }].map((keys) => fitted({ monthly_peaks: PEAKS, ...keys }).values);
  for (const values of [alone, both])
    expect(monthsOf(values).map((own) => extent(own).max)).toEqual(PEAKS.map((kw) => expect.closeTo(kw, 5)));
  expect(sum(both)).toBeCloseTo(150_000, -1);
});

test.each([
  [
    { monthly_totals: TOTALS, monthly_peaks: PEAKS.with(2, 9) },
    /monthly_peaks.2 .* March. 7,400 kWh in 744 hours are a mean of 9.95 kW, above the peak of 9/,
  ],
  [{ monthly_totals: TOTALS.with(0, 20), monthly_peaks: PEAKS }, /more than all 20 kWh/],
  [{ monthly_totals: TOTALS, deviation: 0.1 }, /can have only 0.\d+ to/],
  [{ monthly_totals: TOTALS, mean: 5 }, /has both "mean" and "monthly_totals"/],
  [{ monthly_totals: TOTALS.slice(1) }, /at least 12 entries/],
])("%j is refused", (keys, message) => {
  expect(() => fitted(keys)).toThrow(message);
});

const dateAfter = (months, days = 0) => new Date(Date.UTC(2025, months, 15 + days)).toISOString().slice(0, 10);
const billsOf = (header, row) => ({ "bills.csv": [header, ...range(12).map(row), "Total,,97200"].join("\n") });
const FROM_BILLS = { bills: { file: "bills.csv" } };

test.each([
  [
    "end on the day before the next",
    billsOf(
      "From,To,Use (kWh),Peak (kW),Cost",
      (at) => `${dateAfter(at)},${dateAfter(at + 1, -1)},${TOTALS[at]},${PEAKS[at]},99`,
    ),
  ],
  [
    "share a day with the next",
    billsOf("Start,End,MWh,Demand", (at) => `${dateAfter(at)},${dateAfter(at + 1)},${TOTALS[at] / 1000},${PEAKS[at]}`),
  ],
  [
    "are in one cell, day first",
    billsOf(
      "Period,kWh,kW",
      (at) =>
        `${[dateAfter(at), dateAfter(at + 1, -1)].map((date) => date.split("-").reverse().join("/")).join(" - ")},${TOTALS[at]},${PEAKS[at]}`,
    ),
  ],
])("bills that %s come back, and the last goes round the year's end", (_, files) => {
  const { values } = fitted(FROM_BILLS, { files });
  const periods = range(11).map((at) => values.subarray(hourOf(dateAfter(at)), hourOf(dateAfter(at + 1))));
  expect(periods.map((own) => [sum(own), extent(own).max])).toEqual(
    range(11).map((at) => [expect.closeTo(TOTALS[at], 5), expect.closeTo(PEAKS[at], 4)]),
  );
  expect([sum(values), extent(values).max]).toEqual([expect.closeTo(sum(TOTALS), 5), expect.closeTo(41, 4)]);
});

test("bills by month are its totals, whatever their year", () => {
  const files = billsOf(
    "Month,kWh",
    (at) => `${"Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ")[at]} 2023,${TOTALS[at]}`,
  );
  expect(monthsOf(fitted(FROM_BILLS, { files }).values).map(sum)).toEqual(TOTALS.map((kwh) => expect.closeTo(kwh, 5)));
});

test.each([
  [
    "a hole",
    (at) => `${dateAfter(at, Number(at === 4) * 5)},${dateAfter(at + 1, -1)},9`,
    /bills.csv:5 .*no bill covers the days from 2025-05-15 to 2025-05-19/,
  ],
  ["half a year", (at) => `${dateAfter(0, 15 * at)},${dateAfter(0, 15 * at + 15)},9`, /185 days short of a year/],
  ["one date each", (at) => `,${dateAfter(at)},9`, /its first and its last day/],
])("bills with %s are refused", (_, row, message) => {
  expect(() => fitted(FROM_BILLS, { files: billsOf("From,To,kWh", row) })).toThrow(message);
});

test("init takes bills, and the results say that the profile is synthetic", () => {
  const folder = folderWith(billsOf("From,To,kWh", (at) => `${dateAfter(at)},${dateAfter(at + 1, -1)},${TOTALS[at]}`));
  expect(folder.cogent("init", "--bills", "bills.csv").stderr).toContain("what kind of building");
  expect(folder.cogent("init", "--bills", "bills.csv", "--building", "hotel").stdout).toContain("97,200 kWh in all");
  expect(folder.cogent("run", "data", "--out", "out").stdout).toMatch(/not measurements: .*power/);
  expect(folder.table("data/summary", { series: "power" })[0].mean).toBeCloseTo(97_200 / 8760, 8);
});
