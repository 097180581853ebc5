import { describe, expect, test } from "vitest";
import { exportProblem } from "../../src/cli/export-problem.js";
import { demand, FREE_MONEY, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

/** A kW of heat pump costs 200 a year. In use, it saves 438, and 876 kg. */
const scenario = (pump, more) =>
  scenarioOf({
    time: { stands_for: "year" },
    currency: "EUR",
    finance: FREE_MONEY,
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand(100, "heat") },
    markets: { grid: supply(0.15), main: supply(0.1, "gas", { impacts: { co2: 0.1 } }) },
    converters: {
      boiler: { input: "gas", outputs: { heat: 1 }, size: "unlimited" },
      pump: { input: "power", outputs: { heat: 3 }, size: { max: 500 }, capex: { per_kw: 2000 }, life: 10, ...pump },
    },
    baseline: "today",
    ...more,
    variants: {
      today: { remove: ["pump"] },
      mild: { set: { "demands.d.load": 60 } },
      cold: { set: { "demands.d.load": 150 } },
      ...more?.variants,
    },
  });
const variants = ["mild", "base", "cold"];
const across = { mild: 3, base: 5, cold: 2 };
const best = (more) => ({ do: "optimise", from: "model", across, gap: 0, ...more });
const near = (...values) => values.map((value) => expect.closeTo(value, 2));
const pumps = (folder, stage, where) =>
  folder.table(`${stage}/sizes`, { component: "pump", ...where }).map(({ size }) => size);

describe("across", () => {
  test("each future has its cost, its regret, and a baseline that meets it too", async () => {
    const folder = await ran(scenario(), { best: best() }, { variants });
    expect(folder.metric("best", "cost")).toEqual(near(46_280, 63_800, 107_600));
    expect(folder.metric("best", "regret")).toEqual(near(40 * 200, 0, 50 * 238));
    expect(folder.metric("best", "expected_regret")).toEqual(near(4780, 4780, 4780));
    expect(folder.metric("best", "yearly_saving")).toEqual(near(60 * 438, 43_800, 43_800));
    expect(folder.metric("best", "expected_npv")[0]).toBeCloseTo(0.3 * 62_800 + 0.7 * 238_000, 2);
  });

  test("the weights choose the design", async () => {
    const sized = async (weights) =>
      pumps(await ran(scenario(), { best: best({ across: weights }) }, { variants }), "best");
    expect(await sized({ mild: 0.6, cold: 0.4 })).toEqual([60, 100, 60]);
    expect(await sized({ mild: 0.5, cold: 0.5 })).toEqual([150, 100, 150]);
  });

  test("a limit holds in each future, unless it is on their mean", async () => {
    const folder = await ran(
      scenario(),
      { each: best({ limits: { co2: 8760 } }), mean: best({ limits: { expected_co2: 876 } }) },
      { variants },
    );
    expect([pumps(folder, "each")[0], pumps(folder, "mean")[0]]).toEqual(near(140, 145));
  });

  test("fronts, choices, sweeps, kept designs, verify and alternatives all keep one design", async () => {
    const vary = { "converters.pump.capex.per_kw": { values: [500] } };
    const folder = await ran(
      scenario(),
      {
        best: best(),
        front: { do: "pareto", from: "model", across, objectives: ["cost", "co2"], points: 3 },
        pick: { do: "choose", from: "front", importance: { co2: 1 } },
        anew: { do: "sensitivity", from: "best", vary },
        kept: { do: "sensitivity", from: "front", design: "kept", vary },
        check: { do: "verify", from: "front" },
        leeway: { do: "alternatives", from: "best", within: 0.01 },
      },
      { variants },
    );
    for (const variant of variants) {
      for (const stage of ["front", "kept", "check"])
        expect(pumps(folder, stage, { variant }), stage).toEqual(near(100, 125, 150));
      for (const stage of ["pick", "anew"]) expect(pumps(folder, stage, { variant }), stage).toEqual(near(150));
    }
    expect(folder.table("check/points").map(({ status }) => status)).toEqual(Array(9).fill("optimal"));
    expect(folder.table("leeway/ranges", { variant: "cold" })[0].greatest).toBeCloseTo(
      100 + 673.04 / (200 - 0.2 * 438),
      2,
    );
    const { text } = await exportProblem(folder.path("pipeline.yaml"), "best", { format: "lp" });
    expect(text.match(/balance_heat\S*:/g)).toHaveLength(3);
  });

  test("an outage in one future sizes them all", async () => {
    const more = {
      variants: {
        cold: { set: { "demands.d.load": 150 }, add: { "outages.cut": { without: ["main"], lasts: "1h" } } },
      },
    };
    expect(pumps(await ran(scenario({}, more), { best: best() }, { variants }), "best")).toEqual([150, 150, 150]);
  });

  test("on/off rules over many steps, with a choice of models", async () => {
    const models = { small: { size: 60 }, large: { size: 100 }, huge: { size: 150 } };
    const more = { time: { stands_for: "year", span: "210h" } };
    const folder = await ran(
      scenario({ models, buy_at_most: 1, min_load: 0.7, size: undefined }, more),
      { best: best({ gap: undefined }) },
      { variants },
    );
    // The large one cannot run in the mild future, and so saves 0.7 × 43,800 for 20,000. The small one saves 26,280 for 12,000.
    expect(pumps(folder, "best")).toEqual([60, 60, 60]);
  });

  test.each([
    [{ variants: { cold: { set: { "converters.pump.size.max": 50 } } } }, {}, /not offered in the same sizes/],
    [{ variants: { cold: { set: { currency: "USD" } } } }, {}, /cannot be weighed\. Use one unit/],
    [{}, { best: best({ across: { base: 1, today: 1 } }) }, /does not reach this stage/],
    [{}, { check: { do: "verify", from: "best", refine: true } }, /cannot follow "across"/],
  ])("what cannot share a design is refused: %#", async (more, stages, message) => {
    await expect(ran(scenario({}, more), { best: best(), ...stages }, { variants })).rejects.toThrow(message);
  });
});

