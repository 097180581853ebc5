import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const site = (load, engine, more) => ({
  finance: FREE_MONEY,
  demands: { d: demand(load) },
  markets: { grid: supply(9), fuel: supply(1, "fuel") },
  converters: {
    engine: { input: "fuel", outputs: { power: 0.4 }, size: 100, part_load: { "50%": { power: 0.25 } }, ...engine },
  },
  ...more,
});

describe("part load", () => {
  test("along the curve, fuel is linear between the data sheet's points", async () => {
    expect((await optimum(site([40, 50, 75, 100]))).flow("engine", "in")).toEqual([0, 200, 225, 250]);
  });

  test("at load levels, efficiencies are interpolated, and nothing runs in between", async () => {
    const best = await optimum(site([55, 80], { load_levels: [0.5, 0.7, 1] }));
    expect([best.flow("engine", "out"), best.flow("engine", "in")]).toEqual([
      [50, 70],
      [200, Math.round((70 / 0.31) * 1e6) / 1e6],
    ]);
  });

  test("a curve that bends the other way is followed too", async () => {
    // A mix of 50 % and 100 % would burn only 225.
    expect(
      (await optimum(site(75, { part_load: { "50%": { power: 0.25 }, "75%": { power: 0.25 } } }))).flow("engine", "in"),
    ).toEqual([300]);
  });

  test("several units each have their own load", async () => {
    expect((await optimum(site(150, { units: 2, load_levels: [0.5, 1] }))).flow("engine", "in")).toEqual([450]);
  });
});

test("an add-on is bought with a model, takes all of an output, and can be bypassed", async () => {
  const engine = {
    outputs: { power: 0.4, heat: 0.4 },
    rated: "power",
    part_load: {},
    load_levels: [1],
    models: { only: hourly({ per_unit: 1 }) },
    life: 1,
    buy_at_most: 1,
    add_on: { name: "orc", input: "heat", outputs: { power: 0.2, heat: 0.8 }, capex: { per_kw: 8760 } },
  };
  const scenario = site(200, engine, { carriers: { heat: { dump: true } } });
  delete scenario.converters.engine.part_load;
  Object.assign(scenario.demands, { rooms: demand([0, 100], "heat") });
  const best = await optimum(scenario);
  expect([best.units("engine", { model: "only+orc" }), best.flow("engine", "in", { mode: "orc" })]).toEqual([
    1,
    [100, 0],
  ]);
  expect(best.cost).toBe(2 * 250 + 9 * (80 + 100) + 2 * (1 + 20));
});

test("models come from a CSV catalogue, and the scenario can add to a row", async () => {
  const files = {
    "engines.csv": "model;kind;size;outputs.power;note\nA;gas;60;0,5;small\nB;gas;100;0,2;large\nC;oil;100;0,9;\n",
  };
  const engine = { input: "fuel", buy_at_most: 1, catalogue: { file: "engines.csv", where: { kind: "gas" } } };
  const chosen = async (models) =>
    (
      await ran(
        scenarioOf({ ...site(100), converters: { engine: { ...engine, ...models } } }),
        { best: { do: "optimise", from: "model" } },
        { files },
      )
    ).table("best/sizes");
  expect(await chosen()).toMatchObject([{ model: "A", units: 1, size: 60 }]);
  expect(await chosen({ models: { B: { outputs: { power: 0.25 } } } })).toMatchObject([{ model: "B" }]);
  files["engines.csv"] = files["engines.csv"].replace("size", "sise");
  await expect(chosen()).rejects.toThrow(/engines\.csv:1 .*Did you mean "size"/);
});

