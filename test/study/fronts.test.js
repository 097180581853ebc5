import { expect, test } from "vitest";
import { ProblemBuilder } from "../../src/solver/problem/builder.js";
import { constant } from "../../src/solver/problem/problem.js";
import { choose, contendersFor } from "../../src/study/questions/front/choice.js";
import { traceFront } from "../../src/study/questions/front/front.js";
import { closely } from "../../src/study/questions/front/payoff.js";
import { pointsOf } from "../../src/study/questions/points.js";
import { frontOf } from "../support/front.js";
import { solver } from "../support/model.js";
import { diceFor } from "../support/random-terms.js";

/** Exactly one of these options is taken. */
function oneOf(options) {
  const objectives = ["a", "b", "c"].slice(0, options[0].length);
  const builder = new ProblemBuilder(objectives);
  const taken = options.map(() => builder.variable({ max: 1, integer: true }));
  builder.equal(
    taken.map((column) => [column, 1]),
    constant(1),
  );
  for (const [k, name] of objectives.entries())
    builder.addTo(
      name,
      taken.map((column, index) => [column, options[index][k]]),
    );
  return builder.finish();
}

const hollow = [
  [1, 11],
  [7, 7],
  [11, 1],
];

test("the ε method finds a point of a non-convex front that no weight finds", async () => {
  expect((await frontOf(oneOf(hollow), { points: 11 })).points).toEqual(hollow);
  expect((await frontOf(oneOf(hollow), { points: 101, method: "weights" })).points).toEqual([hollow[0], hollow[2]]);
});

test.each(["augmecon", "epsilon", "weights"])("%s has efficient ends", async (method) => {
  expect(
    (
      await frontOf(
        oneOf([
          [1, 20],
          [1, 11],
          [30, 1],
          [11, 1],
        ]),
        { points: 5, method },
      )
    ).points,
  ).toEqual([
    [1, 11],
    [11, 1],
  ]);
});

test("slack is rewarded, so a weakly efficient point is never found", async () => {
  expect(
    (
      await frontOf(
        oneOf([
          [1, 11],
          [5, 6],
          [5, 4],
          [5, 5],
          [11, 1],
        ]),
        { points: 3 },
      )
    ).points,
  ).toEqual([
    [1, 11],
    [5, 4],
    [11, 1],
  ]);
});

test("limits that a point already meets are bypassed, and still lead to it", async () => {
  const [augmented, plain] = [
    await frontOf(oneOf(hollow), { points: 101 }),
    await frontOf(oneOf(hollow), { points: 101, method: "epsilon" }),
  ];
  expect([augmented.solves, plain.solves]).toEqual([11, 101]);
  const reached = ({ answer }) => answer.requests.map(({ point }) => answer.points.indexOf(point));
  expect(reached(augmented)).toEqual(reached(plain));
});

test("with three objectives, what is bypassed in either direction leads to the point that a solve would give", async () => {
  for (let seed = 1; seed <= 5; seed++) {
    const { between } = diceFor(seed);
    const options = Array.from({ length: 12 }, () => [between(1, 9), between(1, 9), between(1, 9)]);
    const [augmented, plain] = await Promise.all(
      ["augmecon", "epsilon"].map((method) => frontOf(oneOf(options), { points: 5, method })),
    );
    const reached = ({ answer }) => answer.requests.map(({ point }) => answer.points.indexOf(point));
    expect([augmented.points, reached(augmented)], `seed ${seed}`).toEqual([plain.points, reached(plain)]);
    expect(augmented.solves).toBeLessThan(plain.solves);
  }
});

test("with three objectives, nothing beyond an infeasible limit is tried", async () => {
  const options = [
    [1, 9, 9],
    [5, 1, 9],
    [6, 9, 1],
  ];
  const { points, answer, solves } = await frontOf(oneOf(options), { points: 9 });
  expect(points).toEqual(options);
  expect(answer.requests.filter(({ point }) => !point)).toHaveLength(64);
  expect(solves).toBe(3 + 2 + 1);
});

test.each(["augmecon", "epsilon", "weights"])("%s gives one point for a front with no range", async (method) => {
  expect(
    (
      await frontOf(
        oneOf([
          [2, 3],
          [4, 5],
        ]),
        { points: 7, method },
      )
    ).points,
  ).toEqual([[2, 3]]);
});

test("weights apply to each objective over its worst payoff, and each is traced to its point", async () => {
  // c = 1000 / 10, so the first option wins while 100 ω 6 + (1 − ω) 1000 < 100 ω 10 + (1 − ω) 900: for ω above 0.2.
  const { answer } = await frontOf(
    oneOf([
      [6, 1000],
      [10, 900],
    ]),
    { points: 9, method: "weights" },
  );
  const traced = answer.requests.map(({ settings, point }) => [settings[0][1], answer.points.indexOf(point)]);
  expect(traced).toEqual([
    [1, 0],
    [0.875, 0],
    [0.75, 0],
    [0.625, 0],
    [0.5, 0],
    [0.375, 0],
    [0.25, 0],
    [0.125, 1],
    [0, 1],
  ]);
});

