// Pathways, on cases that can be solved by hand. A load of 1 kW takes 8,760 kWh a year.
import { describe, expect, test } from "vitest";
import { audit } from "../../src/model/model.js";
import { demand, optimum, scenarioOf, supply } from "../support/model.js";
import { ran, study } from "../support/study.js";

const YEAR = { start: "2025-01-01", step: "1d", span: "1d", stands_for: "year" };
const PERIODS = { discount_rate: 0, project_life: 20, periods: [2025, 2030, 2035] };
const site = ({ finance, ...rest } = {}) => ({
  currency: "EUR",
  time: YEAR,
  finance: { ...PERIODS, ...finance },
  demands: { d: demand(1) },
  ...rest,
});
/** It gives 1 kW for each kW. */
const source = (more) => ({
  carrier: "power",
  yield: 1,
  size: { max: 10 },
  capex: { per_kw: 1000 },
  life: 20,
  ...more,
});
const BEST = { do: "optimise", from: "model", gap: 0 };

async function planned(sections, best = {}, stages = {}, extras = {}) {
  const folder = await ran(scenarioOf(sections), { best: { ...BEST, ...best }, ...stages }, extras);
  const column = (name, component, where) =>
    folder.table("best/pathway", { component, ...where }).map((row) => row[name]);
  return { ...folder, column, cost: folder.metric("best", "cost")[0] };
}
const refusal = (...all) =>
  planned(...all).then(
    () => "It ran.",
    ({ message }) => message,
  );

describe("what follows the calendar", () => {
  test("a load takes its period's mean, along a straight line and flat outside", async () => {
    const load = { by_year: { 2026: 1, 2030: 5 } };
    const { table, cost } = await planned(site({ demands: { d: demand(load) }, markets: { grid: supply(1) } }));
    expect(table("best/energy", { component: "d" }).map(({ year, kwh }) => [year, kwh / 8760])).toEqual([
      [1, 2.2],
      [6, 5],
      [11, 5],
    ]);
    expect(cost).toBeCloseTo(8760 * (11 + 75));
  });

  test("a price takes the level equivalent, and a fee only its own years", async () => {
    const finance = { discount_rate: 0.1, project_life: 3, periods: [2025, 2026] };
    const markets = { grid: supply({ by_year: { 2025: 1, 2027: 3 } }) };
    const fees = { levy: { per_year: 1331, years: { from: 2027 } } };
    const { cost } = await planned(site({ finance, markets, fees }));
    expect(cost).toBeCloseTo(8760 * (1 / 1.1 + 2 / 1.21 + 3 / 1.331) + 1000);
  });

  test("a market that has ended sells nothing and charges nothing", async () => {
    const cheap = { ...supply(0.1, "power", { fee: { per_year: 50 } }), years: { until: 2029 } };
    const { cost } = await planned(site({ markets: { cheap, dear: supply(1) } }));
    expect(cost).toBeCloseTo(5 * 926 + 15 * 8760);
  });

  test("without periods, year 1 is that of the data, and years hold year by year", async () => {
    const finance = { periods: undefined, years: 4, project_life: 4 };
    const renewables = { pv: source({ size: 1, life: 4, upkeep: { per_kw: 7 }, years: { from: 2027 } }) };
    const markets = { grid: supply({ by_year: { 2024: 0, 2026: 2 } }) };
    const { cost } = await planned(site({ finance, renewables, markets }));
    expect(cost).toBeCloseTo(8760 * (1 + 2) + 500 + 14);
  });
});

