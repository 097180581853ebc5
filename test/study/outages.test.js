import { describe, expect, test } from "vitest";
import { unmetIn } from "../../src/model/formulate/outages.js";
import { audit } from "../../src/model/model.js";
import { accountsOf, totalsOf } from "../../src/model/read/accounts.js";
import { reservesOf } from "../../src/model/read/outage-levels.js";
import { islandedDesignOf, solveEvents } from "../../src/study/optimise/outages/events.js";
import { Screening } from "../../src/study/optimise/outages/screening.js";
import { survivalOf } from "../../src/study/questions/survival/survival.js";
import { demand, FREE_MONEY, hourly, oneTypicalDay, optimum, scenarioOf, solver, supply } from "../support/model.js";
import { diceFor } from "../support/random-terms.js";
import { ran } from "../support/study.js";

const battery = (more) => ({ carrier: "power", size: { max: 999 }, ...hourly({ per_kwh: 0.01 }), ...more });
const site = (storm, more) => ({
  finance: FREE_MONEY,
  demands: { d: demand([8, 1, 2, 5, 4, 6]) },
  markets: { grid: supply(1) },
  stores: { battery: battery() },
  outages: { storm: { without: ["grid"], lasts: "2h", ...storm } },
  ...more,
});
const stored = async (...args) => (await optimum(site(...args))).size("battery");

test("a baseline is held to each outage that it can ride through", async () => {
  const outages = { long: { without: ["grid"], lasts: "6h" }, short: { without: ["grid"], lasts: "1h" } };
  const variants = { today: { set: { "stores.battery.size.max": 10 } } };
  const folder = await ran(scenarioOf(site({}, { outages, variants, baseline: "today" })), {
    best: { do: "optimise", from: "model" },
  });
  // Both buy 26 kWh. One stores 26 kWh for six hours at 0.01, and the baseline 8.
  expect(folder.metric("best", "cost_saving_ratio")[0]).toBeCloseTo(1 - (26 + 1.56) / (26 + 0.48), 5);
  expect(folder.notes("best").join()).toContain("cannot keep the rule outages.long");
  expect(folder.notes("best").join()).not.toContain("outages.short");
});

describe("sizing", () => {
  test("for stated starts, or for any, round the end of the data", async () => {
    expect(await stored({ starts: ["2025-01-06 01:00", "2025-01-06 03:00"] })).toBe(9);
    expect(await stored({})).toBe(14);
    expect(await stored({ lasts: "90min" })).toBe(10);
  });

  test("only the critical share counts, and what lies below the least level does not", async () => {
    const demands = { d: { ...demand([8, 1, 2, 5, 4, 6]), critical: 0.5 } };
    expect(await stored({}, { demands, stores: { battery: battery({ level: { min: 0.3 } }) } })).toBe(10);
  });

  test("a reserve cannot also be traded", async () => {
    const more = { demands: { d: demand([3, 3]) }, markets: { grid: supply([1, 9]) } };
    expect([await stored({}, { ...more, outages: undefined }), await stored({ lasts: "1h" }, more)]).toEqual([3, 6]);
  });

  test("heat counts, and any component can be out", async () => {
    const best = await optimum(
      site(
        { without: ["main"] },
        {
          demands: { rooms: demand([6, 3, 0], "heat") },
          markets: { grid: supply(9), main: supply(1, "gas") },
          converters: {
            boiler: { input: "gas", outputs: { heat: 1 }, size: "unlimited" },
            pump: { input: "power", outputs: { heat: 2 }, size: { max: 99 }, ...hourly({ per_kw: 1 }) },
          },
          stores: undefined,
        },
      ),
    );
    expect([best.size("pump"), best.flow("pump", "out")]).toEqual([6, [0, 0, 0]]);
  });

  test("an engine keeps its minimum load, so a store must take the quiet hours", async () => {
    const more = (min_load) => ({
      demands: { d: demand([10, 2, 10]) },
      markets: { grid: supply(1), diesel: supply(9, "fuel") },
      converters: { engine: { input: "fuel", outputs: { power: 0.3 }, size: 10, min_load } },
    });
    expect([await stored({ lasts: "1h" }, more(0.2)), await stored({ lasts: "1h" }, more(0.5))]).toEqual([0, 2]);
  });

  test("lost load with a price costs what the worst start loses, each time that it comes", async () => {
    const priced = (price) => ({
      time: { stands_for: "year" },
      demands: { d: { ...demand([8, 1, 2, 5, 4, 6]), lost_load_price: price } },
      markets: { grid: supply(0) },
    });
    // A kWh of battery costs 87.6 a year.
    const [cheap, dear] = await Promise.all([20, 30].map((price) => optimum(site({ times_a_year: 3 }, priced(price)))));
    expect([cheap.size("battery"), cheap.cost, dear.size("battery")]).toEqual([0, 3 * 20 * 14, 14]);
    expect(cheap.costed.lines.find(({ part }) => part === "lost_load").byYear[0]).toBeCloseTo(840);
  });

  test("on typical days, it runs on the real load", async () => {
    const more = { time: { step: "12h" }, demands: { d: demand([1, 1, 9, 1]) } };
    expect((await optimum(site({ lasts: "12h" }, more), { days: oneTypicalDay([0, 12], 2) })).size("battery")).toBe(
      108,
    );
  });

  test("over several years, it holds in each", async () => {
    const more = {
      finance: { discount_rate: 0, years: 2 },
      demands: { d: demand({ value: [3, 1], yearly_change: 1 }) },
    };
    expect(await stored({ lasts: "1h", starts: ["2025-01-06 00:00"] }, more)).toBe(6);
  });

  test("one that nothing can carry is named, and so is a start that the data lack", async () => {
    const best = await optimum(site({}, { stores: { battery: battery({ size: 13 }) } }));
    expect(await best.explain()).toMatch(/outages\.storm: 2 h without grid, from 2025-01-06 05:00/);
    await expect(stored({ starts: ["2025-01-06 01:30"] })).rejects.toThrow(/The nearest is 2025-01-06 01:00/);
    await expect(stored({ without: ["gird"] })).rejects.toThrow(/Did you mean "grid"/);
  });

  test("the audit sees a spell that starts with more than the store held", async () => {
    const { system, plan } = (await optimum(site({}))).costed;
    const [[asset, { before, after }]] = plan.levels;
    const emptier = {
      ...plan,
      levels: new Map([[asset, { before: before.map((kwh) => kwh - 1), after: after.map((kwh) => kwh - 1) }]]),
    };
    const totals = totalsOf(system, accountsOf(system, plan));
    expect(() => audit(system, emptier, { totals, claimed: totals, limits: [] })).toThrow(/starting level/);
  });
});

