import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { describeSystem } from "../../src/model/model.js";
import { readScenario } from "../../src/scenario/read.js";
import { Scorer } from "../../src/simulate/scoring.js";
import { search, sizesWith } from "../../src/simulate/search.js";
import { DataStore } from "../../src/study/data-store.js";
import { searchSpace, simulated, statedSizes, unbeaten } from "../../src/study/questions/rules/simulation.js";
import { demand, FREE_MONEY, hourly, optimum, resolved, scenarioOf, supply } from "../support/model.js";
import { ran, root } from "../support/study.js";

function run(sections, follow = "electricity") {
  const scenario = resolved(sections);
  const system = describeSystem(scenario, new DataStore().timeline(scenario), { mayFallShort: true });
  const { costed, indicators } = simulated(
    system,
    { follow, power: "power", heat: "heat" },
    statedSizes(system, "fixed"),
  );
  const flow = (component, direction, where = {}) => {
    const own = system.flows.filter((each) =>
      Object.entries({ component, direction, ...where }).every(([key, value]) => each[key] === value),
    );
    return system.timeline.steps.map(
      ({ index }) => Math.round(1e6 * own.reduce((total, { id }) => total + costed.plan.flows[id][index], 0)) / 1e6,
    );
  };
  return {
    ...costed.totals,
    ...Object.fromEntries(indicators.map(({ name, figure }) => [name, figure])),
    flow,
    costed,
  };
}

const engine = {
  input: "fuel",
  outputs: { power: 0.25, heat: 0.5 },
  rated: "power",
  size: 10,
  units: 2,
  min_load: 0.3,
};
const village = (power, heat, { converters, ...more } = {}) => ({
  finance: FREE_MONEY,
  carriers: { power: { dump: true }, heat: { dump: true } },
  demands: { lights: demand(power), taps: demand(heat, "heat") },
  markets: { depot: supply(1, "fuel") },
  converters: { engine, ...converters },
  ...more,
});
const made = (result) => result.flow("engine", "out", { carrier: "power" });

