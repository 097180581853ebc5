// The supermarket's year with vehicles, with wear and reserve, and with a cost curve, each against the year without.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../dist/basics/numbers.js";
import { inScratch } from "./support.mjs";
import { cold, measure } from "./yardstick.mjs";

const PIPELINE = "../shared/years/supermarket/pipeline.yaml";
const HOUR = 3_600_000;

/** Sessions of 1 to 14 hours, spread over the year. */
const log = range(5000).map((index) => {
  const [from, hours] = [Date.UTC(2017, 0, 1) + Math.round(index * 104.5) * 60_000, 1 + ((index * 7) % 14)];
  const stamp = (time) => new Date(time).toISOString().slice(0, 16);
  return [stamp(from), stamp(from + hours * HOUR), hours * (1 + (index % 5))].join();
});

const plain = await measure("the supermarket's year", cold(PIPELINE));
async function against(name, target, changes) {
  const words = Object.entries(changes).flatMap(([path, value]) => ["--set", `${path}=${JSON.stringify(value)}`]);
  const { seconds } = await measure(name, cold(PIPELINE, ...words));
  console.log(`${name}: ${(seconds / plain.seconds).toFixed(2)} times as long, for a target of ${target}`);
}

const fleet = (max, sessions, count) => ({
  vehicles: { fleet: { carrier: "electricity", charger: { max }, sessions, count } },
});
await against("with a depot of 20 buses", 2, fleet(60, [{ hours: "20-5", kwh: 200 }], 20));
await inScratch(undefined, undefined, ({ path }) => {
  const file = join(path, "log.csv");
  writeFileSync(file, ["from,to,kWh", ...log].join("\n"));
  return against("with 5,000 logged sessions", 2, fleet(11, { file }));
});
await against("with wear and reserve", 2, {
  "stores.battery.cycle_life": 2500,
  reserves: { frequency: { carrier: "electricity", from: ["battery"], price: 0.005, max: 200 } },
});
await against("with a cost curve", 3, {
  "renewables.pv.capex": {
    curve: [
      [10, 22_000],
      [50, 90_000],
      [200, 310_000],
      [800, 1_100_000],
      [2000, 2_500_000],
    ],
  },
});
