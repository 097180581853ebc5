import { describe, expect, test } from "vitest";
import { dayPoints } from "../../src/days/cluster.js";
import { DayGrid } from "../../src/days/days.js";
import { ward } from "../../src/days/ward.js";
import { demand, FREE_MONEY, hourly, scenarioOf, supply } from "../support/model.js";
import { ran, readCsv, shared, testWithShared } from "../support/study.js";

const onDays = (cluster, more) => ({
  days: { do: "cluster", from: "data", peaks: false, ...cluster },
  model: { do: "build", from: "days" },
  best: { do: "optimise", from: "model" },
  ...more,
});
const figure = (folder, stage, metric) => folder.metric(stage, metric)[0];

describe("verify", () => {
  const site = (more) =>
    scenarioOf({
      time: { step: "12h" },
      finance: FREE_MONEY,
      impacts: { co2: { unit: "kg" } },
      demands: { d: demand([2, 2, 2, 2, 2, 8], "heat") },
      markets: { gas: supply(1, "gas") },
      converters: { boiler: { input: "gas", outputs: { heat: 1 }, size: { max: 99 }, ...hourly({ per_kw: 1 }) } },
      ...more,
    });

  test("a design from a mean day falls short, and the hours are named", async () => {
    const folder = await ran(site(), onDays({ days: 1 }, { all: { do: "verify", from: "best" } }));
    expect(folder.table("all/unmet")).toMatchObject([{ time: "2025-01-08T12:00:00+00:00", carrier: "heat", kw: 4 }]);
    expect([
      folder.table("all/points")[0].status,
      figure(folder, "all", "unmet_energy"),
      figure(folder, "all", "unmet_hours"),
    ]).toEqual(["violates_limits", 48, 12]);
    expect(folder.table("all/comparison", { metric: "cost" })).toMatchObject([
      { estimate: 4 * 72 + 216, value: 4 * 72 + 168 },
    ]);
  });

  test("refining adds the failing day, sizes again, and says why it stopped", async () => {
    const folder = await ran(site(), onDays({ days: 1 }, { all: { do: "verify", from: "best", refine: true } }));
    expect([folder.table("all/sizes")[0].size, figure(folder, "all", "unmet_energy")]).toEqual([8, 0]);
    expect(folder.read("out/all/notes.csv")).toMatch(/added: 2025-01-08[\s\S]*no day fails/);
  });

  test("refining stops when no new day appears", async () => {
    const folder = await ran(
      site(),
      onDays({ days: 1, steps: [0] }, { all: { do: "verify", from: "best", refine: true } }),
    );
    expect(folder.read("out/all/notes.csv")).toContain("no new day appears");
  });

  test("a limit that the full data breaks is marked", async () => {
    const scenario = site({
      converters: {},
      markets: { steam: supply(1, "heat", { impacts: { co2: [1, 1, 1, 1, 1, 4] } }) },
    });
    const folder = await ran(
      scenario,
      onDays(
        { days: 1 },
        { best: { do: "optimise", from: "model", limits: { co2: 400 } }, all: { do: "verify", from: "best" } },
      ),
    );
    expect([folder.table("all/points")[0].status, folder.table("all/notes", { point: 1 })[0].note]).toEqual([
      "violates_limits",
      "On all the data, co2 is 504, above its limit of 400.",
    ]);
  });

  test("with on/off rules it runs in windows, whose seams keep the rules", async () => {
    const load = Array.from({ length: 24 * 18 }, (_, hour) => (hour % 7 < 2 ? 10 : 0));
    const scenario = scenarioOf({
      carriers: { power: { dump: true } },
      demands: { d: demand(load) },
      markets: { grid: supply(9), fuel: supply(1, "fuel") },
      converters: { engine: { input: "fuel", outputs: { power: 1 }, size: 10, min_load: 0.5, min_up: "4h" } },
      stores: { battery: { carrier: "power", size: 2 } },
    });
    const folder = await ran(scenario, onDays({ days: 2 }, { all: { do: "verify", from: "best", gap: 0 } }));
    // Each of the 62 bursts needs a run of four hours at 5 kW or more: 20 kWh for the burst, less 2 stored, and 10 more.
    expect(folder.table("all/points")[0].status).toBe("best_found");
    expect(Math.abs(figure(folder, "all", "cost") - 62 * 28)).toBeLessThanOrEqual(4);
  });
});

