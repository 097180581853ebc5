import { describe, expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, optimum, supply } from "../support/model.js";

const engine = { input: "fuel", outputs: { power: 1 } };
/** Free fuel beside a grid at 5. */
const site = (load, own, more = {}) => ({
  finance: FREE_MONEY,
  demands: { d: demand(load) },
  markets: { grid: supply(5), fuel: supply(0, "fuel") },
  converters: { engine: { ...engine, ...own } },
  ...more,
});

test("capital is an annuity, charged for the share of the year", async () => {
  const best = await optimum(
    site(1, { size: 1, capex: { per_kw: 8760 }, life: 2 }, { finance: { discount_rate: 0.1 } }),
  );
  expect(best.cost).toBeCloseTo(0.1 / (1 - 1 / 1.21), 6);
});

test("a whole leap year counts as one year", async () => {
  const best = await optimum(
    site(0, { size: 1, capex: { per_kw: 100 }, life: 1 }, { time: { start: "2024-01-01", step: "1d", span: "366d" } }),
  );
  expect(best.cost).toBe(100);
});

test("a short span can stand for a year", async () => {
  const best = await optimum(
    site(2, { size: 1, capex: { per_kw: 100 }, upkeep: { per_kw: 7 }, life: 1 }, { time: { stands_for: "year" } }),
  );
  expect(best.cost).toBe(107 + 5 * 8760);
});

test("a size is chosen where one more kW stops paying", async () => {
  // A kW costs 9 over the three hours, so it must be used in two of them.
  expect((await optimum(site([2, 6, 10], { size: { max: 50 }, ...hourly({ per_kw: 3 }) }))).size("engine")).toBe(6);
});

test("min forces a size, unless it is optional", async () => {
  const dear = hourly({ per_kw: 4 });
  expect((await optimum(site(2, { size: { min: 3, max: 9 }, ...dear }))).cost).toBe(12);
  expect((await optimum(site(2, { size: { min: 3, max: 9, optional: true }, ...dear }))).cost).toBe(10);
  expect((await optimum(site(2.9, { size: { min: 3, max: 9, optional: true }, ...dear }))).size("engine")).toBe(3);
});

test("a fixed cost is paid only if it is built", async () => {
  const own = { size: { max: 1e6 }, ...hourly({ per_kw: 1, fixed: 10 }) };
  expect((await optimum(site(2, own))).cost).toBe(10);
  expect((await optimum(site(3, own))).cost).toBe(13);
});

test("a fixed cost needs a max, since no big-M follows without one", async () => {
  await expect(optimum(site(2, { size: { min: 0 }, ...hourly({ fixed: 1 }) }))).rejects.toThrow(
    /converters\.engine\.size needs a max/,
  );
});

test("manufacture is spread over the life, and use is per kWh in or out", async () => {
  const impacts = { gwp: { per_kwh_in: 1, per_kwh: 10, manufacture: { per_kw: 8760 * 4 } } };
  const best = await optimum(
    site(3, { outputs: { power: 0.5 }, size: 5, life: 20, impacts }, { impacts: { gwp: { unit: "kg" } } }),
  );
  expect(best.gwp).toBe(6 + 30 + 1);
});

describe("whole units", () => {
  test("units of a fixed size come whole", async () => {
    const best = await optimum(site(25, { size: 10, units: { max: 9 }, ...hourly({ per_unit: 30 }) }));
    expect([best.units("engine"), best.cost]).toEqual([2, 60 + 25]);
  });

  test("units of a class take any size within it", async () => {
    const own = { size: { min: 4, max: 5 }, units: { max: 9 }, ...hourly({ per_kw: 1 }) };
    expect((await optimum(site(9, own))).cost).toBe(9);
    expect((await optimum(site(7, own))).cost).toBe(8);
  });

  test("a model that may be left out can still fill a store and dump", async () => {
    const chp = { outputs: { power: 1, heat: 1 }, rated: "power", models: { only: { size: 10 } } };
    const more = { carriers: { heat: { dump: true } }, stores: { battery: { carrier: "power", size: 50 } } };
    expect((await optimum(site([2, 18], chp, more))).cost).toBe(0);
  });

  const models = { small: { size: 4, ...hourly({ per_unit: 4 }) }, large: { size: 7, ...hourly({ per_unit: 14 }) } };

  test("models are bought side by side, up to buy_at_most", async () => {
    expect((await optimum(site(11, { models }))).cost).toBe(18);
    const one = await optimum(site(11, { models, buy_at_most: 1 }));
    expect([one.units("engine", { model: "large" }), one.cost]).toEqual([1, 34]);
  });
});

describe("sites", () => {
  const campus = (more) => ({
    finance: FREE_MONEY,
    sites: ["north", "south"],
    carriers: { fuel: { shared: true } },
    demands: { school: { ...demand(9), sites: ["north"] }, shop: { ...demand(2), sites: ["south"] } },
    markets: { grid: { ...supply(5), sites: "all" }, fuel: supply(0, "fuel") },
    converters: { engine: { ...engine, size: 6, sites: "all" } },
    ...more,
  });

  test("a carrier is balanced at each site, unless it is shared", async () => {
    expect((await optimum(campus())).cost).toBe(15);
    expect((await optimum(campus({ carriers: { fuel: { shared: true }, power: { shared: true } } }))).cost).toBe(0);
  });

  test("a link carries one way, up to its size, with losses and a cost", async () => {
    const cable = { carrier: "power", efficiency: 0.5, size: { max: 9 }, ...hourly({ per_kw: 1 }) };
    expect((await optimum(campus({ links: { cable: { ...cable, from: "south", to: "north" } } }))).cost).toBe(4 + 5);
    expect((await optimum(campus({ links: { cable: { ...cable, from: "north", to: "south" } } }))).cost).toBe(15);
    expect(
      (await optimum(campus({ links: { cable: { ...cable, from: "north", to: "south", both_ways: true } } }))).cost,
    ).toBe(9);
  });

  test("a link never carries both ways to burn a surplus", async () => {
    const demands = { panels: { ...demand(-1), sites: "all" } };
    const links = {
      cable: { carrier: "power", from: "north", to: "south", both_ways: true, efficiency: 0.5, size: 50 },
    };
    expect((await optimum(campus({ demands, links }))).status).toBe("infeasible");
  });

  test("at most one technology is built, at each site or over all", async () => {
    const offer = (size, per_kw) => ({ ...engine, sites: "all", size: { max: size }, ...hourly({ per_kw }) });
    const converters = { small: offer(2, 1), large: offer(9, 2) };
    const cost = async (choice) =>
      (
        await optimum(
          campus({
            converters,
            ...(choice ? { choices: { one: { at_most: 1, of: ["small", "large"], ...choice } } } : {}),
          }),
        )
      ).cost;
    expect([await cost(), await cost({ per: "site" }), await cost({ per: "scenario" })]).toEqual([18, 20, 22]);
  });
});

test("an index is a weighted sum of metrics, each over its own minimum", async () => {
  const offer = (price, gwp, ap) => supply(price, "power", { impacts: { gwp, ap } });
  const scenario = {
    impacts: { gwp: { unit: "kg" }, ap: { unit: "kg" } },
    indices: { both: { weights: { gwp: 3, ap: 2 }, relative_to: "minimum" } },
    demands: { d: demand(1) },
    markets: { a: offer(1, 100, 4), b: offer(2, 300, 1), c: offer(3, 150, 2) },
  };
  const best = await optimum(scenario, { objective: "both" });
  expect([best.both, best.cost]).toEqual([3 * 1.5 + 2 * 2, 3]);
});
