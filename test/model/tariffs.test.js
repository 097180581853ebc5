import { describe, expect, test } from "vitest";
import { demand, FREE_MONEY, hourly, oneTypicalDay, optimum, scenarioOf, seriesOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const twelve = (some, rest = 0) => DAYS.map((_, month) => some[month] ?? rest);

/** A year in days, at one load in each month. */
const year = (loads, buy, more) => ({
  time: { start: "2025-01-01", step: "1d", span: "365d" },
  finance: FREE_MONEY,
  demands: { d: demand({ by_month: loads }) },
  markets: { grid: supply(0, "power", buy) },
  ...more,
});
const cost = async (...args) => (await optimum(year(...args))).cost;
const peak = (more) => ({ demand_charges: { peak: { per_kw: 1, every: "month", ...more } } });

describe("holidays and dates", () => {
  const workdays = (time) =>
    seriesOf({
      time: { start: "2025-12-22", step: "1d", span: "12d", ...time },
      series: { works: { schedule: [{ weekdays: "mon-fri", value: 1 }, { value: 0 }] } },
    }).works.join("");

  test.each([
    [undefined, "111110011111"],
    ["12-24..01-01", "110000000001"],
    [["2025-12-23", "2024-12-24"], "101110011111"],
    ["GB", "111000011101"],
    ["GB-SCT", "111000011100"],
    ["US", "111010011101"],
  ])("%j count as Sundays", (holidays, expected) => {
    expect(workdays({ holidays })).toBe(expected);
  });

  test("a country that is not known is refused", () => {
    expect(() => workdays({ holidays: "UK" })).toThrow(/no holidays for "UK"\. Did you mean "GB"/);
  });

  test("a peak on a holiday is outside a window of weekdays", async () => {
    const site = (holidays) => ({
      time: { start: "2025-01-01", step: "1d", holidays },
      demands: { d: demand([50, ...Array(30).fill(10)]) },
      markets: { grid: supply(0, "power", peak({ weekdays: "mon-fri" })) },
    });
    expect([(await optimum(site())).cost, (await optimum(site("01-01"))).cost]).toEqual([50, 10]);
  });
});

test("any quantity and any monthly charge can have twelve values", async () => {
  expect(await cost(twelve({ 1: 2 }, 1), { price: { by_month: twelve({ 1: 10 }) } })).toBe(2 * 10 * 28 * 24);
  expect(await cost(twelve({}, 3), peak({ per_kw: { by_month: twelve({ 6: 5, 7: 2 }) } }))).toBe(21);
  expect(await cost(twelve({}), { fee: { per_day: { by_month: twelve({ 1: 1, 2: 2 }) } } })).toBe(28 + 62);
});

describe("demand charges", () => {
  const july = twelve({ 6: 100 }, 10);

  test("a tier changes the price of the kW above it", async () => {
    const tiers = [
      { above_kw: 20, extra_per_kw: 2 },
      { above_kw: 70, extra_per_kw: 5 },
    ];
    expect(await cost(july, peak({ tiers }))).toBe(110 + 20 + 50 * 3 + 30 * 6);
  });

  test("a cheaper tier is earned only above its threshold", async () => {
    const buy = { max: 500, ...peak({ tiers: [{ above_kw: 60, extra_per_kw: -0.5 }] }) };
    expect(await cost(july, buy)).toBe(210 - 20);
  });

  test.each([
    [{ months_back: 2 }, 100 + 2 * 80 + 9 * 10],
    [{ months_back: 7 }, 100 + 7 * 80 + 4 * 10],
    [{ months_back: 11 }, 100 + 11 * 80],
    [{ of_months: "jun-sep" }, 100 + 11 * 80],
    [{ of_months: "oct-mar" }, 210],
  ])("a ratchet over %j looks round the year's end, and never at what was only billed", async (over, expected) => {
    expect(await cost(july, peak({ ratchet: { share: 0.8, ...over } }))).toBe(expected);
  });

  test("a ratchet makes shaving one peak worth more", async () => {
    // A kW of the generator costs 3 a year. It saves 1 without the ratchet, and 9.8 with it, down to 12.5 kW.
    const more = {
      renewables: {
        own: { carrier: "power", yield: { by_month: twelve({ 6: 1 }) }, size: { max: 200 }, upkeep: { per_kw: 3 } },
      },
    };
    const sizes = [peak(), peak({ ratchet: { share: 0.8, months_back: 11 } })].map(async (buy) =>
      (await optimum(year(july, buy, more))).size("own"),
    );
    expect(await Promise.all(sizes)).toEqual([0, 87.5]);
  });

  test("over several years, a ratchet looks back into the year before", async () => {
    const growing = { demands: { d: demand({ by_month: july, yearly_change: 1 }) } };
    const finance = { discount_rate: 0, years: 2 };
    const total = await cost(july, peak({ ratchet: { share: 0.5, months_back: 11 } }), { ...growing, finance });
    expect(total).toBe(100 + 11 * 50 + (6 * 50 + 200 + 5 * 100));
  });
});

describe("energy tiers", () => {
  test("can hold in some months only", async () => {
    const tiers = [{ above_kwh: 700, extra_per_kwh: 1, months: "jun-aug" }];
    expect(await cost(twelve({}, 1), { tiers })).toBe(20 + 44 + 44);
  });

  test("can go by the days of each month", async () => {
    expect(await cost(twelve({}, 1), { tiers: [{ above_kwh: 20, per: "day", extra_per_kwh: 1 }] })).toBe(4 * 365);
  });
});

test("a minimum is held against energy, charges and the fee together", async () => {
  // February's bill is 672 + 1 + 27, and every other month's 27.
  const buy = (minimum) => ({ price: 1, ...peak(), fee: { per_month: 27 }, minimum });
  expect(await cost(twelve({ 1: 1 }), buy({ per_month: 100 }))).toBe(700 + 11 * 100);
  expect(await cost(twelve({ 1: 1 }), buy({ per_year: 1500 }))).toBe(1500);
  expect(await cost(twelve({ 1: 1 }), buy({ per_year: 900 }))).toBe(700 + 11 * 27);
});

describe("net metering", () => {
  /** 1 kW is bought all year, but for June, in which 20 kW are sold. */
  const selling = (terms, more) =>
    year(twelve({ 5: -20 }, 1), undefined, {
      markets: { grid: { carrier: "power", buy: { price: 1 }, sell: { price: 1, net_metering: terms } } },
      ...more,
    });
  const [bought, sold] = [335 * 24, 20 * 720];

  test.each([
    [{ every: "month" }, bought],
    [{ every: "year" }, 0],
    [{ every: "year", surplus_price: 0.25 }, -0.25 * (sold - bought)],
    [{ every: "month", surplus_price: 0.25 }, bought - 0.25 * sold],
  ])("%j", async (terms, expected) => {
    expect((await optimum(selling(terms))).cost).toBe(expected);
  });

  test("it stops PV at the year's use, on all steps and on a typical day", async () => {
    const site = {
      time: { start: "2025-01-01", step: "12h", stands_for: "year" },
      finance: FREE_MONEY,
      demands: { d: demand([10, 10]) },
      markets: { grid: { carrier: "power", buy: { price: 1 }, sell: { price: 1, net_metering: { every: "year" } } } },
      renewables: { pv: { carrier: "power", yield: [0, 1], size: { max: 99 }, ...hourly({ per_kw: 0.1 }) } },
    };
    expect((await optimum(site)).size("pv")).toBe(20);
    expect((await optimum(site, { days: oneTypicalDay([0, 12]) })).size("pv")).toBe(20);
  });

  test("where the price varies, the lowest-priced sales are the surplus, and that is said", async () => {
    const sell = { price: [9, 2, 5], net_metering: { every: "year", surplus_price: 0.5 } };
    const best = await optimum({
      demands: { d: demand([3, 0, 0]) },
      markets: { grid: { carrier: "power", buy: { price: 9 }, sell } },
      renewables: { pv: { carrier: "power", yield: [0, 1, 0.5], size: 4, curtail: false } },
    });
    expect(best.cost).toBe(27 - 2 * 5 - 2 - 3 * 0.5);
    expect(best.costed.system.notes[0].text).toMatch(/lowest-priced net sales/);
  });

  test("a monthly minimum does not wipe out a credit that is carried through the year", async () => {
    const grid = (sell) => ({
      markets: { grid: { carrier: "power", buy: { price: 1, minimum: { per_month: 5 } }, sell } },
    });
    expect((await optimum(selling(undefined, grid({ price: 1, net_metering: { every: "year" } })))).cost).toBe(60);
    expect((await optimum(selling(undefined, grid({ price: 1 })))).cost).toBe(bought + 5 - sold);
  });

  test("a surplus that would be rewarded is refused", async () => {
    await expect(optimum(selling({ every: "year", surplus_price: 2 }))).rejects.toThrow(/lies above sell\.price/);
  });
});

describe("the table of bills", () => {
  const scenario = scenarioOf(
    year(
      twelve({ 6: 3 }, 2),
      { price: { value: 0.5, yearly_change: 0.1 }, ...peak({ per_kw: 7 }), fee: { per_day: 1 } },
      {
        finance: { discount_rate: 0.05, project_life: 10, tax_rate: 0.3 },
        carriers: { heat: {} },
        renewables: { pv: { carrier: "power", yield: 1, size: 1 } },
        variants: { today: { remove: ["pv"] } },
        baseline: "today",
      },
    ),
  );
  const stages = {
    best: { do: "optimise", from: "model" },
    rules: { do: "simulate", from: "model", follow: "electricity", electricity: "power" },
    sweep: { do: "sensitivity", from: "best", vary: { "renewables.pv.size": { values: [1] } } },
  };

  test("has the design and its baseline, at the first year's prices and before tax", async () => {
    const folder = await ran(scenario, stages);
    for (const stage of Object.keys(stages)) {
      const july = (variant) =>
        Object.fromEntries(
          folder.table(`${stage}/bills`, { variant, month: "2025-07" }).map(({ part, value }) => [part, value]),
        );
      expect(july("base"), stage).toEqual({ purchase: 744, demand_charge_peak: 14, fee: 31 });
      expect(july("today"), stage).toEqual({ purchase: 1116, demand_charge_peak: 21, fee: 31 });
    }
  });
});
