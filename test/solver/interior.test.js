// The interior-point method, held against the simplex method.
import { randomLcg } from "d3-random";
import { describe, expect, test } from "vitest";
import { range } from "../../src/basics/numbers.js";
import { parseYaml } from "../../src/files/yaml.js";
import { buildModel, describeSystem } from "../../src/model/model.js";
import { scenarioFileOf } from "../../src/scenario/read.js";
import { loadSolver } from "../../src/solver/executors/in-thread.js";
import { interiorOptimum } from "../../src/solver/methods/interior/optimum.js";
import { InteriorSession } from "../../src/solver/methods/interior/session.js";
import { solve } from "../../src/solver/methods/search/solve.js";
import { SimplexSession } from "../../src/solver/methods/simplex/session.js";
import { ProblemBuilder } from "../../src/solver/problem/builder.js";
import { dualBound } from "../../src/solver/problem/dual-bound.js";
import { presolve } from "../../src/solver/problem/presolve.js";
import { constant, integersOf, scaled } from "../../src/solver/problem/problem.js";
import { withSubstitutions } from "../../src/solver/problem/substitution.js";
import { DataStore } from "../../src/study/data-store.js";
import { demand, FREE_MONEY, hourly, scenarioOf, supply } from "../support/model.js";
import { randomProblem } from "../support/random-problem.js";
import { randomSystem } from "../support/random-system.js";
import { ran } from "../support/study.js";

const highs = await loadSolver();
const by = (Session, problem, request) =>
  solve((part, effort) => new Session(highs, part, effort), { problem, request: { gap: 0, limits: [], ...request } });

function expectSame(own, plain, objectives) {
  expect(own.status).toBe(plain.status);
  for (const name of plain.totals ? objectives : [])
    expect(Math.abs(own.totals[name] - plain.totals[name])).toBeLessThan(1e-3 + 2e-5 * Math.abs(plain.totals[name]));
}

test.each([
  ["ordinary", {}, "optimal", 1],
  ["degenerate", { whole: true }, "optimal", 1],
  ["badly scaled", { spread: 2.5 }, "optimal", 1],
  ["infeasible", { infeasible: true }, "infeasible", 1],
  ["unbounded", { unbounded: true }, "unbounded", 20],
])("it agrees on %s problems, and hands few over", async (_, kind, status, mostHandedOver) => {
  let handedOver = 0;
  for (const seed of range(20)) {
    const [problem, minimise] = [randomProblem(seed + 1, kind), [{ cost: 1 }, { other: 1 }]];
    const [own, plain] = [
      await by(InteriorSession, problem, { minimise }),
      await by(SimplexSession, problem, { minimise }),
    ];
    expect([seed, plain.status]).toEqual([seed, status]);
    expectSame(own, plain, kind.spread ? ["cost"] : ["cost", "other"]);
    handedOver += Number(own.tally.handedOver > 0);
  }
  expect(handedOver).toBeLessThanOrEqual(mostHandedOver);
});

test("no duals at all give a bound above the optimum, and its own give the optimum", () => {
  for (const seed of range(10)) {
    const problem = randomProblem(seed + 1, {});
    const program = { ...problem, costs: problem.objectives.cost };
    const { values, duals, objective, bound } = interiorOptimum(program);
    expect(bound).toBeCloseTo(objective, 3);
    const random = randomLcg(seed);
    for (const size of [1e-4, 1e-2, 1])
      expect(
        dualBound(
          program,
          duals.map((dual) => dual + size * (random() - 0.5)),
          values,
        ),
      ).toBeLessThan(objective);
  }
});

test("a hand-over that runs out of work keeps its bound, and gives a design with a true gap", async () => {
  class Stalling extends InteriorSession {
    fromInside(program, ...rest) {
      if (this.hasStalled) return super.fromInside(program, ...rest);
      this.hasStalled = true;
      const { values, bound } = interiorOptimum(program);
      return this.handOver(program, { bound: bound - 0.1 * Math.abs(bound), rough: values }, ...rest);
    }
    simplexWithin(_, ...rest) {
      return super.simplexWithin(1, ...rest);
    }
  }
  const [problem, request] = [randomProblem(1, {}), { minimise: [{ cost: 1 }] }];
  const [own, plain] = [await by(Stalling, problem, request), await by(SimplexSession, problem, request)];
  expect(own).toMatchObject({
    status: "best_found",
    gap: expect.closeTo(0.1, 4),
    totals: { cost: expect.closeTo(plain.totals.cost, 3) },
  });
});

test("a purchase and a lossless store are solved for, and come back with their duals", () => {
  const builder = new ProblemBuilder(["cost"]);
  const [gas, boiler, charge, discharge] = range(4).map(() => [[builder.variable(), 1]]);
  const drawn = [[builder.variable({ max: 3 }), 1]];
  builder.equal(gas, scaled(boiler, 2));
  builder.equal([...boiler, ...discharge], [...charge, ...constant(10)]);
  builder.equal([...charge, ...drawn], discharge);
  builder.addTo("cost", gas, 5);
  const problem = builder.finish();
  const program = { ...problem, costs: problem.objectives.cost };
  expect(withSubstitutions(presolve(program)).program.lower).toHaveLength(2);
  const { values, duals } = interiorOptimum(program);
  expect([...values]).toEqual([1, 14, 7, 0, 3, 3].map((value) => expect.closeTo(value, 6)));
  expect([...duals]).toEqual([5, 10, 10].map((value) => expect.closeTo(value, 6)));
});

