import { expect, test } from "vitest";
import { StageProgress } from "../../src/pipeline/stage-progress.js";
import { solveHere } from "../../src/solver/executors/in-thread.js";
import { ProblemBuilder } from "../../src/solver/problem/builder.js";
import { constant } from "../../src/solver/problem/problem.js";
import { demand, scenarioOf, supply } from "../support/model.js";
import { study } from "../support/study.js";

test("a stage counts what its user asked for, and names no other total", async () => {
  const scenario = scenarioOf({
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand([1, 2]) },
    markets: { dirty: supply(1, "power", { impacts: { co2: 1 } }), clean: supply(2) },
  });
  const vary = { "markets.dirty.buy.price": { times: { min: 0.5, max: 1.5 } } };
  const events = [];
  await study(scenario, {
    best: { do: "optimise", from: "model" },
    front: { do: "pareto", from: "model", objectives: ["cost", "co2"], points: 4 },
    risk: { do: "monte_carlo", from: "best", draws: 7, vary },
  }).run({ onEvent: (event) => event.type === "progress" && events.push(event) });
  const totals = (name) => [
    ...new Set(events.flatMap(({ stage, unit, expected }) => (stage === name && unit ? `${expected} ${unit}` : []))),
  ];
  expect(["best", "front", "risk"].map(totals)).toEqual([[], ["2 ends of the front", "4 points"], ["7 draws"]]);
  expect(events.filter(({ done, expected }) => done > expected)).toEqual([]);
  expect(events.findLast(({ unit }) => unit === "draws").done).toBe(7);
  expect(events.find(({ stage }) => stage === "best").doing).toBe("minimising cost");
});

test("the outer count is shown, and a search's standing only while it lasts", async () => {
  const events = [];
  const progress = new StageProgress("sweep", (event) => events.push(event));
  await progress.counting("cases", 3, async (advance) => {
    await progress.counting("points", 9, () =>
      progress.doing("minimising cost", async (tell) => tell({ objective: 5, bound: 4 })),
    );
    advance();
  });
  expect(new Set(events.flatMap(({ unit }) => unit ?? []))).toEqual(new Set(["cases"]));
  expect(events.filter(({ type }) => type === "standing").map(({ objective }) => objective)).toEqual([5, Infinity]);
});

test("a search writes its standing in the objective's own unit", async () => {
  const builder = new ProblemBuilder(["cost"]);
  const units = [[builder.variable({ max: 9, integer: true }), 1]];
  builder.atLeast(units, constant(2.5));
  builder.addTo("cost", units, 1000);
  const standing = new Float64Array(2);
  await solveHere({ problem: builder.finish(), request: { minimise: [{ cost: 1 }], limits: [], gap: 0 }, standing });
  expect([...standing]).toEqual([3000, expect.closeTo(3000, 3)]);
});