/** A day of hours, with up to two stores, PV, a heat pump and an engine. */
function randomSite(seed) {
  const { chance, between, pick, maybe } = diceFor(seed * 104_729);
  const series = (min, max, zeros = 0) => Array.from({ length: 24 }, () => (chance(zeros) ? 0 : between(min, max)));
  const store = (carrier) => ({
    carrier,
    size: { max: 400 },
    ...hourly({ per_kwh: between(0.002, 0.02) }),
    loss: pick(0, 0.02),
    charge: { efficiency: between(0.8, 1), rate: between(0.2, 1) },
    level: maybe(0.3, () => ({ min: 0.1 })),
  });
  const price = () => maybe(0.35, () => ({ lost_load_price: between(20, 400) }));
  return {
    finance: FREE_MONEY,
    carriers: { heat: { dump: chance(0.5) } },
    demands: {
      d: { ...demand(series(2, 12)), critical: between(0.3, 1), ...price() },
      rooms: { ...demand(series(0, 9), "heat"), ...price() },
    },
    markets: { grid: supply(series(0.1, 0.5), "power", { max: 99 }), main: supply(0.3, "gas") },
    converters: {
      pump: { input: "power", outputs: { heat: series(2, 4) }, size: 30 },
      ...maybe(0.4, () => ({
        engine: {
          input: "gas",
          outputs: { power: 0.3, heat: 0.5 },
          rated: "power",
          size: 4,
          units: { max: 1 },
          min_load: pick(0, 0.7),
          ...hourly({ per_kw: 0.03 }),
        },
      })),
    },
    renewables: maybe(0.6, () => ({
      pv: { carrier: "power", yield: series(0, 1, 0.4), size: { max: 40 }, ...hourly({ per_kw: 0.08 }) },
    })),
    stores: { battery: store("power"), ...maybe(0.5, () => ({ tank: store("heat") })) },
    outages: { storm: { without: ["grid"], lasts: pick("2h", "3h"), times_a_year: 2 } },
  };
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
  "random site %i: any start is every start, and survival is that of each start solved alone",
  async (seed) => {
    const sections = randomSite(seed);
    const starts = Array.from({ length: 24 }, (_, hour) => `2025-01-06 ${String(hour).padStart(2, "0")}:00`);
    const [any, every] = await Promise.all(
      [sections, { ...sections, outages: { storm: { ...sections.outages.storm, starts } } }].map((own) => optimum(own)),
    );
    expect([any.status, any.cost]).toEqual(["optimal", expect.closeTo(every.cost, 3)]);

    const { system, plan } = any.costed;
    const { lasted } = await survivalOf(system, plan, ["grid"], 9, solver);
    const trial = islandedDesignOf(system, plan.sizes, { without: ["grid"] }, solver);
    const events = lasted.flatMap((hours, start) =>
      [Math.max(1, hours), hours + 1].map((length) => ({
        start,
        hours: length,
        reserves: reservesOf(system, plan, start),
      })),
    );
    const fails = await solveEvents(
      trial,
      events,
      (equations) => unmetIn(equations, () => 1),
      { isRelaxed: false, gap: 0 },
      (lost) => lost > 2e-5,
    );
    for (const [start, hours] of lasted.entries())
      expect([fails[2 * start], fails[2 * start + 1] || hours === 9], `start ${start}`).toEqual([hours === 0, true]);
  },
);

