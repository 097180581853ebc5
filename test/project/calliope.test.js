import { expect } from "vitest";
import { ran, shared, testWithShared } from "../support/study.js";

const file = shared("reference/calliope-urban-milp/series.csv");
const SITES = ["X1", "X2", "X3"];
const sized = (per_kw, max = 2000, more = {}) => ({ size: { max }, capex: { per_kw, ...more }, life: 25 });
const link = (carrier, from, to, efficiency, perKw) => ({
  carrier,
  from,
  to,
  efficiency,
  both_ways: true,
  ...sized(perKw),
});
const pipe = (from, to, length) => link("heat", from, to, 0.975 ** length, 0.3 * length);
const boiler = (site, perKw) => ({
  input: "gas",
  outputs: { heat: 0.85 },
  sites: [site],
  opex: { per_kwh_in: 0.004 },
  ...sized(perKw, 600, { fixed: 2000 }),
});
const loads = SITES.flatMap((site) => ["el", "heat"].map((carrier) => [`${carrier}_${site}`, carrier, site]));

const scenario = {
  time: { start: "2005-01-01", step: "1h" },
  finance: { discount_rate: 0.1 },
  series: Object.fromEntries(
    [...loads.map(([name]) => name), "chp_export_price"].map((column) => [column, { file, column }]),
  ),
  sites: [...SITES, "N1"],
  carriers: { el: {}, heat: {}, gas: {} },
  demands: Object.fromEntries(loads.map(([load, carrier, site]) => [load, { carrier, load, sites: [site] }])),
  markets: {
    grid: { carrier: "el", sites: ["X1"], buy: { price: 0.1 }, connection: sized(100) },
    export: { carrier: "el", sites: ["X1"], sell: { price: "chp_export_price", from: ["chp"] } },
    gas_main: { carrier: "gas", sites: SITES, buy: { price: 0.025 }, connection: sized(1) },
  },
  converters: {
    chp: {
      input: "gas",
      outputs: { el: 0.405, heat: 0.324 },
      rated: "el",
      sites: ["X1"],
      size: 300,
      units: { max: 4 },
      min_load: 0.2,
      capex: { per_kw: 700, per_unit: 40_000 },
      opex: { per_kwh: 0.004 },
      life: 25,
    },
    boiler2: boiler("X2", 43.1),
    boiler3: boiler("X3", 78),
  },
  links: {
    line2: link("el", "X1", "X2", 0.98, 0.1),
    line3: link("el", "X1", "X3", 0.98, 0.05),
    pipe1: pipe("X1", "N1", 3),
    pipe2: pipe("N1", "X2", 3),
    pipe3: pipe("N1", "X3", 4),
  },
};

testWithShared("Calliope's urban-scale example, written as a scenario, gives its published optimum", async () => {
  const { metric, table } = await ran(scenario, { best: { do: "optimise", from: "model", gap: 0 } });
  expect(metric("best", "cost")[0]).toBeCloseTo(540.780779, 5);
  expect(table("best/sizes", { component: "chp" })).toMatchObject([{ units: 1 }]);
  expect(table("best/sizes", { component: "pipe2" })[0].size).toBeCloseTo(188.363137, 4);
  expect(table("best/energy", { component: "gas_main", site: "X1" })[0].kwh).toBeCloseTo(12_363.173036, 3);
});
