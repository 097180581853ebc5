import { readFileSync } from "node:fs";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { demand, scenarioOf, supply } from "../support/model.js";
import { ran } from "../support/study.js";

const site = (name = "spot") => ({
  ...scenarioOf({
    currency: "EUR",
    impacts: { co2: { unit: "kg" } },
    demands: { d: demand([1000, 1000]) },
    markets: { grid: supply(2, "power", { impacts: { co2: 1 } }), [name]: supply(1.0004, "power", { max: 400 }) },
  }),
  variants: { alone: { label: "Grid alone", remove: [name] } },
});
const shown = (it, name) =>
  ran(
    site(name),
    { best: { do: "optimise", from: "model" }, it: { from: "best", caption: "Costs.", ...it } },
    { variants: ["base", "alone"] },
  );
const bought = { label: "Bought", table: "energy", where: { direction: "out" } };

test("a table selects, scales, rounds, labels and pivots, with units", async () => {
  const values = [
    { label: "Cost", metric: "cost", digits: 1 },
    { metric: "co2", times: 0.001, unit: "t" },
    {
      ...bought,
      label: "Spot",
      where: { component: "spot" },
      per: { table: "energy", where: bought.where },
      times: 100,
      unit: "%",
    },
  ];

  const { read } = await shown({ do: "table", rows: ["variant"], values, labels: { base: "Both" } });
  expect(read("out/it/table.md")).toContain(
    "| Variant | Cost (EUR) | co2 (t) | Spot (%) |\n| --- | ---: | ---: | ---: |\n| Both | 3,200.3 | 1.20 | 40 |\n| Grid alone | 4,000.0 | 2.00 | – |\n",
  );
  expect(read("out/it/table.csv")).toBe(
    "Variant,Cost (EUR),co2 (t),Spot (%)\nBoth,3200.3,1.2,40\nGrid alone,4000,2,\n",
  );
  expect(read("out/it/table.tex")).toMatch(/\\toprule\n.*Spot \(\\%\) \\\\\n +\\midrule\n +Both & 3,200\.3 & /);
});

test.each([
  [{ metric: "cost" }, undefined, /differ in "variant"/],
  [{ table: "energy" }, ["variant"], /differ in "direction"/],
  [{ table: "dispatch", where: { component: "grid" } }, ["variant"], /differ in "time"/],
  [{ metric: "cots" }, ["variant"], /Did you mean "cost"/],
  [{ table: "energy", where: { componnet: "grid" } }, ["variant"], /Did you mean "component"/],
  [{ metric: "cost", times: 2 }, ["variant"], /needs "unit"/],
])("a table refuses %j by %j", async (value, rows, message) => {
  await expect(shown({ do: "table", rows, values: [value] })).rejects.toThrow(message);
});

test("a component has one colour in every figure, and axes carry units", async () => {
  const bars = { do: "figure", kind: "bars", x: "variant", y: bought, colour: "component" };
  const fills = async (more) =>
    [
      ...(await shown({ ...bars, ...more }))
        .read("out/it/figure.svg")
        .matchAll(/<path d="M[^"]*h[^"]*" fill="(#\w+)"/g),
    ].map(([, fill]) => fill);
  const [grid, spot] = new Set(await fills());
  expect(grid).not.toBe(spot);
  expect(await fills({ where: { component: "spot" } })).toEqual([spot]);
  expect((await shown(bars)).read("out/it/figure.svg")).toContain(">Bought (kWh)</text>");
});

test.each([
  ["<script>alert(1)</script>", "\\<script\\>alert(1)\\</script\\>", "\\textless{}script\\textgreater{}", "\n<script>"],
  ["=1+1", "=1+1", "=1+1", "\n'=1+1,"],
  ["50% & _x_ | y", "50% \\& \\_x\\_ \\| y", "50\\% \\& \\_x\\_ \\textbar{} y", "\n50% & _x_ | y,"],
  ["d => process.exit(9)", "d =\\> process.exit(9)", "d =\\textgreater{} process", "\nd => process.exit(9),"],
])("the name %s stays text", async (name, markdown, latex, csv) => {
  const { read, path } = await shown(
    { do: "table", rows: ["component"], columns: ["variant"], values: [bought] },
    name,
  );
  expect([read("out/it/table.md"), read("out/it/table.tex"), read("out/it/table.csv")]).toEqual(
    [markdown, latex, csv].map((text) => expect.stringContaining(text)),
  );
  expect(
    Buffer.from(unzipSync(readFileSync(path("out/it/table.xlsx")))["xl/worksheets/sheet1.xml"]).toString(),
  ).not.toContain("<f>");
  const page = await shown({ do: "report", caption: undefined }, name);
  expect(page.read("out/it/report.html")).not.toContain("<script>alert");
});

test("results built on synthetic series say so", async () => {
  const scenario = scenarioOf({
    time: { span: "1d" },
    weather: { latitude: 50, mean_temperature: 9, swing: 8 },
    series: { load: { profile: { building: "school", use: "electricity", mean: 5 } } },
    demands: { d: demand("load") },
    markets: { grid: supply(1) },
  });
  const { read } = await ran(scenario, {
    best: { do: "optimise", from: "model" },
    sheet: { do: "table", from: "best", caption: "Cost.", values: [{ metric: "cost" }] },
    plot: { do: "figure", from: "best", caption: "A day.", kind: "dispatch", carrier: "power" },
    page: { do: "report", from: "best" },
  });
  for (const file of ["best/notes.csv", "sheet/table.md", "sheet/table.tex", "plot/figure.svg", "page/report.html"])
    expect(read("out", file)).toContain("synthetic");
});

test("a figure says when a point in it does not meet the limits", async () => {
  const scenario = scenarioOf({
    time: { span: "2d", step: "1d" },
    demands: { d: demand([1, 3]) },
    finance: { discount_rate: 0 },
    renewables: { pv: { carrier: "power", yield: 1, size: { max: 9 }, capex: { per_kw: 1 }, life: 1 } },
  });
  const bars = (from) => ({ do: "figure", from, caption: "Cost.", kind: "bars", x: "variant", y: { metric: "cost" } });
  const { read } = await ran(scenario, {
    days: { do: "cluster", from: "data", days: 1, peaks: false },
    model: { do: "build", from: "days" },
    best: { do: "optimise", from: "model" },
    checked: { do: "verify", from: "best" },
    before: bars("best"),
    after: bars("checked"),
  });
  expect(read("out/before/figure.svg")).not.toContain("do not meet");
  expect(read("out/after/figure.svg")).toMatch(/opacity="0.35".*do not meet the limits/s);
});
