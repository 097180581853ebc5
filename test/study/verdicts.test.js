// What is said of a result rests only on what was worked out.
import { describe, expect, test } from "vitest";
import { withSchedulesExchanged } from "../../src/study/compare/rescheduling.js";
import { rowsOfPoint } from "../../src/tables/point-rows.js";
import { caseOf, demand, FREE_MONEY, optimum, scenarioOf, supply } from "../support/model.js";
import { ran, study } from "../support/study.js";

const DAY = { start: "2025-01-01", step: "1d", span: "1d", stands_for: "year" };
const site = (more) => ({
  currency: "EUR",
  time: DAY,
  finance: { ...FREE_MONEY, project_life: 10 },
  demands: { d: demand(10) },
  markets: { grid: supply(0.2) },
  ...more,
});
const pv = { carrier: "power", size: 10, yield: 0.5, capex: { per_kw: 8000 }, life: 10 };
const best = (more) => ({ do: "optimise", from: "model", gap: 0, ...more });
const pageOf = async (sections, stage, variants) => {
  const folder = await ran(
    scenarioOf(sections),
    { best: best(stage), paper: { do: "report", from: "best" } },
    { variants },
  );
  return folder
    .read("out/paper/report.html")
    .replace(/<[^>]+>/g, " ")
    .replace(/\s+/g, " ");
};

describe("the gaps", () => {
  // The PV saves 8,760 a year and costs 8,000, so its NPV is 7,600.
  const rowsWith = async (costGap, baselineGap) => {
    const [design, before] = await Promise.all([site({ renewables: { pv } }), site()].map((each) => optimum(each)));
    const baseline = { variant: "today", costed: before.costed, costGap: baselineGap, warnings: [] };
    const { rows, warnings } = rowsOfPoint(
      { number: 1, status: "optimal", costGap, costed: design.costed, baseline, warnings: [] },
      {},
    );
    return {
      range: rows.metrics.filter(([name]) => name.startsWith("npv_")).map(([, value]) => Math.round(value)),
      warnings,
    };
  };

  test("give an NPV a range, and leave it too close to call where that spans zero", async () => {
    expect(await rowsWith(0, 0)).toEqual({ range: [], warnings: [] });
    expect(await rowsWith(900, 100)).toEqual({ range: [6600, 16_600], warnings: [] });
    expect(await rowsWith(100, 900)).toEqual({
      range: [-1400, 8600],
      warnings: [expect.stringMatching(/too close to call/)],
    });
  });

  test("do not let a better schedule pass for a saving, or a worse one for a loss", async () => {
    const sections = {
      demands: { d: demand([10, 10]) },
      markets: { grid: supply([1, 3]), main: supply(1, "gas") },
      converters: { engine: { input: "gas", outputs: { power: 0.5 }, size: 10, min_load: 1 } },
    };
    const subject = caseOf(sections);
    const solve = (minimise) => subject.solve({ minimise: [minimise], limits: [] });
    const good = await solve({ cost: 1 });
    const bad = { ...(await solve({ cost: -1 })), request: good.request, status: "best_found", bound: 30, gap: 0.4 };
    const costsAfter = async (point, solution) => {
      const answer = { points: [point], requests: [{ point, settings: [] }] };
      const after = await withSchedulesExchanged({ subject, answer, baseline: { subject, solution, notes: [] } });
      return [after.answer.requests[0].point, after.baseline.solution].map(({ totals, status }) => [
        totals.cost,
        status,
      ]);
    };
    expect(bad.totals.cost).toBe(50);
    for (const pair of [
      [good, bad],
      [bad, good],
    ])
      expect(await costsAfter(...pair)).toEqual([
        [30, "optimal"],
        [30, "optimal"],
      ]);
  });

  test("leave the terminal and the report with nothing to recommend", async () => {
    const steps = Array.from({ length: 240 }, (_, step) => step);
    const scenario = scenarioOf({
      ...site({ time: { stands_for: "year" } }),
      demands: { d: demand(steps.map((step) => 6 + 5 * Math.sin(step / 3))) },
      markets: { grid: supply(steps.map((step) => 0.25 + 0.1 * Math.sin(step / 2))), main: supply(0.1, "gas") },
      converters: {
        engine: {
          input: "gas",
          outputs: { power: 0.5 },
          size: 10,
          min_load: 0.5,
          min_up: "5h",
          opex: { per_start: 1 },
        },
      },
      stores: { tank: { carrier: "power", size: 5, charge: { efficiency: 0.9 } } },
      renewables: { pv: { ...pv, size: 0.001 } },
      variants: { today: { remove: ["pv"] } },
      baseline: "today",
    });
    const folder = await ran(scenario, {
      best: best({ gap: 0.1 }),
      real: { do: "verify", from: "best", gap: 0.05 },
      paper: { do: "report", from: ["best", "real"] },
    });
    expect(folder.result.stages[2].summary.join("\n")).toMatch(/npv_least -.*too close to call\nthe design studied/);
    expect(folder.read("out/paper/report.html")).toMatch(/too close to call, so nothing is recommended/);
    expect(folder.read("out/paper/report.html")).not.toMatch(/Recommended|Payback<|pays while/);
  });
});

