// Fronts over capital and the renewable share, sweeps over a limit, and searches under a budget.
import { expect, test } from "vitest";
import { demand, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

/** Each kW of PV gives a tenth of the load, costs `price` / 10 a year, and saves 876. */
const site = (price, pv = { size: { max: 10 } }) =>
  scenarioOf({
    time: { step: "1d", span: "1d", stands_for: "year" },
    finance: { discount_rate: 0, project_life: 10 },
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand(10) },
    markets: { grid: supply(0.1, "power", { impacts: { co2: 1 } }) },
    renewables: { pv: { carrier: "power", yield: 1, capex: { per_kw: price }, life: 10, ...pv } },
  });
const sizesIn = ({ table }, stage) => table(`${stage}/sizes`).map(({ size }) => Number(size.toFixed(4)));
const front = (other) => ({ do: "pareto", from: "model", objectives: ["cost", other], points: 3 });

test("a front over capital, whose designs can be kept and verified", async () => {
  const folder = await ran(site(1000), {
    front: front("capital"),
    all: { do: "verify", from: "front" },
    kept: { do: "sensitivity", from: "front", design: "kept", vary: { "markets.grid.buy.price": { times: [2] } } },
  });
  expect(["front", "all", "kept"].map((stage) => sizesIn(folder, stage))).toEqual(Array(3).fill([10, 5, 0]));
  expect(folder.metric("kept", "cost").map(Math.round)).toEqual([1000, 9260, 17_520]);
});

test("a front over the renewable share, a choice from it, and what is nearly as good", async () => {
  const folder = await ran(site(10_000), {
    front: front("renewable_share"),
    pick: { do: "choose", from: "front", method: "topsis", importance: { cost: 1, renewable_share: 0 } },
    leeway: { do: "alternatives", from: "pick", within: 124 / 8760 },
    report: { do: "report", from: "front" },
  });
  expect(folder.table("front/settings").map(({ value }) => value)).toEqual([0, 0.5, 1]);
  expect([sizesIn(folder, "front"), sizesIn(folder, "pick")]).toEqual([[0, 5, 10], [0]]);
  expect(folder.table("leeway/ranges")[0].greatest).toBeCloseTo(1);
  expect(folder.read("out/report/report.html")).toContain("What it takes to raise renewable share further");
});

test("what is nearly as good as a compromise keeps its other objectives", async () => {
  const { table } = await ran(site(10_000), {
    front: front("co2"),
    pick: { do: "choose", from: "front", importance: { co2: 1 } },
    leeway: { do: "alternatives", from: "pick", within: 0.5 },
  });
  expect(table("leeway/ranges")[0].least).toBeCloseTo(10);
});

test("a sweep over a limit", async () => {
  const sweep = (vary, more) => ran(site(10_000), { each: { do: "sensitivity", from: "model", vary, ...more } });
  const folder = await sweep({ "limits.co2": { values: [8760, 43_800] } });
  expect(sizesIn(folder, "each")).toEqual([9, 5]);
  expect(folder.table("each/settings", { setting: "limits.co2" }).map(({ value }) => value)).toEqual([8760, 43_800]);
  const yearly = await sweep(
    { "yearly_limits.co2.2025": { values: [17_520] } },
    { yearly_limits: { co2: { 2025: 0 } } },
  );
  expect(sizesIn(yearly, "each")).toEqual([8]);
  await expect(sweep({ "limits.co3": { values: [1] } })).rejects.toThrow(/Did you mean "co2"/);
  await expect(sweep({ "limits.co2": { values: [1] } }, { design: "kept" })).rejects.toThrow(/design: chosen/);
});

test("a search for the least life-cycle cost under a budget", async () => {
  const search = { do: "search", from: "model", follow: "electricity", electricity: "power", method: "exhaustive" };
  const folder = await ran(site(1000, { size: 1, units: { max: 10 } }), {
    best: { ...search, objective: "life_cycle_cost", limits: { capital: 4500 } },
  });
  expect([sizesIn(folder, "best"), folder.metric("best", "life_cycle_cost")]).toEqual([[4], [4000 + 52_560]]);
});

test("a limit on the renewable share goes by the demand that a measure leaves, or is refused", async () => {
  const lighting = { cuts: { d: 0.2 }, capex: { fixed: 100 }, life: 10 };
  const best = { best: { do: "optimise", from: "model", limits: { renewable_share: 0.9 } } };
  const withMeasure = (more) => ({ ...site(10_000), measures: { lighting: { ...lighting, ...more } } });
  const folder = await ran(withMeasure({ required: true }), best);
  expect(folder.table("best/sizes").find(({ component }) => component === "pv").size).toBeCloseTo(0.9 * 8);
  await expect(ran(withMeasure(), best)).rejects.toThrow(/measures.lighting is to be chosen.*required: true/);
});

test("a sweep that keeps a tank cannot change what its volume holds", async () => {
  const tank = { carrier: "power", size_in: "litre", size: 1000, water: { min_temperature: 45, max_temperature: 85 } };
  const stages = (design) => ({
    best: { do: "optimise", from: "model" },
    cooler: {
      do: "sensitivity",
      from: "best",
      design,
      vary: { "stores.tank.water.max_temperature": { values: [65] } },
    },
  });
  const scenario = { ...site(10_000), stores: { tank } };
  await expect(ran(scenario, stages("kept"))).rejects.toThrow(/changes the kWh that the volume of tank holds/);
  const sizes = (await ran(scenario, stages("chosen"))).table("cooler/sizes");
  expect(sizes.findLast(({ component }) => component === "tank").size).toBeCloseTo((4.186 * 1000 * 20) / 3600);
});

test("what a figure leaves out is noted: a lapsed reserve, a credit's past, a replaced plus", async () => {
  const scenario = {
    ...site(1000, { size: 5, age: 4, credit: { per_kwh: 0.01, years: 5 } }),
    markets: { grid: supply({ value: 0.1, plus: 0.05 }) },
    stores: { battery: { carrier: "power", size: 10 } },
    reserves: { spare: { carrier: "power", from: ["battery"], need: { kw: 0.1 } } },
    variants: { today: { remove: ["battery"] } },
    baseline: "today",
  };
  delete scenario.impacts;
  const folder = await ran(scenario, {
    best: { do: "optimise", from: "model" },
    prices: { do: "sensitivity", from: "best", vary: { "markets.grid.buy.price": { values: [0.1] } } },
  });
  const record = folder.read("out/run.json");
  expect(record).toContain("lacks equipment that reserves.spare counts on");
  expect(record).toContain("State only what is left of it");
  expect(record).toContain('replace its \\"plus\\"');
});