describe("in a pipeline", () => {
  const scenario = scenarioOf(
    site(
      {},
      {
        time: { stands_for: "year" },
        impacts: { co2: { unit: "kg" } },
        variants: { today: { remove: ["battery"] } },
        baseline: "today",
      },
    ),
  );
  const survival = (from) => ({ do: "outage", from, without: ["grid"], up_to: "5h" });

  test("do: outage gives the share of starts that last, and names the worst", async () => {
    const folder = await ran(scenario, {
      best: { do: "optimise", from: "model" },
      check: { do: "verify", from: "best", dispatch: true },
      own: survival("best"),
      verified: survival("check"),
    });
    for (const stage of ["own", "verified"]) {
      expect(folder.table(`${stage}/starts`).map(({ hours }) => hours)).toEqual([3, 4, 3, 2, 2, 2]);
      expect(folder.table(`${stage}/survival`).map(({ share }) => Math.round(6 * share))).toEqual([6, 6, 3, 1, 0]);
    }
    expect(folder.result.stages.find(({ name }) => name === "own").summary[0]).toMatch(
      /worst start is 2025-01-06 03:00, from which it lasts 2 h/,
    );
    expect(folder.notes("best").join()).toContain("baseline cannot keep the rule outages.");
  });

  test("fronts, sweeps and kept designs keep them", async () => {
    const vary = { "demands.d.load": { times: [0.5, 2] } };
    const folder = await ran(scenario, {
      best: { do: "optimise", from: "model" },
      front: { do: "pareto", from: "model", objectives: ["cost", "co2"], points: 2 },
      anew: { do: "sensitivity", from: "best", vary },
      kept: { do: "sensitivity", from: "best", design: "kept", vary },
    });
    expect(["front", "anew"].map((stage) => folder.table(`${stage}/sizes`).map(({ size }) => size))).toEqual([
      [14],
      [7, 28],
    ]);
    expect(folder.table("kept/points").map(({ status }) => status)).toEqual(["optimal", "infeasible"]);
  });
});

test("survival says when it rests on stores that keep no reserve, and when it is cut to whole steps", async () => {
  const scenario = scenarioOf(site({}, { outages: {}, stores: { battery: { carrier: "power", size: 20 } } }));
  const { result } = await ran(scenario, {
    best: { do: "optimise", from: "model" },
    dark: { do: "outage", from: "best", without: ["grid"], up_to: "150min" },
  });
  expect(result.stages.at(-1).warnings.join()).toMatch(/up to 2 h.*keep no reserve/);
});

describe("a battery beside a fuel tank", () => {
  // The engine gives 5 kW, so the last hour's 9 kW need 4 kWh to be left in the battery. It must not go first.
  const stocked = (fuel) => ({
    finance: FREE_MONEY,
    demands: { d: demand([5, 5, 5, 9]) },
    markets: { grid: supply(0.1), depot: supply(1, "oil") },
    converters: { engine: { input: "oil", outputs: { power: 0.5 }, size: 5 } },
    stores: { battery: { carrier: "power", size: 6 }, tank: { carrier: "oil", size: fuel } },
    outages: { storm: { without: ["grid", "depot"], lasts: "1h", starts: ["2025-01-06 00:00"] } },
  });

  test("are kept full where that costs nothing", async () => {
    const { plan } = (await optimum(stocked(36))).costed;
    expect([...plan.levels.values()].map(({ before }) => Math.min(...before))).toEqual([6, 36]);
  });

  // Four hours take 24 kWh: 6 from the battery, and 18 from 36 kWh of oil.
  test.each([
    [36, 4],
    [35.9, 3],
  ])("with %d kWh of oil last %i hours, which takes no solve of that start", async (fuel, hours) => {
    const { system, plan } = (await optimum(stocked(fuel))).costed;
    const without = ["grid", "depot"];
    expect((await survivalOf(system, plan, without, 6, solver)).lasted[0]).toBe(hours);
    const screening = new Screening(islandedDesignOf(system, plan.sizes, { without }, solver));
    const events = [hours, hours + 1].map((length) => ({
      start: 0,
      hours: length,
      reserves: reservesOf(system, plan, 0),
    }));
    expect((await screening.walks(events, false))[0].served).toBe(3);
    expect(await screening.survivesWithForesight(events)).toEqual([true, false]);
  });
});