describe("purchases", () => {
  test("each period that buys pays the fixed cost, so growth is bought ahead only if that is dear", async () => {
    const demands = { d: demand({ by_year: { 2029: 1, 2030: 2 } }) };
    const withFixed = (fixed) =>
      planned(site({ demands, renewables: { pv: source({ capex: { per_kw: 1000, fixed } }) } }));
    const [cheap, dear] = [await withFixed(100), await withFixed(400)];
    expect([cheap.column("bought", "pv"), cheap.cost]).toEqual([[1, 1, 0], 1100 + 0.75 * 1100]);
    expect([dear.column("bought", "pv"), dear.cost]).toEqual([[2, 0, 0], 2400]);
  });

  test("retiring ends the upkeep but not the annuities, and is for good", async () => {
    const demands = { d: demand({ by_year: { 2029: 1, 2030: 0, 2034: 0, 2035: 1 } }) };
    const withUpkeep = (per_kw) => planned(site({ demands, renewables: { pv: source({ upkeep: { per_kw } }) } }));
    const [kept, retired] = [await withUpkeep(90), await withUpkeep(110)];
    expect([kept.column("size", "pv"), kept.cost]).toEqual([[1, 1, 1], 1000 + 20 * 90]);
    expect([retired.column("retired", "pv"), retired.cost]).toEqual([[0, 1, 0], 1500 + 15 * 110]);
  });

  test("what is there serves the period in which it wears out, and pays for the extra years", async () => {
    const { column, cost, notes } = await planned(
      site({ renewables: { pv: source({ existing: { size: 1, age: 17 } }) } }),
    );
    expect([column("bought", "pv"), cost]).toEqual([[0, 1, 0], 2 * 50 + 15 * 50]);
    expect(notes("best").join()).toContain("wears out within a period (pv in 2028)");
  });

  test("without periods it stays, and is bought again", async () => {
    const renewables = { pv: source({ existing: { size: 0.4, age: 15 } }) };
    const { cost, column } = await planned(site({ finance: { periods: undefined }, renewables }));
    expect([column("bought", "pv"), cost]).toEqual([[0.6], (600 + 0.75 * 400) / 20]);
  });

  test("each purchase degrades from its own year", async () => {
    const finance = { project_life: 3, periods: [2025, 2026, 2027] };
    const { column } = await planned(site({ finance, renewables: { pv: source({ degradation: 0.5 }) } }));
    expect(column("bought", "pv")).toEqual([1, 0.5, 0.5]);
  });

  test("units are bought whole, and a choice holds in each period", async () => {
    const demands = { d: demand({ by_year: { 2029: 1, 2030: 2.5 } }) };
    const renewables = { small: source({ size: 1, units: { max: 2 } }), large: source({ size: 3, units: { max: 1 } }) };
    const choices = { one: { at_most: 1, of: ["small", "large"] } };
    const finance = { project_life: 6, periods: [2025, 2030] };
    const { column, cost } = await planned(site({ finance, demands, renewables, choices }));
    expect([column("size", "small"), column("size", "large"), cost]).toEqual([[1, 0], [0, 3], 6 * 50 + 150]);
  });

  test("the cash flow has each purchase in its year, with its grant, credit, relief and loan", async () => {
    const finance = { project_life: 4, periods: [2025, 2027], tax_rate: 0.5, loan: { share: 0.5, rate: 0, term: 2 } };
    const help = { grant: { share: 0.2 }, tax_credit: { share: 0.25 }, depreciation: { years: 1 } };
    const { table, metric } = await planned(
      site({
        finance,
        markets: { grid: supply(1) },
        renewables: { pv: source({ life: 2, years: { from: 2027 }, ...help }) },
        variants: { today: { remove: ["pv"] } },
        baseline: "today",
      }),
    );
    expect(
      table("best/cashflow").map((row) => [row.calendar_year, row.capital, row.tax_credit, row.tax, row.loan]),
    ).toEqual([
      [2025, 0, 0, 0, 0],
      [2026, 0, 0, 0, 0],
      [2027, -800, 0, 0, 400],
      [2028, 0, 200, 350 - 4380, -200],
      [2029, 0, 0, -4380, -200],
    ]);
    expect(metric("best", "npv")).toEqual([8760 - 800 + 200 + 350]);
  });

  test("the audit sees plant that comes back from retirement", async () => {
    const demands = { d: demand({ by_year: { 2029: 1, 2030: 0 } }) };
    const { costed } = await optimum(site({ demands, renewables: { pv: source({ upkeep: { per_kw: 1 } }) } }));
    const { system, plan, totals } = costed;
    const [first, , last] = plan.periods;
    const vintages = last.sizes[0].vintages.with(1, first.sizes[0].vintages[1]);
    const forged = { ...plan, periods: plan.periods.with(2, { ...last, sizes: [{ size: 1, units: 1, vintages }] }) };
    expect(() => audit(system, forged, { totals, claimed: totals, limits: [] })).toThrow("breaks staying retired");
  });
});

