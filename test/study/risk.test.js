import * as fc from "fast-check";
import { expect, test } from "vitest";
import { latinDraws } from "../../src/study/questions/sweep/sampling.js";
import { demand, FREE_MONEY, scenarioOf, supply } from "../support/model.js";
import { outputsOf, ran } from "../support/study.js";

/** A kW all year. The engine costs 8,760 and lasts a year, so its NPV is 8,760 × (grid − fuel − 1). */
const site = scenarioOf({
  time: { stands_for: "year" },
  finance: FREE_MONEY,
  impacts: { co2: { unit: "kg" } },
  demands: { d: demand(1) },
  markets: {
    grid: supply(5, "power", { max: 1, impacts: { co2: 1 } }),
    fuel: supply(1, "fuel", { impacts: { co2: 2 } }),
  },
  converters: { engine: { input: "fuel", outputs: { power: 1 }, size: { max: 1 }, capex: { per_kw: 8760 }, life: 1 } },
  variants: { today: { remove: ["engine"] } },
  baseline: "today",
});
const [fuel, grid] = ["markets.fuel.buy.price", "markets.grid.buy.price"];
const after = (it, more) =>
  ran(site, { best: { do: "optimise", from: "model" }, it: { from: "best", ...it }, ...more });

test("a tornado ranks the inputs by how far they move a metric", async () => {
  const folder = await after(
    { do: "sensitivity", design: "kept", vary: { [fuel]: { times: [0.5, 1, 1.5] }, [grid]: { values: [6, 4] } } },
    { plot: { do: "figure", from: "it", kind: "tornado", caption: "NPV.", x: { metric: "npv" } } },
  );
  expect(folder.table("it/swings", { metric: "npv" })).toMatchObject([
    { input: grid, low: 4, high: 6, unchanged: 3 * 8760, at_low: 2 * 8760, at_high: 4 * 8760, swing: 2 * 8760 },
    { input: fuel, low: 0.5, high: 1.5, at_low: 3.5 * 8760, at_high: 2.5 * 8760, swing: 8760 },
  ]);
  expect(folder.read("out/plot/figure.svg")).toMatch(/>4 to 6\b.*>0.5 to 1.5\b/s);
});

test("a design pays up to its break-even value, which is empty if it lies beyond the range", async () => {
  const vary = {
    [fuel]: { values: { from: 1, to: 8 } },
    [grid]: { times: { from: 1, to: 0.1 } },
    "converters.engine.capex.per_kw": { times: { from: 1, to: 2 } },
  };
  expect((await after({ do: "break_even", vary })).table("it/break_even")).toMatchObject([
    { value: "", holds: "throughout" },
    { input: fuel, value: expect.closeTo(4, 2), holds: "below" },
    { input: grid, value: expect.closeTo(0.4, 3), holds: "above" },
  ]);
});

test("a component drops out where it costs more than it saves", async () => {
  const vary = { "converters.engine.capex.per_kw": { times: { from: 1, to: 10 } } };
  const folder = await after({ do: "break_even", component: "engine", vary });
  expect(folder.table("it/break_even")).toMatchObject([{ value: expect.closeTo(4, 2), holds: "below" }]);
  expect(folder.table("it/sizes").map(({ size }) => size)).toEqual([1, 0]);
});

test("Monte Carlo gives percentiles of NPV, the chance of a loss and each design's regret", async () => {
  // With the grid from 1 to 6, NPV is 8,760 × (grid − 2): a loss in a fifth of the draws, by half of 8,760 on average.
  const folder = await after(
    { do: "monte_carlo", from: "front", draws: 100, vary: { [grid]: { values: { min: 1, max: 6 } } } },
    { front: { do: "pareto", from: "model", objectives: ["cost", "co2"], points: 2 } },
  );
  const inYears = (metric) => folder.metric("it", metric).map((value) => value / 8760);
  expect(folder.metric("it", "chance_of_loss")).toEqual([0.2, 0]);
  expect(folder.metric("it", "chance_of_being_best")).toEqual([0.8, 0.2]);
  expect([inYears("npv_p5")[0], inYears("npv_p50")[0], inYears("npv_p95")[0]]).toEqual(
    [-0.75, 1.5, 3.75].map((value) => expect.closeTo(value, 1)),
  );
  expect(inYears("mean_regret")).toEqual([expect.closeTo(0.1, 2), expect.closeTo(1.6, 2)]);
  expect(folder.table("it/draws", { metric: "npv" })).toHaveLength(200);
});

