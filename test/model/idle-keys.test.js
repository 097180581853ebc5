// A key that cannot have its effect is named in the notes.
import { expect, test } from "vitest";
import { demand, scenarioOf, supply } from "../support/model.js";
import { ran, study } from "../support/study.js";

const ON_DAYS = { days: { do: "cluster", from: "data", days: 1 }, model: { do: "build", from: "days" } };
const best = { best: { do: "optimise", from: "model" } };
const site = (more) =>
  scenarioOf({
    time: { step: "12h", span: "2d" },
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand(1) },
    markets: { grid: supply(1), depot: supply(1, "fuel") },
    ...more,
  });
const engine = (own) => ({
  converters: { e: { input: "fuel", outputs: { power: 1 }, size: 1, min_load: 0.5, ...own } },
});
const store = (own) => ({ stores: { b: { carrier: "power", size: 1, ...own } } });
const grid = (price, more) => ({ markets: { grid: supply(price, "power", more) } });
const rising = { value: 1, yearly_change: 0.1 };

test("a scenario whose keys all work has no notes", async () => {
  expect((await ran(site({ ...engine({ min_up: "1d", before: "running" }), ...store() }), best)).notes("best")).toEqual(
    [],
  );
});

test.each([
  ["markets.grid.buy.price.yearly_change", grid(rising)],
  ["markets.grid.buy.price.by_year", { ...grid({ by_year: [1, 2] }), finance: { project_life: 5 } }],
  ["finance.years", { ...grid(rising), finance: { project_life: 5, years: 2, discount_rate: 0 } }],
  ["demands.d.load.yearly_change", { demands: { d: demand(rising) }, finance: { project_life: 5 } }],
  ["markets.grid.buy.impacts.co2.yearly_change", grid(1, { impacts: { co2: rising } })],
  [
    "markets.grid.buy.demand_charges.july",
    grid(1, { demand_charges: { july: { per_kw: 1, every: "month", months: "jul" } } }),
  ],
  [
    "markets.grid.buy.demand_charges.peak",
    grid(1, { demand_charges: { peak: { per_kw: 1, every: "month" } } }),
    ON_DAYS,
  ],
  ["finance.loan", { finance: { loan: { share: 0.5, rate: 0.1, term: 5 } } }],
  ["time.holidays", { time: { holidays: "01-06" } }],
  [
    "converters.e.depreciation",
    { ...engine({ capex: { per_kw: 1 }, life: 9, depreciation: { years: 2 } }), finance: { discount_rate: 0 } },
  ],
  ["finance.project_life", { finance: { project_life: 1, years: 2, discount_rate: 0 }, baseline: "base" }],
  [
    "finance.years",
    { ...grid(rising), ...engine({ capex: { per_kw: 1 }, life: 9 }), finance: { years: 2, discount_rate: 0 } },
  ],
  ["converters.e.min_load", engine({ models: { a: { min_load: 0.2 }, b: { min_load: 0.3 } } })],
  ["converters.e", { ...engine({ min_up: "1d" }), time: { step: "12h", span: "2d", stands_for: "year" } }],
  ["choices.one.per", { ...engine(), choices: { one: { at_most: 1, of: ["e"], per: "site" } } }],
  [
    "markets.out.connection.credit.per_kwh",
    {
      markets: {
        grid: supply(1),
        out: { carrier: "power", sell: { price: 0 }, connection: { size: 1, credit: { per_kwh: 1 } } },
      },
    },
  ],
  [
    "converters.e.feeds",
    {
      sites: ["a", "b"],
      carriers: { fuel: { shared: true } },
      demands: { d: { ...demand(1), sites: "all" } },
      markets: { grid: { ...supply(1), sites: "all" }, depot: supply(1, "fuel") },
      ...engine({ feeds: "b", sites: ["a"] }),
      ...store({ sites: ["b"] }),
    },
  ],
  ["carriers.fuel.shared", { carriers: { fuel: { shared: true } } }],
  ["carriers.fuel.kwh_per_m3", { carriers: { fuel: { kwh_per_m3: 10 } } }],
  ["weather", { weather: { latitude: 50 } }],
  ["series.s.zone", { series: { s: { values: [1, 2, 3, 4], zone: "UTC+1" } } }],
  ["converters.e.life", engine({ life: 5 })],
  ["converters.e.grant", { ...engine({ grant: { share: 0.5 } }), finance: { project_life: 5 } }],
  ["converters.e.min_up", engine({ min_up: "3h" })],
  ["converters.e.min_down", engine({ min_down: "3d" }), ON_DAYS],
  ["converters.e.max_ramp", engine({ max_ramp: 0.5 })],
  ["converters.e.before", engine({ before: "running" })],
  ["converters.e.before", engine({ before: "running", min_up: "1d" }), ON_DAYS],
  ["stores.b.level.start", store({ level: { start: 0.5 } }), ON_DAYS],
  ["stores.b.level.end", store({ level: { end: { min: 0.5 } } }), ON_DAYS],
  ["stores.b.carry_over", store({ carry_over: true })],
  ["stores.b.water", store({ water: { min_temperature: 1, max_temperature: 9 } })],
  ["stores.b.charge.rate", store({ size: "unlimited", charge: { rate: 1 } })],
])("%s is named (%#)", async (key, more, stages) => {
  const notes = (await ran(site(more), { ...stages, ...best })).notes("best");
  expect(notes.filter((note) => note.startsWith(`${key} `))).toHaveLength(1);
});

