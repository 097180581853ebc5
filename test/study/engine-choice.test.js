// On/off rules over many steps: the design on relaxations, and the hours in windows.
import { randomLcg } from "d3-random";
import { expect, test } from "vitest";
import { range } from "../../src/basics/numbers.js";
import { caseOf, demand, FREE_MONEY, hourly, optimum, scenarioOf, supply } from "../support/model.js";
import { hardScenario } from "../support/site.js";
import { ran, study } from "../support/study.js";

const DAYS = 10;
const model = (size, perHour) => ({ size, ...hourly({ per_unit: perHour }) });
// By day the load is 100, and by night 30. Each kWh of an engine saves 1.
const site = (steps = 24 * DAYS) => ({
  finance: FREE_MONEY,
  demands: { d: demand(range(steps).map((hour) => (hour % 24 < 12 ? 100 : 30))) },
  markets: { grid: supply(2), main: supply(1, "gas") },
  converters: {
    e: {
      input: "gas",
      outputs: { power: 1 },
      min_load: 0.5,
      min_up: "3h",
      opex: { per_start: 12 },
      buy_at_most: 1,
      models: {
        a: model(20, 10),
        b: model(60, 20),
        c: model(100, 30),
        d: model(150, 50),
        f: model(300, 60),
        g: model(400, 70),
      },
    },
  },
  baseline: "today",
  variants: { today: { remove: ["e"] } },
});
const NONE = DAYS * 12 * 130 * 2;

test("the choice is proven, and the options have the runners-up, the bounds and none", async () => {
  const folder = await ran(scenarioOf(site()), { best: { do: "optimise", from: "model" } });
  // b runs all the time. c is dearer, starts daily, and cannot run at night.
  const costOf = (saved, perHour, starts) => NONE - DAYS * 12 * saved + DAYS * 24 * perHour + 12 * starts;
  expect(folder.table("best/options").map(({ design, status, cost }) => [design, status, Math.round(cost)])).toEqual([
    ["b", "optimal", costOf(90, 20, 1)],
    ["c", "optimal", costOf(100, 30, DAYS)],
    ["a", "optimal", costOf(40, 10, 1)],
    ["none", "optimal", NONE],
    ["d", "ruled_out", costOf(100, 50, DAYS)],
    ["f", "ruled_out", costOf(0, 60, 0)],
    ["g", "ruled_out", costOf(0, 70, 0)],
  ]);
  expect(folder.table("best/operation")).toMatchObject([{ model: "b", running_hours: 24 * DAYS, starts: 1 }]);
});

test.each([
  ["step by step", { min_up: undefined, opex: undefined }],
  ["candidate by candidate", {}],
  ["as one problem", { buy_at_most: 2, models: { a: model(20, 99), b: model(60, 20) } }],
])("a catalogue that is solved %s has its options too", async (_, change) => {
  const { converters, ...rest } = site(24);
  const scenario = scenarioOf({
    ...rest,
    converters: { e: JSON.parse(JSON.stringify({ ...converters.e, ...change })) },
  });
  const options = (await ran(scenario, { best: { do: "optimise", from: "model", gap: 0 } })).table("best/options");
  expect(options[0]).toMatchObject({ rank: 1, design: "b", status: "optimal", capital: 20 * 8760 });
  expect(options.find(({ design }) => design === "none")).toMatchObject({ cost: NONE / DAYS, capital: 0 });
  const costs = options.filter(({ status }) => status === "optimal").map(({ cost }) => cost);
  expect(costs).toEqual(costs.toSorted((a, b) => a - b));
});

test("a choice that could win by less than the gap is not called ruled out", async () => {
  const { converters, ...rest } = site();
  // Held to full load, they run by day alone. Fractions of them could run by night too, since the surplus is dumped.
  const models = Object.fromEntries(range(7).map((index) => [`m${index}`, model(100 + index, 1)]));
  const engines = { e: { ...converters.e, min_load: 1, models } };
  const scenario = scenarioOf({ ...rest, carriers: { power: { dump: true } }, converters: engines });
  const [winner, ...others] = (await ran(scenario, { best: { do: "optimise", from: "model", gap: 0.2 } })).table(
    "best/options",
  );
  const below = others.filter(({ cost }) => cost < winner.cost);
  expect(new Set(below.map(({ status }) => status))).toEqual(new Set(["within_gap"]));
  expect(others[0].capital).toBe(8760);
});

test("a runner-up whose size comes out as nothing pays no fixed cost", async () => {
  const { converters, ...rest } = site(24);
  const models = { b: model(60, 20), dear: { size: { max: 50 }, ...hourly({ per_kw: 9, fixed: 1 }) } };
  const scenario = scenarioOf({ ...rest, converters: { e: { ...converters.e, models } } });
  const options = (await ran(scenario, { best: { do: "optimise", from: "model", gap: 0 } })).table("best/options");
  expect(options.find(({ design }) => design === "dear").cost).toBe(NONE / DAYS);
});

