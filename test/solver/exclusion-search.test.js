import { createRequire } from "node:module";
import { expect, onTestFinished, test, vi } from "vitest";
import { buildModel } from "../../src/model/model.js";
import { SizeFloors } from "../../src/solver/methods/search/size-floors.js";
import { spelledOut } from "../../src/solver/problem/explicit.js";
import { toLp } from "../../src/solver/problem/formats.js";
import { rangeTable } from "../../src/tables/range-table.js";
import { caseOf, demand, FREE_MONEY, hourly, optimum, scenarioOf, solver, supply } from "../support/model.js";
import { diceFor } from "../support/random-terms.js";
import { ran } from "../support/study.js";

const highs = await createRequire(import.meta.url)("highs")();
const leastCost = { minimise: [{ cost: 1 }], limits: [] };

/** An element that may only fill the tank, and that would like to stand in for the boiler. */
const siteOf = (heat, price, tank) => ({
  finance: FREE_MONEY,
  demands: { rooms: demand(heat, "heat") },
  markets: { grid: supply(price), main: supply(0.3, "gas") },
  converters: {
    boiler: { input: "gas", outputs: { heat: 1 }, size: { max: 99 }, ...hourly({ per_kw: 0.2 }) },
    element: { input: "power", outputs: { heat: 1 }, size: 4, feeds: "tank" },
  },
  stores: { tank: { carrier: "heat", size: 30, ...tank } },
});

function drawn(seed, steps) {
  const { between } = diceFor(seed);
  const series = (min, max) => Array.from({ length: steps }, () => between(min, max));
  return siteOf(series(6, 12), series(0.02, 0.3), { loss: 0.03 });
}

test("while the element fills the tank, the boiler carries the whole load", async () => {
  // The boiler covers the 6 kW hour, in which the element stores 4 kWh for the other.
  const best = await optimum(siteOf([6, 10], 0.1));
  expect([best.size("boiler"), best.cost]).toEqual([6, expect.closeTo(6 * 0.2 * 2 + 12 * 0.3 + 4 * 0.1)]);
});

test("each hour of the element needs a boiler as large as that hour's load", () => {
  const heat = Array.from({ length: 12 }, (_, hour) => hour + 1);
  const { problem } = buildModel(caseOf(siteOf(heat, 0.1)).system);
  const floors = new SizeFloors({ problem });
  const splitAt = (value) => floors.split(new Float64Array(problem.lower.length).fill(value));
  // With a boiler of 7.5 kW, the hours of 8 to 12 kW are at fault.
  expect([splitAt(7.5).floor.level, splitAt(7.5).off.length, splitAt(12)]).toEqual([10, 3, undefined]);
});

test("splitting the sizes finds the optimum of a plain solver", async () => {
  const hold = vi.spyOn(SizeFloors.prototype, "hold");
  onTestFinished(() => hold.mockRestore());
  for (const seed of [1, 2, 3, 4]) {
    const { problem } = buildModel(caseOf(drawn(seed, 32)).system);
    const plain = highs.solve(toLp(spelledOut(problem, { cost: 1 }, [])), { mip_rel_gap: 0 });
    const { status, totals } = await solver(problem, { ...leastCost, gap: 0 });
    expect([status, totals.cost], `seed ${seed}`).toEqual(["optimal", expect.closeTo(plain.ObjectiveValue, 4)]);
  }
  expect(hold.mock.calls.some(([floors]) => floors.length > 0)).toBe(true);
});

test("a ceiling ends only a search that cannot get below it", async () => {
  const { problem } = buildModel(caseOf(drawn(1, 12)).system);
  const under = (ceiling) => solver(problem, { ...leastCost, gap: 0, ceiling });
  const { cost } = (await under(undefined)).totals;
  expect([(await under(cost + 0.01)).totals.cost, (await under(cost - 0.01)).status]).toEqual([
    expect.closeTo(cost),
    "infeasible",
  ]);
});

test("node_limit ends a search with its true gap, and later stages keep it", async () => {
  const folder = await ran(scenarioOf(drawn(1, 96)), {
    best: { do: "optimise", from: "model", gap: 0, node_limit: 10 },
    dearer: { do: "sensitivity", from: "best", gap: 1e-6, vary: { "markets.main.buy.price": { values: [0.4] } } },
  });
  for (const stage of ["best", "dearer"]) {
    const [{ status, gap }] = folder.table(`${stage}/points`);
    expect([status, gap > 1e-6], stage).toEqual(["best_found", true]);
    expect(folder.notes(stage).join()).toContain("raise node_limit");
  }
});

test("a size that may be left out is no must merely because a search was cut short", async () => {
  const range = { owner: { site: "", component: "chp", model: "" }, unit: "kW", isAlways: false, isNever: false };
  const verdictOf = (best, ...sizes) =>
    rangeTable([["base", { ...range, best, ends: sizes.map((size) => ({ size, point: 1 })) }]]).rows[0][8];
  expect([verdictOf(2, 1, 3), verdictOf(0, 0, 0), verdictOf(2, 0, 3)]).toEqual(["unproven", "unproven", "choice"]);
});