test.each([0, 0.002])(
  "a store that carries over shifts energy between typical days as the full data does, with a loss of %d",
  async (loss) => {
    const days = (first, second) => [...Array(6).fill(first), ...Array(6).fill(second)];
    const scenario = (carry_over) =>
      scenarioOf({
        time: { step: "12h" },
        finance: FREE_MONEY,
        demands: { d: demand(days(0, 1)) },
        markets: { grid: supply(days(1, 9), "power", { max: 1 }) },
        stores: { pit: { carrier: "power", size: { max: 999 }, loss, carry_over, ...hourly({ per_kwh: 0.001 }) } },
      });
    const cost = async (carry, stages) => figure(await ran(scenario(carry), stages), "best", "cost");
    const whole = await cost(false, { best: { do: "optimise", from: "model" } });
    expect(await cost(false, onDays({ days: 2 }))).toBe(72 * 9);
    expect((await cost(true, onDays({ days: 2 }))) / whole).toBeCloseTo(1, loss ? 0.8 : 9);
  },
);

describe("against tsam", () => {
  const NAMES = ["GHI", "T", "Wind", "Load"];
  const reference = (name) => readCsv(shared("reference/tsam-typical-days", `${name}.csv`));
  const clustered = (represent) => {
    const rows = reference("testdata");
    const series = Object.fromEntries(NAMES.map((name) => [name, { values: rows.map((row) => row[name]) }]));
    return ran(
      { time: { start: "2010-01-01", step: "1h" }, series },
      { days: { do: "cluster", from: "data", method: "ward", days: 8, represent } },
    );
  };
  const expectedError = (method, name) =>
    reference("accuracy").find((row) => row.method === method && row.column === name).rmse;

  testWithShared("Ward gives its clusters and its errors", async () => {
    const { table } = await clustered("mean");
    const sorted = (weights) => weights.sort((a, b) => a - b);
    expect(sorted(table("days/days").map(({ weight }) => weight))).toEqual(
      sorted(
        reference("weights")
          .filter(({ method }) => method === "hierarchical_mean")
          .map(({ days }) => days),
      ),
    );
    for (const { series, scaled_rmse } of table("days/errors"))
      expect(scaled_rmse).toBeCloseTo(expectedError("hierarchical_mean", series), 9);
  });

  testWithShared("real days give its errors within 1 %, and keep the totals", async () => {
    const { table } = await clustered("real_day");
    for (const { series, scaled_rmse } of table("days/errors")) {
      expect(Math.abs(scaled_rmse / expectedError("hierarchical_medoid", series) - 1)).toBeLessThan(0.01);
      const total = table("days/profiles", { series }).reduce((all, { weight, value }) => all + weight * value, 0);
      expect(total / 8760).toBeCloseTo(table("data/summary", { series })[0].mean, 6);
    }
  });
});

test("Ward leaves no two clusters alike", () => {
  const grid = new DayGrid({ start: 0, step: 86_400_000, count: 4, zone: "UTC" });
  expect(ward(dayPoints(grid, [Float64Array.of(1, 5, 1, 5)]), 3)).toEqual([0, 1, 0, 1]);
});

test("calendar day types divide the year and the week, in steps of unequal length", async () => {
  const scenario = scenarioOf({
    time: { start: "2014-01-01", span: "365d" },
    series: { load: { schedule: [{ hours: "0-6", value: 4 }, { value: 0 }] } },
    demands: { d: demand("load") },
    markets: { grid: supply(1) },
  });
  const types = async (cluster) => ran(scenario, onDays({ method: "calendar", ...cluster }));
  const fine = (await types({ year: "four_weeks", week: "weekday_saturday_sunday" })).table("days/days");
  expect([fine.length, fine[0]]).toMatchObject([39, { day: "weeks 1-4 weekday", weight: 20 }]);
  const seasons = await types({ year: { winter: "nov-feb", summer: "mar-oct" }, steps: [0, 8] });
  expect(seasons.table("days/profiles").map(({ day, hours, weight, value }) => [day, hours, weight, value])).toEqual([
    ["winter", 8, 120, 3],
    ["winter", 16, 120, 0],
    ["summer", 8, 245, 3],
    ["summer", 16, 245, 0],
  ]);
  expect(figure(seasons, "best", "cost")).toBe(24 * 365);
});

test("a month's bill is the real one, even where the month stands for a year", async () => {
  const grid = supply(0.1, "power", {
    demand_charges: { peak: { per_kw: 15, every: "month" } },
    tiers: [{ above_kwh: 720, extra_per_kwh: 1 }],
  });
  const scenario = scenarioOf({
    time: { start: "2025-02-01", span: "28d", stands_for: "year" },
    demands: { d: demand(10) },
    markets: { grid },
    fees: { meter: { per_day: 3, per_month: 100 } },
  });
  const { table } = await ran(scenario, {
    best: { do: "optimise", from: "model" },
    checked: { do: "verify", from: "best" },
  });
  expect(Object.fromEntries(table("checked/bills").map(({ part, value }) => [part, value]))).toEqual({
    purchase: 672,
    fee: 184,
    demand_charge_peak: 150,
    tiers: 6000,
  });
});
