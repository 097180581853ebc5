// Sizes PV and a battery for each building in ../shared/data on its hourly data, and again on its twelve bills alone.
// Each design from bills is then run on the hourly data. It prints the table in docs/profiles.md.
import { readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { groupBy } from "../dist/basics/memo.js";
import { sum } from "../dist/basics/numbers.js";
import { inScratch, timedRun } from "./support.mjs";

const data = (name) => resolve(`../shared/data/${name}.csv`);
const BUILDINGS = [
  ["house", "house-nl-2019", "bedford-2022", 52],
  ["office", "cambridge-b77-2022-metered", "bedford-2022", 52],
  ["flats", "phoenix-apartment", "phoenix", 33.4],
  ...Object.entries({
    flats: "apartment",
    school: "primary-school",
    hotel: "hotel",
    restaurant: "restaurant",
    office: "office",
    supermarket: "supermarket",
  }).map(([building, name]) => [building, `chicago-${name}`, "chicago", 42]),
];

const scenarioOf = (start, weather, latitude, series) => ({
  format: 1,
  time: { start, span: "365d", step: "1h" },
  finance: { discount_rate: 0.06 },
  weather: { latitude, temperature: "outdoors", irradiance: "sunshine" },
  series: {
    outdoors: { file: data(`weather-${weather}`), column: "temp_c" },
    sunshine: { file: data(`weather-${weather}`), column: "ghi_w_m2" },
    tariff: { schedule: [{ weekdays: "mon-fri", hours: "7-20", value: 0.2 }, { value: 0.12 }] },
    power: series,
  },
  carriers: { electricity: {} },
  demands: { site: { carrier: "electricity", load: "power" } },
  markets: {
    grid: {
      carrier: "electricity",
      buy: { price: "tariff", demand_charges: { peak: { per_kw: 12, every: "month" } } },
      sell: { price: 0.03 },
    },
  },
  renewables: {
    pv: {
      carrier: "electricity",
      yield: { value: "sunshine", times: 0.00085 },
      size: { min: 0 },
      capex: { per_kw: 1100 },
      life: 25,
    },
  },
  stores: {
    battery: {
      carrier: "electricity",
      size: { min: 0 },
      charge: { efficiency: 0.95, rate: 0.5 },
      discharge: { efficiency: 0.95, rate: 0.5 },
      capex: { per_kwh: 400 },
      life: 15,
    },
  },
});

const solved = (scenario, sizes) =>
  inScratch("scenario.yaml", {}, (folder) => {
    const stages = {
      data: { do: "load" },
      model: { do: "build", from: "data" },
      best: { do: "optimise", from: "model", dispatch: false },
    };
    writeFileSync(join(folder.path, "scenario.yaml"), JSON.stringify(scenario));
    writeFileSync(folder.pipeline, JSON.stringify({ format: 1, scenario: "scenario.yaml", stages }));
    const fixed = sizes ? [`renewables.pv.size=${sizes.pv}`, `stores.battery.size=${sizes.battery}`] : [];
    timedRun(folder.pipeline, folder, ...fixed.flatMap((change) => ["--set", change]));
    return {
      cost: folder.table("best/metrics")[0].value,
      ...Object.fromEntries(folder.table("best/sizes").map(({ component, size }) => [component, size])),
    };
  });

const show = ({ pv, battery }) => [pv, battery].map((size) => size.toFixed(size < 20 ? 1 : 0)).join(", ");

console.log("| Building | On the meter | From totals | Costs more (%) | From totals and peaks | Costs more (%) |");
console.log("| --- | ---: | ---: | ---: | ---: | ---: |");
for (const [building, name, weather, latitude] of BUILDINGS) {
  const rows = parse(readFileSync(data(name)), { columns: true });
  const months = [...groupBy(rows, ({ time }) => time.slice(5, 7)).values()].map((own) =>
    own.map((row) => Number(row.electricity_kw)),
  );
  const totals = { building, use: "electricity", monthly_totals: months.map(sum) };
  const on = (series) => scenarioOf(rows[0].time.slice(0, 10), weather, latitude, series);
  const meter = on({ file: data(name), column: "electricity_kw" });
  const best = await solved(meter);
  const cells = [];
  for (const profile of [totals, { ...totals, monthly_peaks: months.map((kw) => Math.max(...kw)) }]) {
    const design = await solved(on({ profile }));
    cells.push(show(design), (100 * ((await solved(meter, design)).cost / best.cost - 1)).toFixed(1));
  }
  console.log(`| ${[name, show(best), ...cells].join(" | ")} |`);
}
