// Our simplex method, held against HiGHS's, and the checks that stand between it and a result.
import { randomLcg } from "d3-random";
import { expect, test } from "vitest";
import { range } from "../../src/basics/numbers.js";
import { loadSolver } from "../../src/solver/executors/in-thread.js";
import { BASIC } from "../../src/solver/job.js";
import { linearByHighs, NO_LIMIT } from "../../src/solver/methods/highs-run.js";
import { INFEASIBLE, NOTHING } from "../../src/solver/methods/session.js";
import { fitted } from "../../src/solver/methods/simplex/basis.js";
import { certifiedSimplex, isOptimal } from "../../src/solver/methods/simplex/certified.js";
import { ProblemBuilder } from "../../src/solver/problem/builder.js";
import { constant, rowCount } from "../../src/solver/problem/problem.js";
import { randomProblem } from "../support/random-problem.js";

const highs = await loadSolver();
const FREELY = { cutoff: Infinity, pivots: NO_LIMIT, deadline: Infinity };
const programOf = (problem) => ({ ...problem, costs: problem.objectives.cost });
const solved = (program, basis, limits) =>
  certifiedSimplex(program, fitted(basis, program.lower.length, rowCount(program.rows)), { ...FREELY, ...limits });

/** The least of −3x − 2y, with x + y ≤ 4 and x + 3y ≤ 9, is −11 at x = 3, its most, and y = 1. */
function byHand() {
  const builder = new ProblemBuilder(["cost"]);
  const [x, y] = [builder.variable({ max: 3 }), builder.variable()];
  const terms = (ofX, ofY) => [
    [x, ofX],
    [y, ofY],
  ];
  builder.atMost(terms(1, 1), constant(4));
  builder.atMost(terms(1, 3), constant(9));
  builder.addTo("cost", terms(-3, -2));
  return programOf(builder.finish());
}

test("a programme by hand gives its vertex and its duals, also from a basis that is singular or too full", () => {
  const bases = [
    [0, 0, 0, 0, 0],
    [1, 1, 1, 1, 1],
    [1, 0, 0, 1, 0],
  ].map((isBasic) => ({ columnCount: 3, statuses: Uint8Array.from(isBasic, (is) => is * BASIC) }));
  for (const basis of [undefined, ...bases]) {
    const { run, duals } = solved(byHand(), basis);
    expect([run.objective, [...run.values], [...duals].map((dual) => dual + 0)]).toEqual([-11, [1, 3, 1], [-2, 0]]);
  }
});

test("a claim counts only if its values keep the rows and its duals prove them", () => {
  const claiming = (x, y, dual) =>
    isOptimal(byHand(), { values: Float64Array.of(1, x, y), duals: Float64Array.of(dual, 0) });
  expect([
    claiming(3, 1, -2),
    claiming(3, 1.001, -2),
    claiming(3, 0.999, -2),
    claiming(3, 1, -1.9),
    claiming(3, Number.NaN, -2),
  ]).toEqual([true, false, false, false, false]);
});

test("it stops at its limits, and a cutoff is proven", () => {
  const program = programOf(randomProblem(1, {}));
  const { run, basis } = solved(program);
  expect(solved(program, undefined, { pivots: 3 }).run).toBe(NOTHING);
  expect(solved(program, undefined, { deadline: 0 }).run.timedOut).toBe(true);
  const tighter = {
    ...program,
    upper: program.upper.map((most, column) => (column > 0 && most < Infinity ? Math.max(0.9 * most, 0) : most)),
  };
  const { objective } = solved(tighter, basis).run;
  const cutoff = (run.objective + objective) / 2;
  expect(objective).toBeGreaterThan(run.objective + 1);
  expect(solved(tighter, basis, { cutoff }).run).toEqual({ objective: Infinity, bound: cutoff });
  expect(solved(tighter, basis, { cutoff: objective + 1 }).run.objective).toBeCloseTo(objective, 6);
});

test.each([
  ["plain", {}],
  ["degenerate", { whole: true }],
  ["badly scaled", { spread: 2 }],
])("it agrees with HiGHS on %s programmes, cold and after new bounds and costs, and proves nearly all", (_, kind) => {
  const ends = { optimal: 0, infeasible: 0, unproven: 0 };
  for (const seed of range(12)) {
    const [problem, random] = [randomProblem(seed + 1, kind), randomLcg(seed + 1)];
    let [program, basis] = [programOf(problem), undefined];
    for (const turn of range(6)) {
      const [own, plain] = [solved(program, basis), linearByHighs(highs, program, FREELY).run];
      ends[own.run ? (own.run.values ? "optimal" : "infeasible") : "unproven"] += 1;
      if (own.run?.values) expect(own.run.objective / plain.objective).toBeCloseTo(1, 7);
      else if (own.run) expect([own.run, plain]).toEqual([INFEASIBLE, INFEASIBLE]);
      const upper = problem.upper.map((most, column) => (column > 2 && random() < 0.01 * turn ? 0 : most));
      [program, basis] = [
        { ...problem, upper, costs: problem.objectives[turn % 3 === 1 ? "other" : "cost"] },
        own.basis,
      ];
    }
  }
  expect(ends.optimal).toBeGreaterThan(24);
  expect(ends.infeasible).toBeGreaterThan(3);
  expect(ends.unproven).toBeLessThan(4);
});