describe("the rules", () => {
  test.each([
    ["electricity", [8, 4]],
    ["heat", [3, 12]],
    ["both", [8, 12]],
  ])("following %s", (follow, expected) => {
    expect(made(run(village([8, 4], [6, 24]), follow))).toEqual(expected);
  });

  test("below the starting threshold nothing runs, and above all engines the rest is unmet", () => {
    const result = run(village([2, 3, 25], 0));
    expect([made(result), result.flow("lights", "out"), result.loss_of_supply]).toEqual([
      [0, 3, 20],
      [2, 0, 5],
      expect.closeTo(7 / 30),
    ]);
  });

  test("as few engines as will do share the load, on their fuel curve", () => {
    const curved = { ...engine, part_load: { "30%": { power: 0.15, heat: 0.5 } } };
    expect(run(village([10, 13], 0, { converters: { engine: curved } })).flow("engine", "in")).toEqual([40, 60]);
  });

  test("derating starts another engine sooner", () => {
    expect([
      ...run(village([9, 9], 0, { converters: { engine: { ...engine, availability: [1, 0.8] } } }))
        .costed.plan.running.values()
        .next().value,
    ]).toEqual([1, 2]);
  });

  const solar = {
    renewables: { pv: { carrier: "dc", yield: [1, 0, 0], size: 30 } },
    stores: { battery: { carrier: "dc", size: 10, charge: { efficiency: 0.5 }, level: { min: 0.2 } } },
    converters: { inverter: { input: "dc", outputs: { power: 0.8 }, size: 50 } },
  };

  test("PV fills the battery, which serves the load through the inverter until it cannot", () => {
    const result = run(village(4, 0, solar));
    expect([
      result.flow("pv", "out"),
      result.flow("battery", "in"),
      result.flow("battery", "out"),
      made(result),
    ]).toEqual([
      [21, 0, 0],
      [16, 0, 0],
      [0, 5, 0],
      [0, 0, 4],
    ]);
  });

  test("an electric heater gets only what the electric load leaves", () => {
    const heater = { input: "power", outputs: { heat: 0.5 }, size: 50 };
    const result = run({
      ...village(2, 9, { renewables: { pv: { carrier: "power", yield: 1, size: 10 } } }),
      converters: { heater },
    });
    expect([result.flow("lights", "out"), result.flow("taps", "out")]).toEqual([[0], [5]]);
  });

  test("indicators", () => {
    const result = run(
      village([8, 4], [6, 8], { renewables: { pv: { carrier: "power", yield: [0, 1], size: 6, curtail: false } } }),
    );
    const near = (value) => expect.closeTo(value, 9);
    expect(result).toMatchObject({
      chp_efficiency: near(14 / 32),
      recovered_heat_share: near(6 / 14),
      recovered_heat_to_power: near(6 / 8),
      renewable_share: near(4 / 26),
      loss_of_supply: near(8 / 26),
      levelised_cost: near(32 / 18),
    });
  });

  test.each([
    [{ engine: { ...engine, min_up: "2h" } }, /converters\.engine cannot be run by the rules: .*minimum times/],
    [{ spare: engine }, /converters\.spare .*only one engine/],
    [{ chiller: { input: "power", outputs: { cold: 3 }, size: 1 } }, /converters\.chiller .*no engine/],
    [{ engine: { ...engine, units: 1, size: { max: 9 } } }, /converters\.engine has a size still to be chosen/],
  ])("what they cannot run is refused by name: %j", (converters, message) => {
    expect(() => run(village(1, 1, { converters }))).toThrow(message);
  });

  test("energy balances in every step, for any plant", () => {
    const series = (max) => fc.array(fc.integer({ min: 0, max }), { minLength: 8, maxLength: 8 });
    const plants = fc.record({
      power: series(30),
      heat: series(40),
      sun: series(5),
      price: series(4),
      follow: fc.constantFrom("electricity", "heat", "both"),
      battery: fc.constantFrom("dc", "power"),
      inverter: fc.constantFrom(4, 50),
      cop: fc.constantFrom(0.9, 3),
      grid: fc.constantFrom(0, 5, 99),
      boiler: fc.constantFrom(0, 12),
      tank: fc.constantFrom(0, 15),
    });
    fc.assert(
      fc.property(plants, ({ power, heat, sun, price, follow, battery, inverter, cop, grid, boiler, tank }) => {
        const scenario = village(power, heat, {
          markets: {
            depot: supply(1, "fuel"),
            grid: { carrier: "power", buy: { price, max: grid }, sell: { price: 0.5, max: grid } },
          },
          renewables: {
            pv: { carrier: "dc", yield: sun, size: 6 },
            wind: { carrier: "power", yield: sun.toReversed(), size: 2 },
            solar: { carrier: "heat", yield: sun, size: 2 },
          },
          stores: {
            battery: {
              carrier: battery,
              size: 20,
              loss: 0.02,
              charge: { efficiency: 0.85, max: 9 },
              discharge: { efficiency: 0.9, rate: 0.5 },
              level: { min: 0.2, start: 0.5 },
            },
            tank: { carrier: "heat", size: tank, loss: 0.1 },
          },
          converters: {
            engine: { ...engine, opex: { per_start: 2 } },
            inverter: {
              size: inverter,
              modes_run: "one_at_a_time",
              modes: { out: { input: "dc", outputs: { power: 0.9 } }, back: { input: "power", outputs: { dc: 0.8 } } },
            },
            heater: { input: "power", outputs: { heat: cop }, size: 10 },
            boiler: { input: "fuel", outputs: { heat: 0.9 }, size: boiler },
          },
        });
        const { system, plan } = run(scenario, follow).costed;
        for (const { index } of system.timeline.steps) {
          const total = (flows) => flows.reduce((all, { id }) => all + plan.flows[id][index], 0);
          for (const { supply, use } of system.nodes) expect(total(supply)).toBeCloseTo(total(use), 8);
        }
      }),
      { seed: 3, numRuns: 300 },
    );
  });
});

const carriers = { electricity: "power" };

test("a plain controller costs more than optimal operation of the same design", async () => {
  const scenario = village([8, 8], [16, 16], {
    markets: { depot: supply(1, "fuel"), grid: supply([9, 1]) },
    converters: { boiler: { input: "fuel", outputs: { heat: 1 }, size: 99 } },
  });
  const folder = await ran(scenarioOf(scenario), {
    best: { do: "optimise", from: "model" },
    plain: { do: "simulate", from: "best", follow: "electricity", ...carriers },
  });
  expect([
    folder.metric("best", "cost"),
    folder.metric("plain", "cost"),
    folder.table("plain/points")[0].status,
  ]).toEqual([[32 + 24], [64], "simulated"]);
});

test("the optimiser may leave a stated share unmet, and no more", async () => {
  const best = await optimum(
    {
      demands: { d: demand([10, 10]), h: demand([20, 0], "heat") },
      markets: { grid: supply([1, 5]), steam: supply(2, "heat") },
    },
    { limits: { loss_of_supply: 0.1 } },
  );
  expect([best.cost, best.loss_of_supply, best.flow("d", "out")]).toEqual([100 - 20, 0.1, [0, 4]]);
});

