import { expect, test } from "vitest";
import { demand, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

/** A generator with on/off rules, whose power costs 0.2, makes 20 days too many to run whole. */
async function verified({ generator, markets, time, ...more }) {
  const scenario = scenarioOf({
    time: { start: "2025-01-01", span: "20d", ...time },
    demands: { d: demand(10) },
    markets: { depot: supply(0.1, "fuel"), ...markets },
    converters: { generator: { input: "fuel", outputs: { power: 0.5 }, size: 10, min_load: 0.5, ...generator } },
    ...more,
  });
  const { metric, table, result } = await ran(scenario, {
    days: { do: "cluster", from: "data", days: 2 },
    model: { do: "build", from: "days" },
    best: { do: "optimise", from: "model" },
    checked: { do: "verify", from: "best" },
  });
  expect(result.stages.at(-1).solves).toBeGreaterThan(2);
  return [
    Math.round(metric("checked", "cost")[0]),
    metric("checked", "unmet_energy")[0],
    table("checked/points")[0].status,
  ];
}

test("windows see a month's tier", async () => {
  const grid = supply(0.1, "power", { tiers: [{ above_kwh: 1000, extra_per_kwh: 0.4 }] });
  expect(await verified({ time: { span: "31d" }, markets: { grid }, generator: { min_load: 0.1 } })).toEqual([
    100 + 0.2 * 6440,
    0,
    "optimal",
  ]);
});

test("windows weigh a demand charge against the whole month", async () => {
  const grid = supply(0.1, "power", { demand_charges: { peak: { per_kw: 15, every: "month" } } });
  expect(await verified({ time: { span: "31d" }, markets: { grid } })).toEqual([744 + 150, 0, "optimal"]);
});

test("a store that wraps around need not start empty", async () => {
  const series = { sun: { schedule: [{ hours: "8-16", value: 1 }, { value: 0 }] } };
  const [renewables, stores] = [
    { pv: { carrier: "power", yield: "sun", size: 50 } },
    { battery: { carrier: "power", size: 300 } },
  ];
  expect(await verified({ series, renewables, stores, generator: { size: 2 } })).toEqual([0, 0, "optimal"]);
});

test.each([0.5, undefined])(
  "running hours are saved for when they are needed, with a min_load of %s",
  async (min_load) => {
    // Of 120 hours, 20 serve the evening peaks, and 100 save 0.1 a kWh in January.
    const series = {
      load: { schedule: [{ hours: "18-19", value: 20 }, { value: 10 }] },
      price: { schedule: [{ months: "jan", value: 0.3 }, { value: 0.15 }] },
    };
    const site = {
      series,
      time: { start: "2025-01-22" },
      demands: { d: demand("load") },
      markets: { grid: supply("price", "power", { max: 10 }) },
    };
    expect(await verified({ ...site, generator: { min_load, max_running_hours: 2190 } })).toEqual([
      720 + 360 + 40 - 100,
      0,
      "optimal",
    ]);
  },
);

test("a level for the end is reached, however slowly the store fills", async () => {
  const stores = {
    battery: { carrier: "power", size: 2000, charge: { max: 5 }, level: { start: 0.5, end: { min: 0.5 } } },
  };
  expect(await verified({ stores, markets: { grid: supply(0.3) } })).toEqual([960, 0, "optimal"]);
});

test("a store that must end empty is not filled beyond what it can let out", async () => {
  const stores = {
    battery: { carrier: "power", size: 3000, discharge: { max: 3 }, level: { start: 0, end: { max: 0 } } },
  };
  expect((await verified({ stores, markets: { grid: supply(-0.05) } })).slice(0, 2)).toEqual([-240, 0]);
});
