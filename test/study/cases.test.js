import { expect, test } from "vitest";
import { diff } from "../../src/index.js";
import { ran, statuses, study } from "../support/study.js";

const scenario = {
  time: { start: "2025-01-06", step: "12h" },
  series: { load: { file: "a.csv", column: "kw" } },
  carriers: { power: {} },
  demands: { house: { carrier: "power", load: "load" } },
  markets: { grid: { carrier: "power", buy: { price: 1 } } },
};
const meters = { "a.csv": "kw\n1\n1\n1\n1\n", "more/b.csv": "kw\n2\n2\n4\n4\n", "more/bad.csv": "kw\n1\nx\n1\n1\n" };
const each = { do: "sensitivity", from: "model", cases: "more/cases.csv" };
const sweep = (cases, stages = { each }, own = scenario) =>
  ran(own, stages, { files: { ...meters, "more/cases.csv": cases } });

test("each row is a case, with its files from the table's folder, and a blank cell changes nothing", async () => {
  const folder = await sweep(
    "case,series.load.file,markets.grid.buy.price,markets.grid.buy.max,note\nA,,0.5,,x\nB,b.csv,,9,\nC,b.csv,2,,\n",
  );
  expect(folder.metric("each", "cost")).toEqual([24, 144, 288]);
  expect(folder.table("each/settings", { setting: "case" }).map(({ value }) => value)).toEqual(["A", "B", "C"]);
});

test("a bad row fails alone, and is named", async () => {
  const rows = ["A,,2", "B,bad.csv,1", "C,gone.csv,1", "D,,dear", "E,,0,5", "F,b.csv,1"];
  const folder = await sweep(["case,series.load.file,markets.grid.buy.price", ...rows].join("\n"));
  expect(folder.table("each/points").map(({ status }) => status)).toEqual([
    "optimal",
    ...Array(4).fill("invalid"),
    "optimal",
  ]);
  expect(folder.metric("each", "cost")).toEqual([96, 144]);
  expect(folder.notes("each").join("\n")).toMatch(
    /case B \(cases.csv:3, bad.csv:3\).*case C .*case D .*dear.*case E .*needs quotes/s,
  );
  expect(folder.result.stages.at(-1).warnings.join()).toContain("case B");
});

test("a row's own data get their own typical days, and show their filled gaps", async () => {
  const filling = { ...scenario, series: { load: { ...scenario.series.load, fill: "linear" } } };
  const folder = await ran(
    filling,
    { days: { do: "cluster", from: "data", days: 1 }, model: { do: "build", from: "days" }, each },
    {
      files: {
        ...meters,
        "more/gap.csv": "n,kw\n1,2\n2,\n3,4\n4,7\n",
        "more/cases.csv": "series.load.file\ngap.csv\n",
      },
    },
  );
  expect(folder.metric("each", "cost")[0]).toBeCloseTo(12 * (2 + 3 + 4 + 7));
  expect(folder.notes("each").join()).toContain("Gaps in the data were filled: load (1 step)");
});

test("a change to one row's file solves only that row again", async () => {
  const folder = await sweep("series.load.file;markets.grid.buy.price\nb.csv;0,5\n../a.csv;0,25\n");
  expect(folder.metric("each", "cost")).toEqual([72, 12]);
  folder.write("more/b.csv", "kw\n3\n3\n3\n5\n");
  const result = await folder.run();
  expect(statuses(result)).toMatchObject({ model: "cached", each: "ran" });
  expect(result.stages.at(-1).solves).toBe(folder.result.stages.at(-1).solves / 2);
  expect(folder.metric("each", "cost")).toEqual([84, 12]);
});

