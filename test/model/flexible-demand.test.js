// Vehicles, shifted load and measures, on cases that can be solved by hand.
import { describe, expect, test } from "vitest";
import { audit } from "../../src/model/model.js";
import { demand, FREE_MONEY, hourly, oneTypicalDay, optimum, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const BEST = { do: "optimise", from: "model", gap: 0 };
const at = (hour) => `2025-01-06 ${hour}`;
const fleet = (sessions, more) => ({ vans: { carrier: "power", charger: { max: 10 }, sessions, ...more } });

/** The audit of a plan in which a flow is otherwise, and is bought as it is taken. */
function auditWith({ costed: { system, plan, totals } }, power) {
  const flows = plan.flows.map(() => Float64Array.from(power));
  return () => audit(system, { ...plan, flows }, { totals, claimed: totals, limits: [] });
}

describe("vehicles", () => {
  const markets = { grid: supply([4, 3, 1, 2]) };
  const stay = [{ from: at("00:30"), to: at("02:30"), kwh: 12 }];

  test("smart charging takes the cheapest parts of its stay, and on arrival the first", async () => {
    const smart = await optimum({ markets, vehicles: fleet(stay) });
    expect(smart.flow("vans", "in")).toEqual([0, 7, 5, 0]);
    const plain = await optimum({ markets, vehicles: fleet(stay, { charging: "on_arrival", count: 2 }) });
    expect(plain.flow("vans", "in")).toEqual([10, 14, 0, 0]);
    expect(auditWith(smart, [0, 7, 0, 5])).toThrow(/vans breaks the sum of its sessions/);
  });

  test("sessions that overlap each keep to their own time and charger", async () => {
    const sessions = [
      { from: at("00:00"), to: at("02:00"), kwh: 15 },
      { from: at("01:00"), to: at("04:00"), kwh: 25 },
    ];
    expect((await optimum({ markets, vehicles: fleet(sessions) })).flow("vans", "in")).toEqual([5, 15, 10, 10]);
  });

  test("a night that the clocks shorten is named with what it lacks, or is paid for", async () => {
    const time = { start: "2025-03-29", span: "2d", zone: "Europe/Berlin" };
    const night = (more) => ({
      time,
      markets: { grid: supply(1) },
      vehicles: fleet([{ dates: "2025-03-29", hours: "22-6", kwh: 80 }], more),
    });
    await expect(optimum(night())).rejects.toThrow(
      /2025-03-29 22:00 .* in 7 h, and lacks 10 kWh.* charger.max to 11.5/,
    );
    const { metric, table, notes } = await ran(scenarioOf(night({ shortfall_price: 3 })), { best: BEST });
    expect([metric("best", "cost"), table("best/flexibility")[0].kwh]).toEqual([[100], 10]);
    expect(notes("best").join()).toMatch(/arrives on 2025-03-29 22:00, and lacks 10 kWh/);
  });

  test("a session that the site cannot supply is named too", async () => {
    const { explain } = await optimum({
      markets: { grid: supply([1, 1, 1], "power", { max: 3 }) },
      vehicles: fleet(stay),
    });
    expect(await explain()).toMatch(/arrives on 2025-01-06 00:00 lacks 3 kWh.\nAt their limits then: grid/);
  });

  test("the last night wraps round, and a typical day takes the share of its days", async () => {
    const site = {
      time: { step: "6h", span: "2d" },
      markets: { grid: supply([1, 5, 5, 2, 1, 5, 5, 2]) },
      vehicles: fleet([{ weekdays: "tue", hours: "18-6", kwh: 90 }]),
    };
    expect((await optimum(site)).flow("vans", "in")).toEqual([10, 0, 0, 0, 0, 0, 0, 5]);
    const typical = await optimum(site, { days: oneTypicalDay([0, 6, 12, 18], 2) });
    expect([typical.flow("vans", "in"), typical.cost]).toEqual([[5, 0, 0, 2.5], 120]);
  });

  test("in an outage they are an even load", async () => {
    const { size } = await optimum({
      finance: FREE_MONEY,
      markets: { grid: supply([0, 0, 0, 0]), fuel: supply(1, "fuel") },
      converters: { engine: { input: "fuel", outputs: { power: 1 }, size: { max: 99 }, ...hourly({ per_kw: 1 }) } },
      vehicles: fleet(stay, { critical: 0.5 }),
      outages: { cut: { without: ["grid"], lasts: "4h" } },
    });
    expect(size("engine")).toBe(3);
  });
});

describe("a charger's log", () => {
  const read = async (text, keys) => {
    const site = { time: { span: "2d" }, markets: { grid: supply(1) } };
    const vehicles = fleet({ file: "log.csv", ...keys }, { charging: "on_arrival" });
    const folder = await ran(scenarioOf({ ...site, vehicles }), { best: BEST }, { files: { "log.csv": text } });
    const hours = folder.table("best/dispatch", { component: "vans" }).flatMap(({ kw }, hour) => (kw ? hour : []));
    return { ...folder, found: [folder.metric("best", "cost")[0], hours] };
  };

  test.each([
    "from,to,kwh\n2025-01-06 23:00,2025-01-07 06:00,15.5",
    "Export\n\nID;Start Date;Start Time;End Date;End Time;Energy (Wh)\n7;06.01.2025;23:00;07.01.2025;06:00;15500,0\nTotal;;;;;15500,0",
    "Date,Start,End,Duration,kWh\n2025-01-06,11:00 PM,6:00 AM,07:00,15.5",
    "connectionTime,doneChargingTime,disconnectTime,kWhDelivered\n2025-01-07T00:00+01:00,2025-01-07T00:10+01:00,2025-01-07T06:00Z,15.5",
    "from,to,Energy\n,,Wh\n2025-01-06 23:00,2025-01-07 06:00,15500",
    "from,to,kwh\n2024-01-08 23:00,2024-01-09 06:00,15.5",
  ])("%#: is read by its header", async (text) => {
    expect((await read(text)).found).toEqual([15.5, [23, 24]]);
  });

  const FIRST = "from,to,kwh\n2025-01-06 08:00,2025-01-06 09:00,5\n";
  test.each([
    [`${FIRST}2025-01-06 10:00,,3`, /log\.csv:3.*incomplete: skip/s, { incomplete: "skip" }],
    ["a,b,kwh\n2025-01-06 08:00,2025-01-06 09:00,5", /"from_column"/, { from_column: "a", to_column: "b" }],
    ["from,to,energy\n2025-01-06 08:00,2025-01-06 09:00,5", /unit: kWh/, { unit: "kWh" }],
    ["from,to,kwh\n06/01/2025 08:00,06/01/2025 09:00,5", /date_order/, { date_order: "day_first" }],
  ])("%#: is refused with a remedy that works", async (text, message, remedy) => {
    await expect(read(text)).rejects.toThrow(message);
    expect((await read(text, remedy)).found).toEqual([5, [8]]);
  });

  test("an edit to it reruns the study", async () => {
    const folder = await read(FIRST);
    folder.write("log.csv", FIRST.replace(",5", ",6"));
    await folder.run();
    expect(folder.metric("best", "cost")).toEqual([6]);
  });
});

describe("shifted load", () => {
  const shifted = (prices, shift, options) =>
    optimum({ markets: { grid: supply(prices) }, demands: { d: { ...demand(10), shift } } }, options);

  test("moves its share once, and no further than it may", async () => {
    const { flow, ...rest } = await shifted([3, 3, 3, 1], { share: 0.5, within: "1h", price: 0.1 });
    expect([flow("d", "in"), rest.cost]).toEqual([[10, 10, 5, 15], 90.5]);
    expect(auditWith(rest, [5, 10, 10, 15])).toThrow(/d breaks its load/);
  });

  test("max limits the extra power", async () => {
    // 8 kWh move into the second hour, and 4 of its own on into the third.
    expect((await shifted([4, 1, 3], { share: 1, within: "1h", max: 4 })).cost).toBe(2 * 4 + 14 * 1 + 14 * 3);
  });

  test("wraps round only on a typical day", async () => {
    const site = {
      time: { step: "6h" },
      markets: { grid: supply([1, 2, 2, 9]) },
      demands: { d: { ...demand(1), shift: { share: 1, within: "6h" } } },
    };
    expect((await optimum(site)).cost).toBe(6 * (1 + 1 + 2 + 2));
    expect((await optimum(site, { days: oneTypicalDay([0, 6, 12, 18]) })).cost).toBe(6 * (1 + 1 + 2 + 1));
  });
});

describe("measures", () => {
  const site = (measures, more) => ({
    finance: FREE_MONEY,
    demands: { d: demand([100, 100]) },
    markets: { grid: supply(1) },
    measures,
    ...more,
  });
  const measure = (share, price) => ({ cuts: { d: share }, ...hourly({ fixed: price / 2 }) });

  test("cuts multiply, also where they change over time", async () => {
    const all = { a: measure(0.5, 10), b: measure([0.2, 0], 9), c: measure([0.5, 0.2], 29), e: measure(0.1, 7) };
    const { flow, units, cost } = await optimum(site(all));
    expect([flow("d", "in"), ["a", "b", "c", "e"].map((name) => units(name)), cost]).toEqual([
      [25, 40],
      [1, 0, 1, 0],
      104,
    ]);
  });

  test("one is done where it spares plant for an outage from any step", async () => {
    const { size, cost } = await optimum(
      site(
        { a: measure(0.5, 120) },
        {
          renewables: { pv: { carrier: "power", yield: 1, size: { max: 999 }, ...hourly({ per_kw: 2 }) } },
          outages: { cut: { without: ["grid"], lasts: "1h" } },
        },
      ),
    );
    expect([size("pv"), cost]).toEqual([50, 320]);
  });

  test("the report and the terminal give it no size", async () => {
    const scenario = scenarioOf(site({ walls: measure(0.5, 10) }));
    const { read, cogent } = await ran(scenario, { best: BEST, report: { do: "report", from: "best" } });
    expect(read("out/report/report.html")).toContain("Recommended: walls.");
    expect(cogent("run", "pipeline.yaml", "--out", "out").stdout).toMatch(/^ +walls$/m);
  });
});