test("a sweep names an input that changes nothing", async () => {
  const it = { do: "sensitivity", from: "model", vary: { "converters.e.life": { values: [5, 9] } } };
  expect((await ran(site(engine()), { it })).notes("it")).toEqual([
    expect.stringMatching(/^converters.e.life has no effect/),
  ]);
});

test.each([
  ["a longer step", { step: "1d" }, {}, "Shorten time.step"],
  ["the steps of typical days", {}, { ...ON_DAYS, days: { ...ON_DAYS.days, steps: [0] } }, "A verify stage"],
])("a peak that is flattened by %s is named", async (_, time, stages, remedy) => {
  const series = { q: { values: [2, 2, 2, 10], step: "12h" } };
  const folder = await ran(site({ time: { step: "12h", ...time }, series, demands: { d: demand("q") } }), {
    ...stages,
    ...best,
  });
  expect(folder.notes("best").filter((note) => note.startsWith("series"))).toEqual([
    expect.stringMatching(`peaks at 10 kW, but is averaged to 6 kW.*${remedy}`),
  ]);
});

test("setting a mapping says which keys went", async () => {
  const variants = { a: { set: { "markets.grid.buy": { price: 2 } } }, b: { set: { "markets.grid.buy.price": 2 } } };
  const folder = study(site({ ...grid({ value: 1, per: "MWh" }, { max: 9 }), variants }), best, {
    variants: ["a", "b"],
  });
  await folder.run({ set: ["impacts.co2={unit: t}"] });
  expect(folder.notes("best")).toEqual([
    expect.stringMatching(
      /"a" replaces all of markets.grid.buy, .*: markets.grid.buy.max, markets.grid.buy.price.per\./,
    ),
    expect.stringMatching(/"b" replaces all of markets.grid.buy.price, .*: markets.grid.buy.price.per\./),
  ]);
});

const sweepOf = (more) => ({
  do: "sensitivity",
  from: "best",
  vary: { "markets.grid.buy.price": { values: [2] } },
  ...more,
});

test.each([
  [grid({ value: 1, times: 2 }), sweepOf(), 'replace its "times"'],
  [
    { ...grid("p"), series: { p: { values: [9, 9, 9, 9], unit: "EUR/MWh" } } },
    sweepOf(),
    "in EUR/MWh, and are per kWh",
  ],
  [{}, sweepOf({ limits: { cost: 999 } }), "co2 is no longer held to 5"],
  [{}, { do: "verify", from: "best", refine: true }, "refine has no effect"],
])("what a later stage replaces, or cannot use, is named: %#", async (more, later, note) => {
  const folder = await ran(site(more), { best: { ...best.best, limits: { co2: 5 } }, later });
  expect(folder.notes("later").join()).toContain(note);
});

test("a search that leaves demand unmet says so", async () => {
  const scenario = site({ markets: { depot: supply(1, "fuel") }, ...engine({ units: { max: 1 } }) });
  const folder = await ran(scenario, {
    it: { do: "search", from: "model", follow: "electricity", electricity: "power" },
  });
  expect(folder.notes("it").join()).toContain("leave 100 % of the demand unmet");
});

test.each([
  [
    engine({ min_up: "1d" }),
    { do: "simulate", from: "model", follow: "electricity", electricity: "power" },
    /no minimum times/,
  ],
  [{ baseline: "base" }, { do: "break_even", from: "best" }, /needs an NPV/],
  [{}, { do: "break_even", from: "best", component: "d" }, /has no size/],
])("a stage that cannot work is refused before anything is solved: %#", async (more, later, message) => {
  const vary = later.do === "break_even" ? { "markets.grid.buy.price": { times: { from: 1, to: 2 } } } : undefined;
  await expect(study(site(more), { ...best, later: { ...later, vary } }).run()).rejects.toThrow(message);
});