describe("search", () => {
  /** Each engine costs 3 and each panel 0.5 over the two hours. */
  const scenario = scenarioOf(
    village([25, 15], [10, 40], {
      converters: { engine: { ...engine, units: { min: 1, max: 4 }, ...hourly({ per_unit: 1.5 }) } },
      renewables: {
        pv: { carrier: "power", yield: [1, 0], size: 1, units: { max: 40 }, ...hourly({ per_unit: 0.25 }) },
      },
    }),
  );
  const searched = (settings) =>
    ran(scenario, { it: { do: "search", from: "model", follow: "both", ...carriers, ...settings } });
  const design = ({ table }) => [
    table("it/points").map(({ status }) => status),
    table("it/sizes").map(({ units }) => units),
  ];

  test("exhaustive finds the true optimum, and the genetic search finds it too", async () => {
    // Two engines are needed for the 40 kW of heat. The 10 kW take 5 kW of power from them, which leaves 20 for panels.
    const limits = { loss_of_supply: 0 };
    expect(design(await searched({ method: "exhaustive", limits }))).toEqual([["optimal"], [2, 20]]);
    expect(design(await searched({ limits, population: 10, generations: 12 }))).toEqual([["best_found"], [2, 20]]);
  });

  test("NSGA-II finds the true front, where more efficiency is better", async () => {
    const front = async (more) =>
      (await searched({ objectives: ["cost", "chp_efficiency"], ...more })).metric("it", "chp_efficiency");
    const truth = await front({ method: "exhaustive" });
    expect(truth.at(-1)).toBe(0.75);
    expect(await front({ population: 20, generations: 20 })).toEqual(truth);
  });

  test("a limit on an indicator of which more is better is a floor", async () => {
    expect(
      (await searched({ method: "exhaustive", limits: { renewable_share: 0.1 } })).metric("it", "renewable_share")[0],
    ).toBeCloseTo(20 / 90);
  });

  test("if no design meets the limits, the nearest is shown and marked", async () => {
    const folder = await searched({ method: "exhaustive", limits: { cost: 1 } });
    expect([design(folder)[0], folder.table("it/notes")[0].note]).toEqual([
      ["violates_limits"],
      expect.stringContaining("nearest"),
    ]);
  });
});

test("a design scores the same whatever was scored before it", () => {
  const scenario = readScenario(join(root, "scenarios/off-grid-hybrid.yaml")).resolve("turbines");
  const system = describeSystem(scenario, new DataStore().timeline(scenario, undefined), { mayFallShort: true });
  const space = searchSpace(system, { follow: "both", power: "electricity", heat: "heat" });
  const scorer = new Scorer(space.priced);
  for (const engines of [1, 2, 3, 6, 10, 4, 1, 5]) {
    const sizes = sizesWith(space, [600, 20, engines]);
    expect(scorer.score(sizes)).toEqual(new Scorer(space.priced).score(sizes));
  }
});

test("engines that carry the whole load leave the sun to the heater", async () => {
  const scenario = scenarioOf(
    village([8], [30], {
      converters: { heater: { input: "power", outputs: { heat: 1 }, size: 20 } },
      renewables: { pv: { carrier: "power", yield: 1, size: 6 } },
    }),
  );
  const unmet = async (engines_carry) => {
    const it = { do: "simulate", from: "model", follow: "electricity", engines_carry, ...carriers };
    return (await ran(scenario, { it })).metric("it", "loss_of_supply")[0] * 38;
  };
  // The 2 kW that the sun leaves start no engine. All 8 do, with 16 kW of heat, and the heater adds the sun's 6.
  expect([await unmet("shortfall"), await unmet("whole_load")]).toEqual([expect.closeTo(32), expect.closeTo(8)]);
});

test("an exhaustive search that gives up on hopeless designs finds what scoring all in full finds", () => {
  const loads = (shift) => Array.from({ length: 60 }, (_, step) => 20 + 19 * Math.sin(step * step + shift));
  const scenario = resolved(
    village(loads(0), loads(1), {
      converters: { engine: { ...engine, units: { min: 1, max: 4 }, ...hourly({ per_unit: 1.5 }) } },
      renewables: { pv: { carrier: "power", yield: 1, size: 1, units: { max: 9 }, ...hourly({ per_unit: 9 }) } },
    }),
  );
  const system = describeSystem(scenario, new DataStore().timeline(scenario), { mayFallShort: true });
  const space = searchSpace(system, { follow: "both", power: "power", heat: "heat" });
  for (const loss_of_supply of [0, 0.01, 0.03, 0.1]) {
    const job = { ...space, objectives: ["cost"], limits: { loss_of_supply } };
    const singly = Array.from({ length: 40 }, (_, from) => search({ ...job, method: { from, to: from + 1 } }));
    expect(search({ ...job, method: { from: 0, to: 40 } })).toEqual(unbeaten(singly));
  }
});
