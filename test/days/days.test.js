import { expect, test } from "vitest";
import { dayPoints } from "../../src/days/cluster.js";
import { DayGrid } from "../../src/days/days.js";
import { kMeans } from "../../src/days/kmeans.js";
import { demand, scenarioOf, supply } from "../support/model.js";
import { ran, readCsv, shared, testWithShared } from "../support/study.js";

const clustered = (load, cluster, time = { step: "12h" }) =>
  ran(scenarioOf({ time, demands: { d: demand(load) }, markets: { grid: supply(1) } }), {
    days: { do: "cluster", from: "data", ...cluster },
    model: { do: "build", from: "days" },
    best: { do: "optimise", from: "model" },
  });
const weights = ({ table }) => table("days/days").map(({ weight }) => weight);

testWithShared("k-means comes within 1 % of tsam's squared error", () => {
  const rows = readCsv(shared("reference/tsam-typical-days/testdata.csv"));
  const grid = new DayGrid({ start: 0, step: 3_600_000, count: rows.length, zone: "UTC" });
  const points = dayPoints(
    grid,
    ["GHI", "T", "Wind", "Load"].map((name) => Float64Array.from(rows, (row) => row[name])),
  );
  for (const seed of [1, 2, 3]) expect(kMeans(points, 8, seed, 30).squaredError).toBeLessThanOrEqual(308.6);
});

test("like days are merged into their mean, and the error is reported", async () => {
  const folder = await clustered([1, 2, 3, 2, 20, 30], { days: 2, peaks: false });
  expect(weights(folder)).toEqual([2, 1]);
  expect(folder.table("days/profiles").map(({ value }) => value)).toEqual([2, 2, 20, 30]);
  expect(folder.table("days/errors")[0].rmse).toBeCloseTo(Math.sqrt(2 / 6));
});

test("the peak day is added as it is, and totals are kept", async () => {
  const folder = await clustered([1, 2, 3, 2, 2, 9], { days: 1 });
  expect(folder.table("days/profiles", { day: "2025-01-08" }).map(({ value }) => value)).toEqual([2, 9]);
  expect([weights(folder), folder.metric("best", "cost")]).toEqual([[2, 1], [12 * 19]]);
});

test("fewer distinct days than asked for is fine", async () => {
  expect(weights(await clustered([1, 2, 1, 2, 1, 2, 5, 5], { days: 12, peaks: false }))).toEqual([3, 1]);
});

test.each([
  ["2025-03-29", 71],
  ["2025-10-25", 73],
  ["2025-06-01T05:00", 60],
])("totals are kept over days that are not 24 hours long, from %s", async (start, hours) => {
  const load = Array.from({ length: hours }, (_, hour) => 1 + ((hour * 7) % 11));
  const folder = await clustered(load, { days: 1, peaks: false }, { start, zone: "Europe/Berlin" });
  expect(weights(folder)[0]).toBeCloseTo(hours / 24);
  expect(folder.metric("best", "cost")[0]).toBeCloseTo(
    load.reduce((a, b) => a + b),
    6,
  );
});
