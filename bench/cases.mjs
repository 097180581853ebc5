// A sweep from a table of cases, each a building with a meter file of its own: 20 against 200.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../dist/basics/numbers.js";
import { inScratch, timedRun } from "./support.mjs";
import { measure } from "./yardstick.mjs";

const meter = (building) =>
  range(8760).map((hour) =>
    (5 + building / 10 + 3 * Math.sin((hour + building) / 3.82) + 2 * Math.cos(hour / 1394) ** 2).toFixed(3),
  );

const scenario = {
  time: { start: "2025-01-01", step: "1h" },
  finance: { discount_rate: 0.05 },
  weather: { latitude: 48, mean_temperature: 10, swing: 9 },
  series: { load: { file: "0.csv", column: "kw" }, sun: { weather: "irradiance", times: 0.0009 } },
  carriers: { power: {} },
  demands: { building: { carrier: "power", load: "load" } },
  markets: { grid: { carrier: "power", buy: { price: 0.3 }, sell: { price: 0.05 } } },
  renewables: { pv: { carrier: "power", yield: "sun", size: { max: 100 }, capex: { per_kw: 1200 }, life: 25 } },
  stores: {
    battery: { carrier: "power", size: { max: 200 }, charge: { efficiency: 0.9 }, capex: { per_kwh: 400 }, life: 15 },
  },
};
const stages = {
  data: { do: "load" },
  days: { do: "cluster", from: "data", days: 12 },
  model: { do: "build", from: "days" },
  each: { do: "sensitivity", from: "model", cases: "cases.csv" },
};

const sweep = (count) => () =>
  inScratch(undefined, undefined, (folder) => {
    const write = (name, lines) => writeFileSync(join(folder.path, name), lines.join("\n"));
    for (const building of range(count)) write(`${building}.csv`, ["kw", ...meter(building)]);
    write("cases.csv", ["series.load.file", ...range(count).map((building) => `${building}.csv`)]);
    write("scenario.yaml", [JSON.stringify({ format: 1, ...scenario })]);
    write("pipeline.yaml", [JSON.stringify({ format: 1, scenario: "scenario.yaml", stages })]);
    const measured = timedRun(folder.pipeline, folder);
    if (folder.table("each/points").filter(({ status }) => status === "optimal").length !== count)
      throw new Error("Not every case was solved.");
    return measured;
  });

const [few, many] = [await measure("20 cases", sweep(20)), await measure("200 cases", sweep(200))];
console.log(`200 cases take ${(many.seconds / few.seconds).toFixed(1)} times as long as 20.`);
