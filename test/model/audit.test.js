import { expect, test } from "vitest";
import { audit } from "../../src/model/model.js";
import { demand, FREE_MONEY, hourly, optimum, supply } from "../support/model.js";

const scenario = {
  finance: FREE_MONEY,
  impacts: { co2: { unit: "kg" } },
  carriers: { power: { dump: true } },
  demands: { d: demand([10, 10, 0, 0]) },
  markets: {
    grid: { carrier: "power", buy: { price: 9, max: 20 }, sell: { price: -1 } },
    fuel: supply(1, "fuel", { impacts: { co2: 1 } }),
  },
  converters: {
    engine: {
      input: "fuel",
      outputs: { power: 1 },
      size: { max: 10 },
      min_load: 0.5,
      min_up: "2h",
      min_down: "2h",
      max_ramp: 0.6,
      ...hourly({ per_kw: 0.1 }),
    },
  },
  renewables: { pv: { carrier: "power", yield: 0, size: 5 } },
  stores: { battery: { carrier: "power", size: 1, charge: { max: 3, efficiency: 0.5 }, level: { start: 0 } } },
};

/** Each corruption but the first keeps the balances, so that only the rule named can catch it. */
test.each([
  ["its balance", ({ add }) => add("grid out", 0, 1)],
  ["its load", ({ add }) => [add("d in", 0, 1), add("grid out", 0, 1)]],
  ["its max", ({ add }) => [add("grid out", 0, 25), add("dump in", 0, 25)]],
  ["never buying and selling", ({ add }) => [add("grid out", 0, 1), add("grid in", 0, 1)]],
  ["flowing only one way", ({ add }) => [add("grid out", 2, -1), add("dump in", 2, -1)]],
  ["its yield", ({ add }) => [add("pv out", 0, 1), add("dump in", 0, 1)]],
  ["its efficiency", ({ add }) => [add("engine in", 0, -1), add("fuel out", 0, -1)]],
  ["its range of sizes", ({ plan }) => Object.assign(plan.sizes[0], { size: 11 })],
  ["engine breaks its size", ({ plan }) => Object.assign(plan.sizes[0], { size: 9 })],
  ["its minimum load", ({ running }) => running.set([1], 2)],
  ["its min_up", ({ running, engine }) => [running.set([0], 1), engine([5, 0, 0, 0])]],
  ["its min_down", ({ running, engine }) => [running.set([1], 3), engine([5, 5, 0, 5])]],
  ["its ramp limit", ({ engine }) => engine([10, 10, 0, 0])],
  ["battery breaks its balance", ({ levels }) => levels.after.set([0.5], 3)],
  ["its limit on power", ({ add }) => [add("battery in", 3, 4), add("grid out", 3, 4)]],
  [
    "battery breaks its size",
    ({ add, levels }) => [add("battery in", 3, 3), add("grid out", 3, 3), levels.after.set([1.5], 3)],
  ],
  [
    "never charging and discharging",
    ({ add }) => [add("battery in", 3, 2), add("battery out", 3, 1), add("grid out", 3, 1)],
  ],
  ["its starting level", ({ levels }) => [levels.before.fill(1), levels.after.fill(1)]],
  ["the solver's total", ({ claims }) => Object.assign(claims, { claimed: { ...claims.claimed, co2: 1 } })],
  ["co2 breaks its limit", ({ claims }) => claims.limits.push({ on: { co2: 1 }, max: 1 })],
])("the audit catches a breach of: %s", async (rule, corrupt) => {
  const { system, plan: solved, totals } = (await optimum(scenario)).costed;
  const plan = { ...solved, flows: solved.flows.map(() => new Float64Array(4)) };
  const flow = (name) =>
    plan.flows[system.flows.find(({ component, direction }) => `${component} ${direction}` === name).id];
  const add = (name, step, kw) => flow(name).set([flow(name)[step] + kw], step);
  const engine = (kws) => {
    for (const name of ["engine out", "engine in", "fuel out"]) flow(name).set(kws);
    flow("grid out").set(kws.map((kw, step) => Math.max(0, flow("d in")[step] - kw)));
    flow("dump in").set(kws.map((kw, step) => Math.max(0, kw - flow("d in")[step])));
  };
  const [[running], [levels]] = [plan.running.values(), plan.levels.values()];
  flow("d in").set([10, 10, 0, 0]);
  engine([10, 6, 0, 0]);
  running.set([1, 1, 0, 0]);
  for (const level of [levels.before, levels.after]) level.fill(0);
  Object.assign(plan.sizes[0], { size: 10 });
  const claims = { totals, claimed: totals, limits: [] };

  audit(system, plan, claims);
  corrupt({ plan, add, engine, running, levels, claims });
  expect(() => audit(system, plan, claims)).toThrow(rule);
});
