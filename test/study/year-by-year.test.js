// With the design given, several long years are solved one by one.
import { expect, test } from "vitest";
import { range } from "../../src/basics/numbers.js";
import { hasSeparateYears } from "../../src/model/describe/year-systems.js";
import { designOf } from "../../src/model/system/pathway.js";
import { costedPlan } from "../../src/study/optimise/case/costing.js";
import { Methods } from "../../src/study/optimise/methods/methods.js";
import { yearByYear } from "../../src/study/optimise/methods/year-by-year.js";
import { caseOf, optimum, solver } from "../support/model.js";
import { randomSystem } from "../support/random-system.js";

// The night's 6 h cost 0.1 and the rest 0.3, and both double in the second year. A store of 60 kWh moves 6 h of load.
const site = (buy) => ({
  time: { start: "2025-01-01", span: "365d", step: "1h" },
  finance: { discount_rate: 1, years: 2 },
  series: { tariff: { schedule: [{ hours: "0-6", value: 0.1 }, { value: 0.3 }] } },
  demands: { d: { carrier: "power", load: 10 } },
  markets: {
    grid: { carrier: "power", buy: { price: { value: "tariff", yearly_change: 1 }, fee: { per_year: 100 }, ...buy } },
  },
  stores: { b: { carrier: "power", size: 60 } },
});

test("each year has its own prices and its own discount, and pays the fee once", async () => {
  const { solved, cost, costed } = await optimum(site());
  expect([solved.method, solved.status]).toEqual(["yearByYear", "optimal"]);
  const year = 365 * (120 * 0.1 + 120 * 0.3);
  expect(cost).toBeCloseTo((year + 100) / 2 + (2 * year + 100) / 4, 3);
  const [{ perKwh }] = costed.prices.nodes();
  expect([perKwh[3], perKwh[8760 + 3], perKwh[8760 + 12]]).toEqual(
    [0.1, 0.2, 0.6].map((price) => expect.closeTo(price, 6)),
  );
});

test("a ratchet that looks into the year before keeps the years together", () => {
  const peak = (ratchet) => ({ demand_charges: { peak: { per_kw: 1, every: "month", ...ratchet } } });
  expect(hasSeparateYears(caseOf(site(peak())).system)).toBe(true);
  expect(hasSeparateYears(caseOf(site(peak({ ratchet: { share: 0.8, months_back: 11 } }))).system)).toBe(false);
});

test("one year that cannot be served leaves no solution", async () => {
  const { status } = await optimum(site({ max: { by_year: [30, 9] } }));
  expect(status).toBe("infeasible");
});

test("random systems come out as they do in one problem", async () => {
  const request = { minimise: [{ cost: 1 }], limits: [], gap: 0 };
  let compared = 0;
  for (const seed of range(40)) {
    const { scenario } = randomSystem(seed + 1, { steps: 4 });
    scenario.time = { ...scenario.time, step: "6h", stands_for: "year" };
    scenario.finance = { ...scenario.finance, years: 2 };
    for (const key of ["min_up", "min_down", "downtime"]) delete scenario.converters.chp?.[key];
    delete scenario.outages;
    const sections = JSON.parse(JSON.stringify(scenario));
    const whole = await optimum(sections);
    const system = whole.costed && caseOf(sections, { design: designOf(whole.costed) }).system;
    if (!system || !hasSeparateYears(system)) continue;
    const method = yearByYear(system, { solver }, (year) => new Methods(year, { solver }));
    const found = await method.solve(request);
    const { totals } = costedPlan(system, method.modelOf(found).planOf(found.values), {
      claimed: found.totals,
      limits: [],
    });
    expect([seed, found.status, totals.cost / whole.cost]).toEqual([seed, "optimal", expect.closeTo(1, 5)]);
    compared += 1;
  }
  expect(compared).toBeGreaterThan(20);
});

test("each year keeps the better of its own on/off schedule and another plan's", async () => {
  // The engine makes 10 kW or nothing, at 0.2. The grid costs 0.1 in the first year and 0.3 in the second, and is clean.
  const { system } = caseOf({
    time: { start: "2025-01-01", span: "1d", step: "6h", stands_for: "year" },
    finance: { discount_rate: 0, years: 2 },
    impacts: { co2: { unit: "kg" } },
    demands: { d: { carrier: "power", load: 10 } },
    markets: {
      grid: { carrier: "power", buy: { price: { by_year: [0.1, 0.3] } } },
      fuel: { carrier: "gas", buy: { price: 0.1, impacts: { co2: 1 } } },
    },
    converters: { engine: { input: "gas", outputs: { power: 0.5 }, size: 10, min_load: 1 } },
  });
  const method = yearByYear(system, { solver }, (year) => new Methods(year, { solver }, true));
  const asking = (weights) => ({ minimise: [weights], limits: [], gap: 0 });
  const [never, always] = await Promise.all([1, -1].map((co2) => method.solve(asking({ co2 }))));
  const { schedule } = method.modelOf(always).planOf(always.values);
  const mixed = await method.reschedule(never, schedule, asking({ cost: 1 }));
  expect([never, always, mixed].map(({ totals }) => totals.cost / 87_600)).toEqual(
    [0.1 + 0.3, 0.2 + 0.2, 0.1 + 0.2].map((price) => expect.closeTo(price, 6)),
  );
  expect(await method.reschedule(mixed, schedule, asking({ cost: 1 }))).toBeUndefined();
});
