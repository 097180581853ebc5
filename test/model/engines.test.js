import { describe, expect, test } from "vitest";
import { demand, oneTypicalDay, optimum, scenarioOf, seriesOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const site = (own, load = [100, 40, 160, 30], more = {}) => ({
  demands: { d: demand(load) },
  markets: { grid: supply(0.2), main: supply(0.04, "gas") },
  converters: { e: { input: "gas", outputs: { power: 0.4 }, size: 100, ...own } },
  ...more,
});
const both = {
  best: { do: "optimise", from: "model", gap: 0 },
  rules: { do: "simulate", from: "model", follow: "electricity", electricity: "power" },
};

describe("dates", () => {
  const on = (dates) => {
    const series = { s: { schedule: [{ dates, value: 1 }, { value: 0 }] } };
    return seriesOf({ time: { start: "2024-12-30", step: "1d", span: "5d", zone: "Asia/Tokyo" }, series }).s;
  };
  test.each([
    ["2024-12-31", [0, 1, 0, 0, 0]],
    ["2025-12-31", [0, 0, 0, 0, 0]],
    ["2024-12-31..2025-01-02", [0, 1, 1, 1, 0]],
    ["12-31..01-01", [0, 1, 1, 0, 0]],
    [
      ["12-30", "2025-01-03"],
      [1, 0, 0, 0, 1],
    ],
  ])("%j", (dates, values) => expect(on(dates)).toEqual(values));

  test.each(["2025-02-30", "31.12.2024", "2025-01-02..2025-01-01", "2024-12-31..01-02"])("%s is refused", (dates) =>
    expect(() => on(dates)).toThrow(/dates.*Write it like 2025-03-10/),
  );
});

describe("a running hour", () => {
  test("is paid for each unit, so one runs only where it saves more than that", async () => {
    // A unit saves 0.1 a kWh and costs 5 an hour: 15 + 8 + (15 + 11) + 6.
    const best = await optimum(site({ units: 2, opex: { per_running_hour: 5 } }));
    expect([best.cost, best.flow("e", "out")]).toEqual([55, [100, 0, 160, 0]]);
  });

  test("counts by the step's length and the day's weight", async () => {
    const twoDays = site({ opex: { per_running_hour: 5 } }, 100, { time: { step: "12h", span: "2d" } });
    expect((await optimum(twoDays, { days: oneTypicalDay([0, 12], 2) })).cost).toBe(48 * 15);
  });

  test("is paid under rules too", async () => {
    const scenario = site({ units: 2, opex: { per_running_hour: 5 } }, undefined, { time: { step: "2h" } });
    const folder = await ran(scenarioOf({ ...scenario, markets: { main: supply(0.04, "gas") } }), both);
    expect(folder.metric("rules", "cost")).toEqual([2 * (33 + 25)]);
  });
});

describe("downtime", () => {
  const out = [{ hours: "1-2" }];

  test("stops the unit, which must then start again", async () => {
    const best = await optimum(site({ downtime: out, opex: { per_start: 1 } }, [100, 100, 100]));
    expect([best.cost, best.flow("e", "out")]).toEqual([10 + 20 + 10 + 2, [100, 0, 100]]);
  });

  test("sets the demand charge, and holds under rules", async () => {
    const grid = supply(0.2, "power", { demand_charges: { peak: { per_kw: 8760, every: "year" } } });
    const billed = site({ downtime: out }, [100, 50, 100], { markets: { grid, main: supply(0.04, "gas") } });
    expect((await optimum(billed)).cost).toBe(30 + 3 * 50);
    const folder = await ran(scenarioOf(site({ downtime: out }, [100, 50, 100])), both);
    expect(folder.metric("rules", "cost")).toEqual([30]);
  });

  test("is refused on typical days, and named where it never comes or covers a part of a step", async () => {
    const daily = (downtime) => site({ downtime }, 1, { time: { step: "12h", span: "1d" } });
    await expect(optimum(daily(out), { days: oneTypicalDay([0, 12]) })).rejects.toThrow(
      /downtime needs the real calendar/,
    );
    const folder = await ran(scenarioOf(daily([...out, { dates: "07-01" }])), { best: both.best });
    expect(folder.notes("best").join()).toMatch(/downtime.0 begins or ends within a step.*downtime.1 has no effect/);
  });
});

test("`operation` counts each unit's hours and starts, with or without on/off rules", async () => {
  for (const own of [{}, { min_load: 0.9 }]) {
    const scenario = site({ units: 2, ...own }, [100, 0, 200, 100], { time: { step: "2h" } });
    const folder = await ran(scenarioOf({ ...scenario, markets: { main: supply(0.04, "gas") } }), both);
    for (const stage of ["best", "rules"])
      expect(folder.table(`${stage}/operation`)).toMatchObject([
        { component: "e", year: 1, running_hours: 8, starts: 3, full_load_hours: 4, efficiency: 0.4 },
      ]);
  }
});
