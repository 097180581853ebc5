// Each charge follows its own years.
import { describe, expect, test } from "vitest";
import { demand, FREE_MONEY, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const DAY = { start: "2025-01-01", step: "1d", span: "1d", stands_for: "year" };
const project = (pv, more) =>
  scenarioOf({
    time: DAY,
    finance: { ...FREE_MONEY, project_life: 3 },
    demands: { d: demand(10) },
    markets: { grid: supply(0.1) },
    renewables: { pv: { carrier: "power", size: 1, yield: 1, ...pv } },
    variants: { today: { remove: ["pv"] } },
    baseline: "today",
    ...more,
  });
const run = (scenario) => ran(scenario, { best: { do: "optimise", from: "model", gap: 0 } });
const column = (folder, name) =>
  folder
    .table("best/cashflow")
    .map((row) => row[name])
    .slice(1);
const near = (values) => values.map((value) => expect.closeTo(value, 4));
const doubling = (value) => ({ value, yearly_change: 1 });

describe("a yield that halves each year", () => {
  const savings = async (pv, more) => {
    const folder = await run(project({ degradation: 0.5, ...pv }, more));
    const saved = column(folder, "saving").map((amount) => amount / 8760);
    // Cost is the level equivalent of the same years.
    const [cost, ratio, npv] = ["cost", "cost_saving_ratio", "npv"].map((name) => folder.metric("best", name)[0]);
    expect((3 * cost * ratio) / (1 - ratio)).toBeCloseTo(npv, 3);
    return saved;
  };

  test("earns a credit only in the credit's years", async () => {
    const credit = { per_kwh: { value: 1, yearly_factors: [1, 0] } };
    expect(await savings({ credit })).toEqual(near([1.1, 0.05, 0.025]));
  });

  test("that is sold does not follow the price of buying", async () => {
    const markets = { grid: supply(doubling(0.1)), fit: { carrier: "power", sell: { price: 0.5, from: ["pv"] } } };
    expect(await savings({}, { markets })).toEqual(near([0.5, 0.25, 0.125]));
  });

  test("is sold in the years in which it is more than the load", async () => {
    const markets = { grid: { ...supply(doubling(0.1)), sell: { price: 0.01 } } };
    expect(await savings({ size: 24 }, { markets })).toEqual(near([1 + 0.14, 2 + 0.02, 6 * 0.4]));
  });

  test("is curtailed in them, if it cannot be sold", async () => {
    expect(await savings({ size: 24 })).toEqual(near([1, 1, 0.6]));
  });

  test("saves each year's peak and each year's fuel", async () => {
    const peak = { demand_charges: { peak: { per_kw: 8760, every: "year" } } };
    expect(await savings({ size: 4 }, { markets: { grid: supply(0, "power", peak) } })).toEqual(near([4, 2, 1]));
    const engine = { input: "oil", outputs: { power: 0.5 }, size: 10 };
    const offGrid = { markets: { depot: supply(doubling(0.1), "oil") }, converters: { engine } };
    expect(await savings({ size: 4 }, offGrid)).toEqual(near([0.8, 0.8, 0.8]));
  });

  test("is followed through an inverter, a link or an engine with a minimum load", async () => {
    const grid = supply(doubling(0.1));
    const inverter = { input: "dc", outputs: { power: 0.5 }, size: 99 };
    expect(await savings({ size: 8, carrier: "dc" }, { markets: { grid }, converters: { inverter } })).toEqual(
      near([0.4, 0.4, 0.4]),
    );
    const linked = {
      sites: ["farm", "house"],
      demands: { d: { ...demand(10), sites: ["house"] } },
      markets: { grid: { ...grid, sites: ["house"] } },
      links: { cable: { carrier: "power", from: "farm", to: "house", size: 99 } },
    };
    expect(await savings({ size: 4, sites: ["farm"] }, linked)).toEqual(near([0.4, 0.4, 0.4]));
    const engine = { input: "oil", outputs: { power: 0.5 }, size: 10, min_load: 0.2 };
    const offGrid = {
      markets: { depot: supply(doubling(0.1), "oil"), dear: supply(9, "oil") },
      converters: { engine },
    };
    expect(await savings({ size: 4 }, offGrid)).toEqual(near([0.8, 0.8, 0.8]));
  });

  test("emits the same whatever the prices do", async () => {
    const markets = { grid: supply(doubling(0.1), "power", { impacts: { co2: 1 } }) };
    const folder = await run(
      project({ degradation: 0.5, size: 12 / 7 }, { markets, impacts: { co2: { unit: "kg" } } }),
    );
    expect(folder.metric("best", "co2")).toEqual(near([9 * 8760]));
  });

  test("says from which year it falls short", async () => {
    const folder = await run(
      project({ degradation: 0.5, size: 8 }, { markets: { grid: supply(0.1, "power", { max: 6 }) } }),
    );
    expect(folder.notes("best").join()).toMatch(/From year 3 on, nothing in this plan makes up/);
  });

  test("is built if it pays on those terms", async () => {
    // A kW earns 8,760 x 1.175, and at the level yield and the level credit only 8,760 x 0.76.
    const credit = { per_kwh: { by_year: [1, 0] } };
    const pv = { degradation: 0.5, size: { max: 2 }, credit, capex: { per_kw: 8760 }, life: 3 };
    expect((await run(project(pv))).metric("best", "npv")).toEqual(near([2 * 8760 * 0.175]));
  });

  test("says where its size was chosen on a level yield that misleads", async () => {
    const pv = { degradation: 0.5, size: { max: 99 }, capex: { per_kw: 100 }, life: 3 };
    expect((await run(project(pv))).notes("best").join()).toMatch(/solver saw a level yield/);
  });
});

test("age counts for a decline without a price, and is not called idle", async () => {
  const folder = await run(project({ age: 1, degradation: 0.5 }, { finance: FREE_MONEY }));
  expect(folder.metric("best", "cost")).toEqual([876 * 9.5]);
  expect(folder.notes("best").join()).not.toMatch(/age has no effect/);
});

test.each([
  [{ grant: { share: 0.4 } }, 400],
  [{ tax_credit: { share: 0.3 } }, 400],
  [{ replacement: { per_kw: 500 } }, 200],
])("a straight-line residual is a share of a replacement's price: %j", async (more, expected) => {
  const finance = { ...FREE_MONEY, project_life: 3, residual: "straight_line" };
  const folder = await run(project({ capex: { per_kw: 1000 }, life: 5, ...more }, { finance }));
  expect(column(folder, "residual")).toEqual(near([0, 0, expected]));
});

test("half of a tax credit comes off the basis of straight-line depreciation", async () => {
  const pv = { yield: 0, capex: { per_kw: 1000 }, life: 3, tax_credit: { share: 0.3 }, depreciation: { years: 2 } };
  const folder = await run(project(pv, { finance: { ...FREE_MONEY, project_life: 3, tax_rate: 0.2 } }));
  expect(column(folder, "tax")).toEqual(near([85, 85, 0]));
});

describe("what comes with engines", () => {
  const models = { small: { size: 10, capex: { per_unit: 10_000 } }, large: { size: 20, capex: { per_unit: 15_000 } } };
  const cost = async (engine, stack, options) =>
    (
      await optimum(
        {
          time: DAY,
          finance: { ...FREE_MONEY, project_life: 10 },
          demands: { d: demand(30) },
          markets: { main: supply(0, "gas") },
          converters: { engine: { input: "gas", outputs: { power: 0.5 }, life: 10, ...engine } },
          ancillaries: stack ? { stack: { of: "engine", life: 20, ...stack } } : {},
        },
        options,
      )
    ).cost;
  const two = { units: { max: 2 }, buy_at_most: 2, models };

  test("is paid once, however many models are bought", async () => {
    expect(await cost(two, { capex: { fixed: 20_000 }, upkeep: { fixed: 700 } })).toBe(2500 + 1000 + 700);
    expect(await cost({ ...two, capex: { fixed: 10_000 } })).toBe(2500 + 1000);
  });

  test("also where they differ in their lives: by the one for which it is dearest", async () => {
    const lasting = { ...two, models: { ...models, large: { ...models.large, life: 20 } } };
    expect(await cost({ ...lasting, upkeep: { fixed: 700 } })).toBe(1500 + 700);
    expect(await cost({ ...lasting, units: { max: 1 }, capex: { fixed: 10_000 } })).toBe(1750 + 1000);
  });

  test("but for each model that states its own", async () => {
    const own = Object.entries(models).map(([name, model]) => [name, { ...model, upkeep: { fixed: 100 } }]);
    expect(await cost({ ...two, models: Object.fromEntries(own) })).toBe(2500 + 200);
  });

  test("is free by its age only on plant that is there already", async () => {
    const stack = { capex: { fixed: 20_000 }, age: 5 };
    expect(await cost({ size: 30 }, stack)).toBe(0);
    expect(await cost({ size: { max: 30 } }, stack)).toBe(1000);
    expect(await cost({ size: 30, capex: { per_kw: 100 } }, stack)).toBe(1300);
  });
});

test("a surplus that earns nothing is still there for a later, weaker year", async () => {
  // The site buys 120 kWh a day, and could sell 840, 360 and 120: all that it buys is netted in each year.
  const scenario = (constraints) =>
    project(
      { size: 80, yield: "sun", degradation: 0.5 },
      {
        time: { ...DAY, step: "12h" },
        series: { sun: { values: [0, 1] } },
        markets: { grid: { ...supply(0.1), sell: { price: 0.1, max: 99, net_metering: { every: "year" } } } },
        constraints,
      },
    );
  for (const constraints of [{}, { idle: { sum: { "grid.out": 1, "d.in": -1 }, at_most: 0 } }])
    expect(column(await run(scenario(constraints)), "saving")).toEqual(near([8760, 8760, 8760]));
});

test.each([
  // The peak of 10 kW, and then 15, comes on the first day, and both months are billed on it.
  ["is never billed on a later year's peak", [20, 1], [1, 0], { of_months: "jan-jul" }, 12 * 10 + 12 * 15],
  // It comes on the last day. January and February stand for 12 × 28/59 and 12 × 31/59 months.
  ["looks back on the year before", [1, 20], [0, 1], { months_back: 11 }, 120 + (12 * (28 * 10 + 31 * 15)) / 59],
])("as a yield degrades, a ratchet %s", async (_, load, sun, looks, expected) => {
  const peak = { per_kw: 1, every: "month", ratchet: { share: 1, ...looks } };
  for (const years of [undefined, 2]) {
    const folder = await run(
      scenarioOf({
        time: { start: "2025-01-31", step: "1d", stands_for: "year" },
        finance: { ...FREE_MONEY, project_life: 2, years },
        series: { load: { values: load }, sun: { values: sun } },
        demands: { d: { carrier: "power", load: "load" } },
        markets: { grid: { carrier: "power", buy: { price: 0, demand_charges: { peak } } } },
        renewables: { pv: { carrier: "power", yield: "sun", size: 10, degradation: 0.5, curtail: false } },
      }),
    );
    expect(folder.metric("best", "cost")[0] * (years ? 1 : 2)).toBeCloseTo(expected, 6);
  }
});

test("the notes say that an outage sees only the level yield", async () => {
  const more = {
    demands: { d: { ...demand(10), lost_load_price: 2 } },
    outages: { cut: { without: ["grid"], lasts: "1d" } },
  };
  const notes = async (pv) => (await run(project(pv, more))).notes("best").join("\n");
  expect(await notes({ degradation: 0.5 })).toContain("Outages are run on the level yield");
  expect(await notes({})).not.toContain("level yield");
});