describe("the fast path", () => {
  const numbers = (min, max) => fc.array(fc.integer({ min, max }), { minLength: 3, maxLength: 3 });
  const model = fc.record({
    size: fc.integer({ min: 5, max: 30 }),
    power: fc.integer({ min: 20, max: 45 }),
    cost: fc.integer({ min: 0, max: 25 }),
  });
  const sites = fc.record({
    power: numbers(0, 30),
    heat: numbers(0, 30),
    buy: numbers(-1, 9),
    sell: numbers(-1, 7),
    biogas: numbers(1, 3),
    models: fc.array(model, { minLength: 2, maxLength: 3 }),
    running: fc.constantFrom(
      {},
      { min_load: 0.4 },
      { load_levels: [0.5, 0.8, 1] },
      { part_load: { "40%": { power: 0.2, heat: 0.6 } } },
    ),
    addOn: fc.boolean(),
    dump: fc.boolean(),
    boiler: fc.constantFrom(20, 40),
    years: fc.constantFrom(1, 2),
    objective: fc.constantFrom("cost", "co2"),
  });
  const scenario = ({ power, heat, buy, sell, biogas, models, running, addOn, dump, boiler, years }) => ({
    finance: { discount_rate: 0.1, years },
    impacts: { co2: { unit: "kg", price: 0.2 } },
    carriers: { heat: { dump } },
    demands: { lights: demand(power), rooms: demand(heat, "heat") },
    markets: {
      grid: {
        carrier: "power",
        buy: { price: buy, impacts: { co2: { value: 1, yearly_change: -0.5 } } },
        sell: { price: sell, max: 12 },
      },
      gas: supply(1, "gas", { impacts: { co2: 0.5 } }),
      biogas: supply(biogas, "gas"),
    },
    renewables: { pv: { carrier: "power", yield: [0, 0.5, 1], size: 6, opex: { per_kwh: 0.1 } } },
    converters: {
      boiler: { input: "gas", outputs: { heat: 0.9 }, size: boiler, opex: { per_kwh_in: 0.1 } },
      chp: {
        input: "gas",
        rated: "power",
        buy_at_most: 1,
        opex: { per_kwh: 0.2 },
        ...running,
        ...(addOn
          ? { add_on: { name: "orc", input: "heat", outputs: { power: 0.15, heat: 0.85 }, capex: { per_unit: 8760 } } }
          : {}),
        models: Object.fromEntries(
          models.map(({ size, power, cost }, index) => [
            `m${index}`,
            { size, outputs: { power: power / 100, heat: 0.45 }, ...hourly({ per_unit: cost }) },
          ]),
        ),
      },
    },
  });
  const agrees = (change, method, numRuns) =>
    fc.assert(
      fc.asyncProperty(sites, async (site) => {
        const [whole, options] = change(scenario(site));
        const [fast, plain] = [
          await optimum(whole, { objective: site.objective, ...options }),
          await optimum(whole, { objective: site.objective, ...options, monolithic: true }),
        ];
        expect(fast.status).toBe(plain.status);
        if (plain.status !== "optimal") return;
        expect(fast.solved.method).toBe(method);
        for (const metric of [site.objective, "cost"]) expect(fast[metric]).toBeCloseTo(plain[metric], 3);
        expect(fast.solved.totals.cost).toBeCloseTo(fast.cost, 4);
      }),
      { seed: 11, numRuns },
    );

  test("it agrees with the MILP", () => agrees((whole) => [whole], "stepByStep", 80));
  test("with a store, each candidate gets its own MILP, and that agrees too", () =>
    agrees((whole) => [{ ...whole, stores: { tank: { carrier: "heat", size: 9, loss: 0.1 } } }], "byCandidate", 10));
  test("and so with a limit", () => agrees((whole) => [whole, { limits: { co2: 25 } }], "byCandidate", 10));

  test("candidates whose bound is hopeless are skipped", async () => {
    const models = Object.fromEntries(
      [1, 2, 500, 600, 700, 800].map((cost) => [`m${cost}`, { size: 100, ...hourly({ per_unit: cost }) }]),
    );
    const { result } = await ran(scenarioOf(site(100, { models, buy_at_most: 1, min_up: "2h" })), {
      best: { do: "optimise", from: "model" },
    });
    // Seven bounds, the two that could win, and then for `options` two runners-up and none.
    expect(result.stages.at(-1).solves).toBe(7 + 2 + 3);
  });
});