test("a kept design meets each row, and each row has its own baseline", async () => {
  const solar = {
    ...scenario,
    time: { ...scenario.time, stands_for: "year" },
    finance: { discount_rate: 0 },
    renewables: { pv: { carrier: "power", yield: 1, size: { max: 9 }, capex: { per_kw: 876 }, life: 1 } },
    variants: { today: { remove: ["renewables.pv"] } },
    baseline: "today",
  };
  const stages = { best: { do: "optimise", from: "model" }, each: { ...each, from: "best", design: "kept" } };
  const folder = await sweep("series.load.file\nb.csv\n", stages, solar);
  // The 1 kW that suits a.csv leaves a mean of 2 kW to be bought.
  expect(folder.metric("each", "cost", { variant: "base" })[0]).toBeCloseTo(876 + 2 * 8760);
  expect(folder.metric("each", "yearly_saving", { variant: "base" })[0]).toBeCloseTo(8760);
});

test("a row that points a load at another series gets that one's peak day", async () => {
  const stages = {
    days: { do: "cluster", from: "data", days: 1 },
    model: { do: "build", from: "days" },
    each: { ...each, dispatch: true },
  };
  const longer = {
    ...scenario,
    series: { load: { values: [2, 1, 1, 1, 1, 1] }, other: { values: [1, 1, 1, 1, 1, 9] } },
  };
  const folder = await sweep("demands.house.load\nother\n", stages, longer);
  expect(Math.max(...folder.table("each/dispatch").map(({ kw }) => kw))).toBe(9);
});

test("the order of columns loses no cell, a share may be in per cent, and what a cell replaces is named", async () => {
  const dearer = {
    ...scenario,
    demands: { house: { carrier: "power", load: { value: "load", times: 2 } } },
    variants: { today: { set: { "markets.grid.buy.price": 3 } } },
    baseline: "today",
  };
  const folder = await sweep(
    "demands.house.load.times,demands.house.load,markets.grid.buy.price\n3,5,50 %\n",
    { each },
    dearer,
  );
  expect(folder.metric("each", "cost", { variant: "base" })).toEqual([3 * 5 * 48 * 0.5]);
  expect(folder.notes("each").join()).toContain("markets.grid.buy.price differs between base and today");
});

test("a table says that a case has no figures, and diff follows a case to its new row", async () => {
  const shown = { do: "table", from: "each", caption: "Costs.", rows: ["case"], values: [{ metric: "cost" }] };
  const folder = await sweep("case,markets.grid.buy.price\nA,1\nB,2\nC,x\n", { each, shown });
  expect(folder.read("out/shown/table.md")).toContain("There are no figures for 1 point: invalid.");
  folder.write("more/cases.csv", "case,markets.grid.buy.price\nB,2\nA,3\n");
  await folder.run({ out: folder.path("new") });
  expect(diff(folder.path("out"), folder.path("new")).moved).toMatchObject([{ case: "A", before: 48, after: 144 }]);
});

test("a kept design refuses another catalogue", async () => {
  const stages = { best: { do: "optimise", from: "model" }, each: { ...each, from: "best", design: "kept" } };
  const converters = { e: { input: "fuel", outputs: { power: 1 }, rated: "power", catalogue: { file: "models.csv" } } };
  const files = {
    ...meters,
    "models.csv": "model,size\nS,1\n",
    "more/cases.csv": "converters.e.catalogue.file\nx.csv\n",
  };
  const folder = study({ ...scenario, carriers: { power: {}, fuel: {} }, converters }, stages, { files });
  await expect(folder.run()).rejects.toThrow("sets a size or a catalogue");
});

test.each([
  ["case,markets.grid.buy.price\nA,1\nA,2\n", /An earlier case has this name/],
  ["markets.grid.buy.prise\n1\n", /"price"/],
  ["building,markets.grid.buy.price\nA,1\n", /"building" is no path.*"case"/s],
  ["markets.grid.buy.price,markets.grid.buy.price\n1,2\n", /Remove one/],
  ["markets.grid.buy.price\n", /lists no case/],
])("a fault of the whole table stops the run: %j", async (cases, message) => {
  await expect(study(scenario, { each }, { files: { ...meters, "more/cases.csv": cases } }).run()).rejects.toThrow(
    message,
  );
});