describe("beside other terms of purchase", () => {
  const old = { existing: { size: 1, age: 15 } };

  test("a late purchase with a grant is not made for its residual value", async () => {
    const pv = source({ capex: { per_kw: 1000, fixed: 100 }, grant: { share: 0.5 }, life: 100, years: { from: 2035 } });
    const sections = site({ finance: { residual: "straight_line" }, markets: { grid: supply(0) }, renewables: { pv } });
    expect((await planned(sections)).cost).toBeCloseTo(0);
  });

  test("an ancillary of what is there is as old as that", async () => {
    const ancillaries = { inverter: { of: "pv", capex: { per_kw: 100 }, life: 20 } };
    const { column } = await planned(site({ renewables: { pv: source(old) }, ancillaries }));
    expect(column("capital", "pv")).toEqual([0, 1100, 0]);
  });

  test("so is the power of a store", async () => {
    const power = { size: { min: 1, max: 1.5 }, capex: { per_kw: 100 }, existing: { size: 1 } };
    const stores = { battery: { ...source(old), yield: undefined, capex: { per_kwh: 1 }, power } };
    const { column } = await planned(site({ markets: { grid: supply(0) }, stores }));
    expect(column("bought", "battery", { unit: "kW" })).toEqual([0, 1, 0]);
  });

  test.each([
    [{ ...old, replacement: { per_kw: 400 } }, {}, /bought again at the price of a new purchase \(pv in 2030\)/],
    [{ size: 1, age: 15 }, {}, /fixed size is replaced when it is due \(pv in 2030\)/],
    [{ years: { from: 2030 } }, { periods: undefined, years: 20 }, /only when its years begin \(pv in 2030\)/],
  ])("a note tells of spending that the sizes do not show %#", async (pv, finance, note) => {
    const { notes } = await planned(site({ finance, markets: { grid: supply(1) }, renewables: { pv: source(pv) } }));
    expect(notes("best").join()).toMatch(note);
  });

  test("a market that has ended is named for its years", async () => {
    const markets = { grid: { ...supply(1), years: { until: 2029 } } };
    expect(await refusal(site({ markets }))).toMatch(/grid \(outside its "years"\)/);
  });
});

describe("targets", () => {
  // The source costs 1,000 a year, and the grid 876.
  const emitting = (more) =>
    site({
      impacts: { co2: { unit: "kg" } },
      markets: { grid: supply(0.1, "power", { impacts: { co2: 1 } }) },
      renewables: { pv: source({ capex: { per_kw: 20_000 }, ...more }) },
    });

  test("a limit holds from its year on, and its price is shown", async () => {
    const { column, table } = await planned(emitting(), { yearly_limits: { co2: { 2030: 4380, 2035: 2190 } } });
    expect(column("bought", "pv")).toEqual([0, 0.5, 0.25]);
    expect(table("best/yearly", { metric: "co2", calendar_year: 2034 })).toMatchObject([{ value: 4380, limit: 4380 }]);
    expect(table("best/marginal_prices", { limit: "co2 in 2035" })[0].value).toBeCloseTo(124 / 8760, 5);
  });

  test("a budget makes it buy early", async () => {
    const { column } = await planned(emitting(), { yearly_limits: { co2: { 2035: 0 }, capital: { 2025: 15_000 } } });
    expect(column("capital", "pv")).toEqual([0, 5000, 15_000]);
  });

  test("a limit that cannot be met is named with its year and the least", async () => {
    const co2 = { 2030: 8000, 2035: 0 };
    expect(await refusal(emitting({ size: { max: 0.5 } }), { yearly_limits: { co2 } })).toContain(
      "cannot be met in 2035. The least that can be reached then is 4,380 kg.",
    );
    expect(await refusal(emitting(), { yearly_limits: { co2, capital: { 2025: 5000 } } })).toMatch(
      /in 2035\. Within the other limits .* 2,190 kg/,
    );
  });

  test("each point of a front has its pathway, and a kept one keeps its purchases", async () => {
    const stages = {
      front: { do: "pareto", from: "model", objectives: ["cost", "co2"], points: 2, gap: 0 },
      kept: { do: "sensitivity", from: "best", design: "kept", vary: { "markets.grid.buy.price": { times: [2] } } },
      near: { do: "alternatives", from: "best", within: 0.01 },
    };
    const { table, metric } = await planned(emitting(), { yearly_limits: { co2: { 2035: 0 } } }, stages);
    expect(
      table("front/pathway")
        .map(({ size }) => size)
        .sort(),
    ).toEqual([0, 0, 0, 1, 1, 1]);
    expect(metric("kept", "cost")).toEqual([10 * 1752 + 10_000]);
    expect(table("near/ranges")).toMatchObject([
      { least: 0, verdict: "choice", greatest: expect.closeTo(187.6 / 1240, 5) },
    ]);
  });
});

