// The supermarket's year with vehicles, with wear and reserve, and with a cost curve, each against the year without.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse, stringify } from "yaml";
import { range } from "../dist/basics/numbers.js";
import { inScratch, timedRun } from "./support.mjs";
import { measure } from "./yardstick.mjs";

const YEAR = "../shared/years/supermarket";

/** Sessions of 1 to 14 hours, spread over the year. */
const log = range(5000).map((index) => {
  const [from, hours] = [Date.UTC(2017, 0, 1) + Math.round(index * 104.5) * 60_000, 1 + ((index * 7) % 13)];
  const stamp = (time) => new Date(time).toISOString().slice(0, 16);
  return [stamp(from), stamp(from + hours * 3_600_000), hours * (1 + (index % 5))].join();
});

const yearWith = (change) => () =>
  inScratch(undefined, undefined, (folder) => {
    const scenario = parse(readFileSync(join(YEAR, "scenario.yaml"), "utf8"));
    for (const series of Object.values(scenario.series)) if (series.file) series.file = resolve(YEAR, series.file);
    change(scenario);
    writeFileSync(join(folder.path, "scenario.yaml"), stringify(scenario));
    writeFileSync(join(folder.path, "log.csv"), ["from,to,kWh", ...log].join("\n"));
    copyFileSync(join(YEAR, "pipeline.yaml"), join(folder.path, "pipeline.yaml"));
    return timedRun(join(folder.path, "pipeline.yaml"), folder);
  });

const plain = await measure("the supermarket's year", yearWith(Object));
async function against(name, target, change) {
  const { seconds } = await measure(name, yearWith(change));
  console.log(`${name}: ${(seconds / plain.seconds).toFixed(2)} times as long, for a target of ${target}`);
}

const fleet = (keys) => (scenario) => {
  scenario.vehicles = { fleet: { carrier: "electricity", ...keys } };
};
const depot = { count: 20, charger: { max: 60 }, sessions: [{ hours: "20-5", kwh: 200 }] };
await against("with a depot of 20 buses", 2, fleet(depot));
await against("with 5,000 logged sessions", 2, fleet({ charger: { max: 11 }, sessions: { file: "log.csv" } }));
await against("with wear and reserve", 2, (scenario) => {
  scenario.stores.battery.cycle_life = 2500;
  scenario.reserves = { frequency: { carrier: "electricity", from: ["battery"], price: 0.005, max: 200 } };
});
await against("with a cost curve", 3, ({ renewables: { pv } }) => {
  pv.capex = {
    curve: [
      [10, 22_000],
      [50, 90_000],
      [200, 310_000],
      [800, 1_100_000],
      [2000, 2_500_000],
    ],
  };
});