test("with two catalogues, a design names both, and none buys from neither", async () => {
  const { converters, variants: _, baseline: __, ...rest } = site(24);
  const other = { input: "gas", outputs: { power: 2 }, models: { t: model(10, 1) } };
  const scenario = scenarioOf({ ...rest, converters: { ...converters, other } });
  const options = (await ran(scenario, { best: { do: "optimise", from: "model" } })).table("best/options");
  expect(options[0].design).toMatch(/^e \w \+ other t$/);
  expect(options.find(({ design }) => design === "none").capital).toBe(0);
});

test.each([[undefined], [0]])("an engine at part load sets the marginal price (gap %s)", async (gap) => {
  const { converters, ...rest } = site();
  const load = range(24 * DAYS).map((hour) => (hour % 24 < 12 ? 70 : 30));
  const engine = { ...converters.e, models: undefined, buy_at_most: undefined, size: 100 };
  const scenario = scenarioOf({
    ...rest,
    demands: { d: demand(load) },
    converters: { e: JSON.parse(JSON.stringify(engine)) },
  });
  const folder = await ran(scenario, { best: { do: "optimise", from: "model", gap } });
  const prices = folder.table("best/marginal_prices", { carrier: "power" }).map(({ value }) => value);
  expect(prices).toEqual(load.map((kw) => (kw === 70 ? 1 : 2)));
});

function randomPlant(seed) {
  const random = randomLcg(seed);
  const pick = (...options) => options[Math.floor(random() * options.length)];
  const wave = (mean) =>
    range(208).map((hour) => Math.round(mean * (1 + 0.6 * Math.sin(hour / 3.8 + seed) + 0.1 * random())));
  const engine = {
    input: "gas",
    outputs: { power: 0.4, heat: 0.5 },
    rated: "power",
    min_load: 0.6,
    size: 50,
    units: pick(1, 2),
  };
  const rules = pick(
    { min_up: "4h" },
    { min_down: "3h", max_ramp: 0.4 },
    { max_running_hours: 5000 },
    { downtime: [{ hours: "3-5" }] },
  );
  return {
    finance: FREE_MONEY,
    impacts: { co2: { unit: "kg" } },
    carriers: { heat: { dump: true } },
    demands: { d: demand(wave(60)), h: demand(wave(40), "heat") },
    markets: {
      grid: supply(0.3, "power", pick({}, { demand_charges: { peak: { per_kw: 9, every: "month" } } })),
      main: supply(0.08, "gas", { impacts: { co2: 1 } }),
    },
    converters: {
      e: { ...engine, ...rules, opex: { per_start: 1 } },
      b: { input: "gas", outputs: { heat: 0.9 }, size: 99 },
    },
    stores: { tank: { carrier: "heat", size: { max: 99 }, loss: 0.01, ...hourly({ per_kwh: 0.0005 }) } },
  };
}

test.each([1, 2, 3, 4, 5, 6])(
  "random plant %i: its bound and its audited schedule enclose a plain search's",
  async (seed) => {
    const [plant, limits] = [randomPlant(seed * 977), seed % 3 === 0 ? { co2: 16_000 } : {}];
    const subject = caseOf(plant, { gap: 0.001, limits, heuristicOnly: true });
    const own = await subject.solve({ minimise: [{ cost: 1 }], limits: [] });
    const { cost, solved } = await optimum(plant, { gap: 0.01, limits, monolithic: true });
    const { totals } = await subject.costed(own);
    expect([own.method, own.bound <= cost * (1 + 1e-7), totals.cost >= solved.bound * (1 - 1e-7)]).toEqual([
      "designThenHours",
      true,
      true,
    ]);
    // This is only the first schedule. It is furthest off under a cap on running hours, which fractions of units dodge.
    expect(totals.cost).toBeLessThan((plant.converters.e.max_running_hours ? 1.05 : 1.02) * cost);
    expect(own.gap).toBeCloseTo(1 - own.bound / totals.cost, 3);
  },
);

test("with no gap and no time, a hard solve ends by itself and says how to ask for more", async () => {
  const folder = study(hardScenario, { best: { do: "optimise", from: "model" } });
  await folder.run();
  const [{ status, gap }] = folder.table("best/points");
  expect([status, gap > 0.001]).toEqual(["best_found", true]);
  expect(folder.notes("best").join()).toMatch(/fixed amount of work, at most .* give the stage a gap/);
});

test("under another objective, the options say how far behind each choice comes in it", async () => {
  const engine = (power) => ({ size: 10, outputs: { power }, capex: { per_unit: 1 }, life: 1 });
  const scenario = scenarioOf({
    time: { stands_for: "year" },
    finance: FREE_MONEY,
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand(10) },
    markets: { grid: supply(1, "power", { impacts: { co2: 9 } }), main: supply(1, "gas", { impacts: { co2: 1 } }) },
    converters: { e: { input: "gas", buy_at_most: 1, models: { a: engine(0.25), b: engine(0.5) } } },
  });
  const folder = await ran(scenario, { best: { do: "optimise", from: "model", objective: "co2", gap: 0 } });
  expect(folder.table("best/options").map(({ design, minimised }) => [design, minimised / 87600])).toEqual([
    ["b", 2],
    ["a", 4],
    ["none", 9],
  ]);
});