test("a draw that a design cannot serve is counted, and a seed gives the same tables", async () => {
  const draws = (seed) =>
    after({ do: "monte_carlo", draws: 10, seed, vary: { "demands.d.load": { values: { min: 0, max: 2.5 } } } });
  const [first, again, other] = [await draws(1), await draws(1), await draws(2)];
  expect(first.metric("it", "chance_of_failure")).toEqual([0.2]);
  expect(first.read("out/it/notes.csv")).toContain("no solution in 2 of 10 draws");
  expect(outputsOf(again)).toEqual(outputsOf(first));
  expect(other.read("out/it/samples.csv")).not.toBe(first.read("out/it/samples.csv"));
});

test("a Latin hypercube has one draw in each slice, for any seed", () => {
  fc.assert(
    fc.property(fc.integer({ min: 2, max: 300 }), fc.nat(), (count, seed) => {
      const slices = latinDraws({ min: 0, max: count }, count, seed, "x").map(Math.floor);
      expect(new Set(slices).size).toBe(count);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test("triangular and normal draws have their distributions' shares", () => {
  const below = (distribution, value) => latinDraws(distribution, 1000, 1, "x").filter((draw) => draw < value).length;
  const triangle = { min: 0, likeliest: 1, max: 4 };
  expect([below(triangle, 1), below(triangle, 2.5)]).toEqual([250, expect.closeTo(812.5, -0.2)]);
  expect(below({ mean: 10, deviation: 2 }, 12)).toBeCloseTo(841.3, -0.2);
});

test("a kept design is run within its own point's limit, or as near to it as it can be", async () => {
  const fixed = { ...site, converters: { engine: { ...site.converters.engine, size: 1 } } };
  const folder = await ran(fixed, {
    front: { do: "pareto", from: "model", objectives: ["cost", "co2"], points: 3 },
    it: { do: "sensitivity", from: "front", design: "kept", vary: { "demands.d.load": { times: [1, 1.5] } } },
  });
  expect(folder.metric("it", "co2").map((kg) => Math.round(kg / 87.6))).toEqual([200, 250, 150, 200, 100, 200]);
  expect(folder.table("it/notes", { point: 4 })[0].note).toContain("as near to them as it can");
});

test("NPV is not summed up over only those draws that the baseline can serve", async () => {
  const folder = await after({
    do: "monte_carlo",
    draws: 4,
    vary: { "demands.d.load": { values: { min: 0.5, max: 1.5 } } },
  });
  expect([folder.metric("it", "chance_of_loss"), folder.read("out/it/notes.csv")]).toEqual([
    [""],
    expect.stringContaining("baseline has no solution in 2 of 4 draws"),
  ]);
});

test("the edge of what a design can serve is not given as a break-even value", async () => {
  const roomy = { ...site, variants: { today: { remove: ["engine", "markets.grid.buy.max"] } } };
  const it = { do: "break_even", from: "best", vary: { "demands.d.load": { values: { from: 1, to: 3 } } } };
  const folder = await ran(roomy, { best: { do: "optimise", from: "model" }, it });
  expect(folder.table("it/break_even")).toMatchObject([
    { value: "", note: expect.stringMatching(/below 2\. That is no break-even/) },
  ]);
});

test("a size cannot be varied on a kept design, and a baseline keeps a size of its own", async () => {
  const vary = { "converters.engine.size": { values: [0.5] } };
  await expect(after({ do: "sensitivity", design: "kept", vary })).rejects.toThrow("keeps the design");
  const zeroed = { ...site, variants: { today: { set: { "converters.engine.size": 0 } } } };
  expect((await ran(zeroed, { it: { do: "sensitivity", from: "model", vary } })).metric("it", "npv")).toEqual([
    1.5 * 8760,
  ]);
});