describe("the report", () => {
  const offered = (more) =>
    site({
      renewables: { pv: { ...pv, size: { min: 5, max: 10, optional: true }, ...more } },
      variants: { today: { remove: ["pv"] } },
      baseline: "today",
    });

  test("blames the prices only where nothing else keeps an option out", async () => {
    expect(await pageOf(offered({ capex: { per_kw: 9000 } }))).toMatch(/At these prices, PV does not pay/);
    const rule = { constraints: { roof: { sum: { "pv.size": 1 }, at_most: 4 } } };
    for (const page of [
      await pageOf(offered(), { limits: { capital: 4000 } }),
      await pageOf({ ...offered(), ...rule }),
    ])
      expect(page).toMatch(/aims and limits, PV was not chosen/);
    expect(await pageOf(offered({ size: 0 }))).not.toMatch(/does not pay/);
  });

  test("calls the scenario without changes today, where that is the baseline", async () => {
    const sections = site({ variants: { solar: { add: { "renewables.pv": pv } } }, baseline: "base" });
    expect(await pageOf(sections, {}, ["solar"])).toMatch(/for “Today”/);
  });

  test("gives no break-even of a design that is its baseline", async () => {
    const vary = { "renewables.pv.capex.per_kw": { values: { from: 1000, to: 12_000 } } };
    const folder = await ran(scenarioOf(offered({ capex: { per_kw: 9000 } })), {
      best: best(),
      edge: { do: "break_even", from: "best", vary },
      paper: { do: "report", from: ["best", "edge"] },
    });
    expect(folder.table("edge/break_even")[0].note).toMatch(/costs the same as its baseline/);
    expect(folder.read("out/paper/report.html")).not.toMatch(/anywhere from/);
  });

  test("scales only what is bought for the most that the investment may be, and rounds that down", async () => {
    const sections = site({
      finance: { ...FREE_MONEY, project_life: 10, residual: "none" },
      demands: { d: demand(10, "heat") },
      markets: { grid: supply(0.18), main: supply(0.05, "gas") },
      converters: {
        boiler: { input: "gas", outputs: { heat: 1 }, size: 10, capex: { per_kw: 800 }, life: 20, age: 18 },
        pump: { input: "power", outputs: { heat: 4 }, size: 10, capex: { per_kw: 1000 }, life: 10 },
      },
      variants: { today: { remove: ["pump"] }, electric: { remove: ["boiler"] } },
      baseline: "today",
    });
    expect(await pageOf(sections, {}, ["electric"])).toMatch(/pays while the investment is below 12,300/);
  });
});

test("a store's power alone is no store", async () => {
  const battery = { carrier: "power", size: { max: 120 }, capex: { per_kwh: 1000 }, life: 10, power: { size: 10 } };
  const scenario = scenarioOf(
    site({ time: { ...DAY, step: "12h" }, markets: { grid: supply([0.1, 0.3]) }, stores: { battery } }),
  );
  const vary = { "stores.battery.capex.per_kwh": { values: { from: 200, to: 1500 } } };
  const folder = await ran(scenario, {
    best: best(),
    edge: { do: "break_even", from: "best", component: "battery", vary },
    paper: { do: "report", from: "best" },
  });
  expect(folder.table("edge/break_even")[0].value).toBeCloseTo(730, 0);
  expect(folder.result.stages[2].summary.join()).not.toMatch(/battery/);
  expect(folder.read("out/paper/report.html")).toMatch(/battery does not pay/);
});

test("verify serves the demand before it keeps a rule", async () => {
  const scenario = scenarioOf({
    time: { start: "2025-01-01", step: "1d" },
    finance: FREE_MONEY,
    demands: { d: demand(10) },
    markets: { grid: supply(0.1) },
    renewables: { pv: { carrier: "power", size: { max: 100 }, yield: [1, 0], capex: { per_kw: 3650 }, life: 1 } },
    constraints: { own: { sum: { "grid.out": 1, "d.in": -0.2 }, at_most: 0 } },
  });
  const folder = await ran(scenario, {
    days: { do: "cluster", from: "data", days: 1, peaks: false },
    model: { do: "build", from: "days" },
    best: best(),
    real: { do: "verify", from: "best" },
  });
  expect(["unmet_energy", "cost"].flatMap((name) => folder.metric("real", name))).toEqual([0, 344]);
  expect(folder.notes("real").join()).toMatch(/cannot keep the rule constraints\.own/);
});

test("a renewable share that ambient heat keeps out of reach says so, and nothing else", async () => {
  const scenario = scenarioOf({
    demands: { d: demand(100), w: demand(100, "heat") },
    renewables: { pv: { carrier: "power", size: 125, yield: 1 } },
    converters: { pump: { input: "power", outputs: { heat: 4 }, size: 100 } },
  });
  const { stages } = await study(scenario, { best: best({ limits: { renewable_share: 0.8 } }) }).run();
  expect(stages[2].reason).toMatch(
    /0\.625\. The ambient heat that a heat pump \(pump\) takes up does not count as renewable\.$/,
  );
});
