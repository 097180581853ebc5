import { expect, test } from "vitest";
import { check } from "../../src/index.js";
import { demand, FREE_MONEY, hourly, scenarioOf, supply } from "../support/model.js";
import { ran, study } from "../support/study.js";

const boiler = { input: "gas", outputs: { heat: 0.9 }, size: { max: 150 }, ...hourly({ per_kw: 1 }) };
const site = (more) =>
  scenarioOf({
    finance: FREE_MONEY,
    impacts: { co2: { unit: "kg" } },
    demands: { rooms: demand([90, 90], "heat") },
    markets: { main: supply(0.1, "gas", { impacts: { co2: 1 } }) },
    converters: { boiler },
    ...more,
  });
const best = (more) => ({ best: { do: "optimise", from: "model", ...more } });

test.each([
  [
    {
      demands: { rooms: demand([160, 362, 0], "heat") },
      stores: { tank: { carrier: "heat", size: 0.001, level: { start: 0 } } },
    },
    {},
    "No design meets the demand for heat: 212 kW short on 2025-01-06 01:00, and in 1 other hour.\nAt their limits then: boiler (size.max 150 kW), tank (empty).",
  ],
  [
    { sites: ["a"], demands: { rooms: { ...demand(5, "heat"), sites: "all" } }, markets: {}, converters: {} },
    {},
    /heat at a: 5 kW short .*\nNothing supplies heat at a/,
  ],
  [
    { renewables: { sun: { carrier: "heat", yield: [0, 1], size: 100, curtail: false } } },
    {},
    /use up all the heat: 10 kW over on 2025-01-06 01:00/,
  ],
  [{}, { limits: { co2: 150 } }, "The limit of 150 kg on co2 cannot be met. The least that can be reached is 200 kg."],
  [
    { markets: { main: supply(0.1, "gas", { impacts: { co2: 1 } }), bio: supply(9, "gas") } },
    { limits: { co2: 0, cost: 300 } },
    /can each be met, but not together/,
  ],
  [
    {
      markets: { main: supply(0.1, "gas"), network: { carrier: "heat", sell: { price: 5 } } },
      converters: { boiler: { ...boiler, size: { min: 0 } } },
    },
    {},
    /gain without end: main \(buying\), network \(selling\), boiler\./,
  ],
])("no solution is explained, with exit status 3: %#", async (more, settings, message) => {
  const result = await study(site(more), best(settings)).run();
  expect(result.exitCode).toBe(3);
  expect(result.stages.at(-1).reason).toMatch(message);
});

test.each([
  [{ converters: { boiler: { ...boiler, capex: {} } } }, /converters\.boiler has a size to choose but no "capex"/],
  [{ markets: {} }, /carriers\.gas is used, but nothing supplies it/],
  [{ demands: { rooms: demand([5, -2], "heat") } }, /demands\.rooms\.load falls to -2 kW/],
  [
    { markets: { main: supply(45, "gas") } },
    /markets\.main\.buy\.price is about 45 a kWh, which looks like a price per MWh/,
  ],
])("what may not be meant is a warning: %j", async (more, warning) => {
  expect((await check(study(site(more), {}).path("pipeline.yaml"))).warnings).toEqual([expect.stringMatching(warning)]);
});

test("a size that ends at its max is pointed out", async () => {
  const { result } = await ran(site({ demands: { rooms: demand(150, "heat") } }), best());
  expect(result.stages.at(-1).warnings).toEqual([expect.stringContaining("boiler ends at its max of 150 kW")]);
});

test("a model or a sweep that is too large is refused before it is built", async () => {
  const long = site({
    time: { step: "1min", span: "400d" },
    demands: { rooms: demand(1, "heat") },
    stores: { tank: { carrier: "heat", size: 1 } },
  });
  await expect(ran(long, best())).rejects.toThrow(/576,000 steps of 6 flows.*typical days/);
  const many = { values: { from: 0, to: 1, steps: 1000 } };
  const sweep = {
    do: "sensitivity",
    from: "model",
    combine: "grid",
    vary: { "markets.main.buy.price": many, "finance.discount_rate": many },
  };
  await expect(ran(site(), { sweep })).rejects.toThrow(/1000000 cases.*fewer values/);
});
