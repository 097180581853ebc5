import { expect, test } from "vitest";
import { audit } from "../../src/model/model.js";
import { demand, FREE_MONEY, halfSunny, hourly, oneTypicalDay, optimum, scenarioOf, supply } from "../support/model.js";
import { ran, study } from "../support/study.js";

/** Two days in steps of 12 hours, at 10 kW. The grid costs 3 a kWh, and the engine 1. */
const site = (constraints, engine, more) => ({
  time: { start: "2025-01-31", step: "12h" },
  finance: FREE_MONEY,
  carriers: { heat: { dump: true } },
  demands: { d: demand([10, 10, 10, 10]) },
  markets: { grid: supply(3), main: supply(0.5, "gas") },
  converters: { engine: { input: "gas", outputs: { power: 0.5, heat: 0.25 }, rated: "power", size: 10, ...engine } },
  constraints,
  ...more,
});
const made = async (...args) => (1440 - (await optimum(site(...args))).cost) / 2;

test.each([
  [{ every: "step", at_most: 50 }, 200],
  [{ every: "day", at_most: 50 }, 100],
  [{ every: "month", at_most: 31 * 28 }, 28 + 31],
  [{ at_most: 365 * 7 }, 14],
])("a flow is limited in kWh: %j", async (limit, kwh) => {
  expect(await made({ cap: { sum: { "engine.out.power": 1 }, ...limit } })).toBe(kwh);
});

test("a typical day keeps a daily limit itself, and counts for all its days in a yearly one", async () => {
  const cost = async (limit) =>
    (await optimum(site({ cap: { sum: { "engine.in": 0.5 }, ...limit } }), { days: oneTypicalDay([0], 2) })).cost;
  expect(
    await Promise.all([{ every: "step", at_most: 50 }, { every: "day", at_most: 50 }, { at_most: 365 * 7 }].map(cost)),
  ).toEqual([1040, 1240, 1412]);
});

test("a share of supply, and a least use of a size", async () => {
  expect(await made({ share: { sum: { "grid.out": 1, "d.in": -0.25 }, at_least: 0 } })).toBe(360);
  const sized = { size: { max: 99 }, ...hourly({ per_kw: 0.1 }) };
  const busy = { busy: { sum: { "engine.out.power": 1, "engine.size": -8760 / 2 }, at_least: 0 } };
  const more = { demands: { d: demand([10, 2, 2, 2]) } };
  expect((await optimum(site(undefined, sized, more))).size("engine")).toBe(10);
  expect((await optimum(site(busy, sized, more))).size("engine")).toBe(6);
});

test("units are counted over all sites, or at each", async () => {
  const units = async (per) => {
    const more = {
      sites: ["a", "b"],
      carriers: { power: { shared: true }, gas: { shared: true }, heat: { dump: true } },
    };
    const room = { room: { sum: { "engine.units": 4 }, at_most: 9, per } };
    return (await optimum(site(room, { size: 1, units: { max: 5 }, sites: "all" }, more))).units("engine");
  };
  expect([await units("scenario"), await units("site")]).toEqual([2, 4]);
});

test.each([
  ["engin.size", /Did you mean "engine\.size"/],
  ["engine.out", /engine\.out\.heat, engine\.out\.power/],
  ["engine.out.pwer", /Did you mean "engine\.out\.power"/],
])("the term %s gets the nearest right one", async (term, message) => {
  await expect(optimum(site({ cap: { sum: { [term]: 1 }, at_most: 1 } }))).rejects.toThrow(message);
});

test("the one that cannot be kept is named", async () => {
  const best = await optimum(
    site({
      fine: { sum: { "grid.out": 1 }, at_most: 1e9 },
      greedy: { sum: { "engine.out.power": 1 }, every: "day", at_least: 241 },
    }),
  );
  expect(await best.explain()).toMatch(/^No design keeps constraints\.greedy/);
});

test("the audit holds a plan to them", async () => {
  const { costed } = await optimum(site());
  const { system } = (await optimum(site({ cap: { sum: { "engine.in": 1 }, every: "day", at_most: 479 } }))).costed;
  expect(() => audit(system, costed.plan, { totals: costed.totals, claimed: costed.totals, limits: [] })).toThrow(
    /constraints\.cap breaks its at_most/,
  );
});