test("a point that another beats within the gap gives way to it", async () => {
  const results = [
    [1, 10],
    [10, 0],
    [6, 7],
    [5, 5],
    [8, 2],
  ].map(([a, b]) => ({ status: "optimal", totals: { a, b } }));
  const byLimit = { 7.5: results[2], 5: results[3], 2.5: results[4] };
  const solve = async ({ minimise, limits }) =>
    limits.length ? byLimit[limits[0].max.toFixed(1) * 1] : results[minimise[0].a ? 0 : 1];
  const { points, requests } = await traceFront(solve, { objectives: ["a", "b"], points: 5, method: "epsilon" });
  expect(points).not.toContain(results[2]);
  expect(requests[1].point).toBe(results[3]);
});

const picks = (options, method, ...importance) => {
  const points = options.map(([a, b]) => ({ totals: { a, b } }));
  const front = { points, payoff: [points[0], points.at(-1)], requests: [] };
  return choose(front, ["a", "b"], { method, importance }).requests.map(({ point }) => points.indexOf(point));
};
const curve = [
  [100, 10],
  [101, 6],
  [104, 2],
  [110, 0],
];

test("membership picks a point for each set of importance factors", () => {
  // Memberships are (1, 0), (0.9, 0.4), (0.6, 0.8) and (0, 1).
  expect(picks(curve, "membership", { a: 0.9, b: 0.1 }, { a: 0.7, b: 0.3 }, { a: 5, b: 5 }, { b: 1 })).toEqual([
    0, 1, 2, 3,
  ]);
});

test("TOPSIS scales by the norm, so a small relative range counts for little", () => {
  expect(picks(curve, "topsis", { a: 0.7, b: 0.3 }, { a: 0.99, b: 0.01 })).toEqual([3, 1]);
});

test("the knee is the point furthest below the line between the ends", () => {
  expect(picks(curve, "knee", { a: 1, b: 1 })).toEqual([2]);
});

test("a compromise says so if other points of its front are not proven", async () => {
  const warningsBeside = async (status) => {
    const points = [{ status: "optimal" }, { status }];
    const answer = { points, requests: [{ point: points[0], settings: [] }] };
    return (await pointsOf("base", { subject: { costGap: () => 0, costed: () => undefined }, answer })).points[0]
      .warnings;
  };
  expect(await warningsBeside("optimal")).toEqual([]);
  expect(await warningsBeside("time_limit")).toEqual([expect.stringContaining("1 other point not proven")]);
});

test("leaving out the points that cannot be picked changes no choice", async () => {
  const options = Array.from({ length: 30 }, (_, at) => [
    at * at + ((at * 7) % 11),
    (at * 17) % 23,
    60 - 2 * at + (at % 3),
  ]);
  const problem = oneOf(options);
  const spec = { objectives: ["a", "b", "c"], method: "augmecon", points: 5 };
  const statuses = [];
  const solve = async (aim, start) => {
    const solution = await solver(problem, { ...aim, gap: 0 }, start);
    if (aim.ceiling !== undefined) statuses.push(solution.status);
    return solution;
  };
  const whole = await traceFront(solve, spec);
  for (const factors of [{ a: 8, b: 1, c: 1 }, { a: 5, b: 1, c: 4 }, { a: 1, b: 4, c: 5 }, { c: 1 }]) {
    const choice = { method: "membership", importance: [factors] };
    const pickFrom = (front) => choose(front, spec.objectives, choice).requests[0].point.totals;
    const pruned = await traceFront(solve, spec, { contenders: contendersFor(choice) });
    expect(pickFrom(pruned)).toEqual(pickFrom(whole));
    if (factors.a === 8) expect(pruned.points.length).toBeLessThan(whole.points.length);
  }
  expect(statuses).toContain("infeasible");
});

test("the ends are sought at a quarter of the gap, and the stage's own is proven if that is too much work", async () => {
  const effortsFor = async (stage, status) => {
    const efforts = [];
    await closely(async ({ effort }) => efforts.push(effort) && { status }, stage)({});
    return efforts.map(({ gap, acceptedGap, nodes }) => [gap, acceptedGap, nodes]);
  };
  expect(await effortsFor({ gap: 0.04, nodes: 7 }, "best_found")).toEqual([[0.01, 0.04, 7]]);
  expect(await effortsFor({ gap: 0.04 }, "optimal")).toEqual([[0.01, 0.04, 10_000]]);
  expect((await effortsFor({ gap: 0.04 }, "best_found"))[1]).toEqual([0.04, undefined, undefined]);
});

test("an end that stays open is noted, also on a compromise", async () => {
  const points = [0.02, 0.01, 0.03].map((gap) => ({ status: "optimal", gap }));
  const subject = { costGap: () => 0, costed: () => undefined, options: { gap: 0.04 } };
  const notesOn = async (shown) => {
    const requests = shown.map((at) => ({ point: points[at], settings: [] }));
    const answer = { points, requests, payoff: points.slice(0, 2), objectives: ["cost", "co2"] };
    return (await pointsOf("base", { subject, answer })).points.map(({ warnings }) => warnings);
  };
  const open = [expect.stringContaining("end of least cost is proven only to 2 %, where 1 % was sought")];
  expect(await notesOn([0, 1, 2])).toEqual([open, [], []]);
  expect(await notesOn([2])).toEqual([open]);
  points[1].gapOfTies = 0.3;
  expect((await notesOn([0, 1, 2]))[1]).toEqual([
    expect.stringContaining("least co2 may be had for less: its cost is proven only to 30 %"),
  ]);
});