describe("foresight", () => {
  // A kW costs 500 a year, and saves 876 at first.
  const falling = (more) =>
    site({
      markets: { grid: supply({ by_year: { 2029: 0.1, 2030: 0 } }) },
      renewables: { pv: source({ capex: { per_kw: 10_000 } }) },
      ...more,
    });

  test("short sight buys what will not pay, and says what that costs", async () => {
    const { column, cost, metric } = await planned(falling(), { foresight: "none" });
    expect([column("bought", "pv"), cost, metric("best", "value_of_foresight")]).toEqual([
      [1, 0, 0],
      10_000,
      [10_000 - 4380],
    ]);
  });

  test("futures share the first step, and waiting has a value", async () => {
    const priced = (later) => ({ set: { "markets.grid.buy.price": { by_year: { 2029: 0.05, 2030: later } } } });
    const variants = { dear: priced(0.2), cheap: priced(0) };
    const { column, metric } = await planned(
      falling({ variants }),
      { across: { dear: 1, cheap: 1 } },
      {},
      { variants: ["dear", "cheap"] },
    );
    expect([column("bought", "pv", { variant: "dear" }), column("bought", "pv", { variant: "cheap" })]).toEqual([
      [0, 1, 0],
      [0, 0, 0],
    ]);
    // Settled now, the cheap future would pay 7,500 too.
    expect(metric("best", "value_of_waiting")).toEqual([3750, 3750]);
  });
});

test("each period rides through the outage with its own plant, and verify runs it with that", async () => {
  const sections = site({
    time: { ...YEAR, step: "12h" },
    demands: { d: demand({ by_year: { 2029: 1, 2030: 3 } }) },
    markets: { grid: supply(0.001) },
    renewables: { pv: source() },
    outages: { cut: { without: ["grid"], lasts: "12h" } },
  });
  const stages = {
    all: { do: "verify", from: "best" },
    lasting: { do: "outage", from: "best", without: ["grid"], up_to: "12h" },
  };
  const { column, cost, metric, table } = await planned(sections, {}, stages);
  expect([column("size", "pv"), cost, metric("all", "cost")]).toEqual([[1, 3, 3], 2500, [2500]]);
  expect(table("lasting/starts").map(({ year, hours }) => [year, hours])).toEqual(
    [1, 1, 6, 6, 11, 11].map((year) => [year, 12]),
  );
});

test("the terminal prints the timeline, and the report opens with what to do now", async () => {
  const sections = site({ renewables: { pv: source({ existing: { size: 1, age: 15 } }) } });
  const folder = study(scenarioOf(sections), { best: BEST, report: { do: "report", from: "best" } });
  expect(folder.cogent("run", "pipeline.yaml", "--out", "out").stdout).toMatch(
    /2025: buy nothing\n.*2030: buy pv 1 kW; retire pv 1 kW/,
  );
  expect(folder.read("out/report/report.html").replaceAll("\u00a0", " ")).toMatch(
    /What to do now, in 2025: buy nothing yet\..*In 2030, buy PV \(1 kW\)/s,
  );
});

test("the report gives the limits and each factor, and the year of the worst outage", async () => {
  const sections = site({
    demands: { d: demand({ value: 1, yearly_factors: { 2025: 1, 2030: 0.5 } }) },
    markets: { grid: supply(0.001) },
    renewables: { pv: source({ existing: { size: 1, age: 15 } }) },
  });
  const stages = {
    lasting: { do: "outage", from: "best", without: ["grid"], up_to: "1d" },
    report: { do: "report", from: ["best", "lasting"] },
  };
  const { read } = await planned(sections, { yearly_limits: { capital: { 2030: 500 } } }, stages);
  const text = read("out/report/report.html").replaceAll("\u00a0", " ");
  for (const words of ["spending in a year at most 500 EUR from 2030", "1 in 2025; 0.5 in 2030", "the plant of 2030"])
    expect(text).toContain(words);
});

test.each([
  [{ finance: { periods: [2030, 2025] } }, {}, /periods\.1 is 2025, which does not come after 2030\. List/],
  [
    { finance: { periods: [2025, 2045] } },
    {},
    /project ends with 2044\. Remove it, or raise finance\.project_life to 21/,
  ],
  [{ finance: { years: 2 } }, {}, /cannot stand beside "years"/],
  [
    { renewables: { pv: source({ existing: { size: 11 } }) } },
    {},
    /existing\.size is 11, but at most 10 .* raise size\.max/,
  ],
  [{ renewables: { pv: source({ years: { until: 2031 } }) } }, {}, /within a period\. Add 2032 to finance\.periods/],
  [{ demands: { d: demand({ by_year: { 1: 2 } }) } }, {}, /by_year\.1 is no calendar year/],
  [{}, { yearly_limits: { capital: { 2050: 0 } } }, /2050 is not in the project, which runs from 2025 to 2044/],
  [{}, { foresight: "none", limits: { capital: 1 } }, /Use "yearly_limits"/],
])("bad input %#: its place and a remedy", async (sections, best, message) => {
  const text = await refusal(site({ markets: { grid: supply(1) }, ...sections }), best);
  expect(text).toMatch(message);
  expect(text).toMatch(/\.yaml:\d+:\d+/);
});