test("a baseline loses the terms of what it removes, and is costed without a rule that it cannot keep", async () => {
  const more = { variants: { today: { remove: ["engine"] } }, baseline: "today" };
  const scenario = scenarioOf(site({ own: { sum: { "grid.out": 1, "d.in": -0.5 }, at_most: 0 } }, {}, more));
  const folder = await ran(scenario, { best: { do: "optimise", from: "model" } });
  expect(folder.metric("best", "cost_saving_ratio")[0]).toBeCloseTo(2 / 3);
  expect(folder.notes("best").join()).toContain("cannot keep the rule constraints.own");
  const { stages } = await study(scenario, {
    rules: { do: "simulate", from: "model", follow: "electricity", electricity: "power" },
  })
    .run()
    .catch((error) => ({ stages: [{ error }] }));
  expect(stages.at(-1).error.message).toMatch(/constraints cannot be run by the rules/);
});

test("a kept design must keep the rules on its sizes", async () => {
  const folder = await ran(halfSunny({ constraints: { roof: { sum: { "pv.size": 1 }, at_most: 8 } } }, 0.1), {
    best: { do: "optimise", from: "model" },
    kept: { do: "sensitivity", from: "best", design: "kept", vary: { "constraints.roof.at_most": { values: [7, 8] } } },
  });
  expect(folder.table("kept/points").map(({ status }) => status)).toEqual(["infeasible", "optimal"]);
  expect(folder.notes("kept").join()).toContain("constraints.roof");
});

test("a baseline is not held to a goal that it lacks the means for, and says what any other rule costs it", async () => {
  const withRule = (sum) =>
    ran(
      halfSunny({
        converters: { standby: { input: "oil", outputs: { power: 1 }, size: 10 } },
        markets: { grid: supply(1), depot: supply(5, "oil") },
        constraints: { own: { sum, at_most: 0 } },
        variants: { today: { remove: ["pv"] } },
        baseline: "today",
      }),
      { best: { do: "optimise", from: "model" } },
    );
  // With PV it costs 20 + 10. From the grid alone it costs 20, and with half from the standby set 60.
  const goal = await withRule({ "grid.out": 1, "pv.out": -1 });
  expect(goal.metric("best", "cost_saving_ratio")[0]).toBeCloseTo(1 - 30 / 20);
  expect(goal.notes("best").join()).toContain("lacks equipment that constraints.own counts on");
  const rule = await withRule({ "grid.out": 1, "d.in": -0.5 });
  expect(rule.metric("best", "cost_saving_ratio")[0]).toBeCloseTo(1 - 30 / 60);
  expect(rule.notes("best").join()).toContain("makes the baseline dearer by 40");
});

test("a baseline goes without only the rules that it cannot keep", async () => {
  const constraints = {
    cap: { sum: { "cheap.out": 1 }, every: "step", at_most: 5 },
    own: { sum: { "grid.out": 1, "cheap.out": 1, "d.in": -0.5 }, at_most: 0 },
  };
  const more = {
    markets: { grid: supply(1), cheap: supply(0) },
    variants: { today: { remove: ["pv"] } },
    baseline: "today",
  };
  const folder = await ran(halfSunny({ constraints, ...more }, 0), { best: { do: "optimise", from: "model" } });
  expect(folder.metric("best", "cost_saving_ratio")[0]).toBeCloseTo(1 - 5 / 10);
});

test("a store does not keep a rule on its flow by filling and emptying at once", async () => {
  const stores = { battery: { carrier: "power", size: 9, charge: { max: 9 }, discharge: { max: 9 } } };
  const always = { always: { sum: { "battery.out": 1 }, every: "step", at_least: 2 } };
  expect((await optimum(site(always, {}, { stores }))).status).toBe("infeasible");
});

test("verify lets go only of the rule that a design cannot keep", async () => {
  // The mean day takes 240 kWh, but the first only 120.
  const constraints = {
    busy: { sum: { "engine.out.power": 1 }, every: "day", at_least: 150 },
    rest: { sum: { "engine.out.power": 1 }, every: "day", at_most: 170 },
  };
  const folder = await ran(scenarioOf(site(constraints, { size: 7.5 }, { demands: { d: demand([5, 5, 15, 15]) } })), {
    days: { do: "cluster", from: "data", method: "kmeans", days: 1, peaks: false },
    model: { do: "build", from: "days" },
    best: { do: "optimise", from: "model" },
    check: { do: "verify", from: "best" },
  });
  expect(folder.notes("check").join()).toMatch(/cannot keep the rule constraints\.busy, and is run without it/);
  expect(folder.notes("check").join()).not.toContain("constraints.rest");
  expect(folder.metric("check", "cost")[0]).toBeCloseTo(120 + 170 + 190 * 3);
});