test("a count stays whole on a face whose bound on it is a fraction", async () => {
  const builder = new ProblemBuilder(["first", "second"]);
  const [units, need] = [
    [[builder.variable({ max: 4, integer: true }), 1]],
    [[builder.variable({ min: 1.3, max: 1.3 }), 1]],
  ];
  builder.atLeast(units, need);
  builder.addTo("first", [[builder.variable({ max: 1 }), 1]]);
  builder.addTo("second", units);
  const { totals, status } = await by(InteriorSession, builder.finish(), { minimise: [{ first: 1 }, { second: 1 }] });
  expect([status, totals.second]).toEqual(["optimal", 2]);
});

function problemOf(seed, steps) {
  const { scenario: written, objective, limits } = randomSystem(seed, { steps, terms: false });
  const scenario = scenarioFileOf(parseYaml(JSON.stringify(written), "scenario.yaml")).resolve("base");
  const timeline = new DataStore().timeline(scenario, undefined);
  const { problem } = buildModel(describeSystem(scenario, timeline, { mayFallShort: "loss_of_supply" in limits }));
  const request = {
    minimise: [...new Set([objective, "cost"])].map((name) => ({ [name]: 1 })),
    limits: Object.entries(limits).map(([name, max]) => ({ on: { [name]: 1 }, max })),
  };
  return { problem, request, objective };
}

const seeds = (first, last) => range(last - first + 1).map((index) => first + index);

test.each(seeds(101, 120))("under every search, random system %i comes out as by the simplex method", async (seed) => {
  const { problem, request, objective } = problemOf(seed);
  const [own, plain] = [await by(InteriorSession, problem, request), await by(SimplexSession, problem, request)];
  expectSame(own, plain, [objective, "cost"]);
});

test("and so do those that are long enough for their sizes to be a border", async () => {
  let compared = 0;
  for (const seed of seeds(1, 30)) {
    const { problem, request, objective } = problemOf(seed, 70);
    if (integersOf(problem).length > 4) continue;
    // Without the either-or rules, which can be very hard to prove at this length.
    const linear = { ...problem, cardinalityRows: new ProblemBuilder([]).finish().cardinalityRows };
    const [own, plain] = [await by(InteriorSession, linear, request), await by(SimplexSession, linear, request)];
    expectSame(own, plain, [objective, "cost"]);
    compared += Number(own.status === "optimal");
  }
  expect(compared).toBeGreaterThan(3);
});

describe("on long data", () => {
  // Each day the sun gives 1 for 12 hours and the load is 10. A kW of PV saves 12 a day at noon, and through the
  // battery 6 for 3 + 12 × 0.1. So PV serves the day with 10 kW, and the night's 120 kWh with 20 more.
  const days = 100;
  const sun = range(24 * days).map((hour) => Number(hour % 24 >= 6 && hour % 24 < 18));
  const site = scenarioOf({
    finance: FREE_MONEY,
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand(10) },
    markets: { grid: { ...supply(1, "power", { impacts: { co2: 1 } }), sell: { price: 0 } } },
    renewables: {
      pv: { carrier: "power", yield: sun, size: { max: 99 }, ...hourly({ per_kw: 3 / 24 }) },
      dear: { carrier: "power", yield: sun, size: { max: 99 }, ...hourly({ per_kw: 3.01 / 24 }) },
    },
    stores: {
      b: { carrier: "power", size: { max: 999 }, charge: { efficiency: 0.5 }, ...hourly({ per_kwh: 0.2 / 24 }) },
    },
  });

  test("the schedule is clean, and the method is counted", async () => {
    const folder = await ran(site, { best: { do: "optimise", from: "model" } });
    expect(folder.result.stages.at(-1)).toMatchObject({ interiorSolves: 1, handedOver: 0 });
    expect(folder.table("best/sizes").map(({ size }) => Number(size.toPrecision(9)))).toEqual([0, 30, 120]);
    expect(folder.metric("best", "cost")[0]).toBeCloseTo(days * (90 + 24), 4);
    const powers = new Set(folder.table("best/dispatch").map(({ kw }) => Number(kw.toPrecision(8))));
    expect([...powers].sort()).toEqual([0, 10, 20, 30]);
  });

  // PV saves 12 − 3 a day for each of its first 10 kW, and the battery 120 − 60 − 24 for the night.
  test.each([
    [80, 30, [30, 120], 114 + 110],
    [80, 40, [10, 0], 150 + 80],
    [95, 40, [0, 0], 240],
  ])("fixed costs of %i and %i a day choose the design", async (ofPv, ofBattery, sizes, cost) => {
    const own = structuredClone(site);
    delete own.renewables.dear;
    for (const [{ capex }, perDay, [key, price]] of [
      [own.renewables.pv, ofPv, ["per_kw", 3]],
      [own.stores.b, ofBattery, ["per_kwh", 0.2]],
    ])
      capex.fixed = (capex[key] * perDay) / price;
    const folder = await ran(own, { best: { do: "optimise", from: "model", gap: 0, dispatch: false } });
    expect(folder.table("best/sizes").map(({ size }) => Number(size.toPrecision(9)))).toEqual(sizes);
    expect(folder.metric("best", "cost")[0]).toBeCloseTo(days * cost, 3);
  });

  test("a limit that is just out of reach is refused with the least that can be had", async () => {
    const stage = { do: "optimise", from: "model", limits: { co2: -0.01 } };
    await expect(ran(site, { best: stage })).rejects.toThrow(/co2/);
  });
});
