// Published and metered cases that take long to solve.
import { expect } from "vitest";
import { ProblemBuilder } from "../../src/solver/problem/builder.js";
import { constant } from "../../src/solver/problem/problem.js";
import { frontOf } from "../support/front.js";
import { folderWith, readCsv, shared, testWithShared } from "../support/study.js";

testWithShared("a front has exactly the 35 points of the 2kp50 knapsack", async () => {
  const [items, capacities, expected] = ["items", "capacity", "pareto"].map((name) =>
    readCsv(shared("reference/augmecon-2kp50", `${name}.csv`)),
  );
  const builder = new ProblemBuilder(["f1", "f2"]);
  const columns = items.map(() => builder.variable({ max: 1, integer: true }));
  const total = (key) => items.map((item, index) => [columns[index], item[key]]);
  for (const k of [1, 2]) {
    builder.atMost(total(`w${k}`), constant(capacities[k - 1].capacity));
    builder.addTo(`f${k}`, total(`p${k}`), -1);
  }
  const { points, solves } = await frontOf(builder.finish(), { points: 492 });
  expect(points).toEqual(expected.map(({ f1, f2 }) => [-f1, -f2]));
  expect(solves).toBeLessThan(50);
});

testWithShared("on Cambridge, the refined design serves every hour within 1 % of the full-year optimum", async () => {
  const stages = {
    data: { do: "load" },
    days: { do: "cluster", from: "data", peaks: false, days: 12 },
    model: { do: "build", from: "days" },
    best: { do: "optimise", from: "model" },
    all: { do: "verify", from: "best", refine: true },
  };
  const folder = folderWith({
    "pipeline.yaml": { format: 1, scenario: shared("cases/cambridge/scenario.yaml"), stages },
  });
  await folder.run();
  expect(folder.metric("all", "unmet_energy")[0]).toBe(0);
  expect(folder.metric("all", "cost")[0] / 187304.92).toBeLessThan(1.01);
  expect(folder.metric("all", "cost")[0]).toBeGreaterThan(187304);
});
