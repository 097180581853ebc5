// A design stays itself, and errors come early.
import { describe, expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, optimum, scenarioOf, supply } from "../support/model.js";
import { ran, study } from "../support/study.js";

/** The engine is clean and dear to buy. A limit of 4 on CO2 takes 6 kW of it. */
const site = (more) =>
  scenarioOf({
    finance: FREE_MONEY,
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand(10) },
    markets: { grid: supply(1, "power", { impacts: { co2: 1 } }), depot: supply(2, "fuel") },
    converters: {
      engine: { input: "fuel", outputs: { power: 1 }, size: { min: 0, max: 8 }, ...hourly({ per_kw: 1 }) },
    },
    ...more,
  });
const capped = { best: { do: "optimise", from: "model", limits: { co2: 4 } } };
const load = (times) => ({ "demands.d.load": { times } });
const kept = (more) => ({ do: "sensitivity", from: "best", design: "kept", vary: load([1.1]), ...more });

test("a later stage's limits do not size the design again", async () => {
  const folder = await ran(site(), { ...capped, it: kept({ limits: { loss_of_supply: 0.5 } }) });
  expect(folder.table("it/sizes")[0].size).toBe(6);
});

test("a kept design comes as near as it can to the limit that it was chosen under", async () => {
  const risk = { do: "monte_carlo", from: "best", draws: 4, vary: load({ min: 1.01, max: 1.1 }) };
  const folder = await ran(site(), { ...capped, it: kept(), risk });
  expect([folder.metric("it", "co2"), folder.metric("risk", "chance_of_failure")]).toEqual([[5], [0]]);
  expect(folder.notes("it").join()).toContain("as near to them as it can be");
});

test("a limit that the later stage sets itself is firm", async () => {
  const folder = await ran(site(), { ...capped, it: kept({ limits: { co2: 4 }, vary: load([1, 1.1]) }) });
  expect(folder.table("it/points").map(({ status }) => status)).toEqual(["optimal", "infeasible"]);
});

test("verify comes as near as it can to a limit that the data break", async () => {
  const folder = await ran(site({ time: { step: "1d" }, demands: { d: demand([4, 16]) } }), {
    days: { do: "cluster", from: "data", days: 1, peaks: false },
    model: { do: "build", from: "days" },
    best: { do: "optimise", from: "model", limits: { co2: 4 * 48 } },
    all: { do: "verify", from: "best" },
  });
  expect([folder.metric("all", "co2"), folder.table("all/points")[0].status]).toEqual([[10 * 24], "violates_limits"]);
});

test("a design has one index: kept, verified or simulated", async () => {
  const indices = { mix: { weights: { cost: 1, co2: 1 }, relative_to: "minimum" } };
  const folder = await ran(site({ indices }), {
    best: { do: "optimise", from: "model", objective: "mix" },
    it: kept({ vary: load([1]) }),
    all: { do: "verify", from: "best" },
    rules: { do: "simulate", from: "best", follow: "electricity", electricity: "power" },
    cheapest: { do: "optimise", from: "model" },
  });
  const mix = 26 / 10 + 2 / 2;
  for (const stage of ["best", "it", "all"]) expect(folder.metric(stage, "mix"), stage).toEqual([mix]);
  const [cost, co2] = ["cost", "co2"].map((metric) => folder.metric("rules", metric)[0]);
  expect(folder.metric("rules", "mix")).toEqual([cost / 10 + co2 / 2]);
  expect(folder.table("all/comparison", { metric: "mix" })).toMatchObject([{ estimate: mix, value: mix }]);
  expect(folder.notes("cheapest").join()).toContain("No mix");
});

test.each([
  [
    "a count in the middle of a list",
    { do: "sensitivity", vary: { "converters.engine.units": { values: [1, 2, 3, 4, 4.5, 5] } } },
    /whole number/,
  ],
  [
    "a min above its max in a grid",
    {
      do: "sensitivity",
      combine: "grid",
      vary: { "converters.engine.size.min": { values: [1, 5] }, "converters.engine.size.max": { values: [4, 9] } },
    },
    /min of 5, above its max of 4/,
  ],
  [
    "a draw beyond what is possible",
    { do: "monte_carlo", vary: { "converters.engine.outputs.power": { times: { min: 1, max: 99 } } } },
    /at most 15/,
  ],
  [
    "a search over a count",
    { do: "break_even", component: "engine", vary: { "converters.engine.units": { values: { from: 1, to: 9 } } } },
    /whole number/,
  ],
])("%s is refused before anything runs", async (_, stage, message) => {
  const events = [];
  const running = study(site(), { ...capped, it: { from: "best", ...stage } }).run({
    onEvent: (event) => events.push(event),
  });
  await expect(running).rejects.toThrow(message);
  expect(events).toEqual([]);
});

describe("a rule that cannot be kept is named", () => {
  const tank = (more) => ({ carrier: "power", size: 100, ...more });
  const unreachable = { level: { start: 0, end: { min: 0.9 } } };
  const engine = { input: "fuel", outputs: { power: 1 }, size: 5 };

  test.each([
    [
      { stores: { a: tank({ level: { end: { min: 0.1 } } }), b: tank({ ...unreachable, charge: { max: 5 } }) } },
      /\nb cannot reach its level.end/,
    ],
    [{ stores: { b: tank(unreachable) } }, /No design meets.*\n.*\nb cannot reach its level.end/],
    [
      { stores: { b: tank({ loss: 0.5, level: { min: 0.5 }, charge: { max: 1 } }) } },
      /b cannot stay above its level.min/,
    ],
    [
      { converters: { a: engine, b: engine }, choices: { one: { at_most: 1, of: ["a", "b"] } } },
      /choices.one allows only 1/,
    ],
  ])("%#", async (more, message) => {
    const { explain } = await optimum({
      demands: { d: demand(1) },
      markets: { grid: supply(1, "power", { max: 20 }) },
      ...more,
    });
    expect(await explain()).toMatch(message);
  });
});