describe("alternatives", () => {
  const ranged = (pump, more, within = 0.05) =>
    ran(scenario(pump, more), {
      best: best({ across: undefined }),
      leeway: { do: "alternatives", from: "best", within },
    });

  test("each end has its design, at the limit of cost", async () => {
    const folder = await ranged();
    const [range] = folder.table("leeway/ranges");
    expect(range).toMatchObject({
      least: expect.closeTo(100 - 3190 / 238, 3),
      best: 100,
      greatest: expect.closeTo(100 + 3190 / 200, 3),
      verdict: "must",
    });
    expect([range.least_point, range.greatest_point].flatMap((point) => pumps(folder, "leeway", { point }))).toEqual([
      range.least,
      range.greatest,
    ]);
    expect(folder.metric("leeway", "cost")).toEqual(near(63_800, 66_990, 66_990));
  });

  test("a catalogue can be a must, while its models are a choice or never pay", async () => {
    const folder = await ranged({
      models: { a: { size: 90 }, b: { size: 100 }, c: { size: 300 } },
      buy_at_most: 1,
      size: undefined,
    });
    expect(
      folder.table("leeway/ranges").map(({ model, least, greatest, verdict }) => [model, least, greatest, verdict]),
    ).toEqual([
      ["", 90, 100, "must"],
      ["a", 0, 90, "choice"],
      ["b", 0, 100, "choice"],
      ["c", 0, 0, "never"],
    ]);
  });

  test("they keep the site's rules and its outages", async () => {
    const more = {
      constraints: { room: { sum: { "pump.size": 1 }, at_most: 104 } },
      outages: { cut: { without: ["main"], lasts: "1h" } },
    };
    expect((await ranged({}, more)).table("leeway/ranges")[0]).toMatchObject({ least: 100, greatest: 104 });
  });
});
