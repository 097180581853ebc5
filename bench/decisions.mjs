// Outages from any start, survival, and several futures, on the supermarket's hourly year.
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { inScratch, timedRun } from "./support.mjs";
import { cold, measure } from "./yardstick.mjs";

/** The supermarket with these changes and stages. */
const supermarket = (changes, stages, variants) => () =>
  inScratch(undefined, undefined, (folder) => {
    const write = (name, value) => writeFileSync(join(folder.path, name), JSON.stringify({ format: 1, ...value }));
    write("scenario.yaml", { extends: resolve("../shared/years/supermarket/scenario.yaml"), ...changes });
    const first = { data: { do: "load" }, model: { do: "build", from: "data" } };
    write("pipeline.yaml", { scenario: "scenario.yaml", variants, stages: { ...first, ...stages } });
    return timedRun(folder.pipeline, folder);
  });
const best = { do: "optimise", from: "model" };
const demands = { appliances: { critical: 0.4 } };

await measure("any-start", cold("../shared/decisions/any-start/pipeline.yaml"));
await measure(
  "PV and a battery, and survival from 8,760 starts for up to 72 h",
  supermarket({ demands }, { best, survival: { do: "outage", from: "best", without: ["grid"], up_to: "72h" } }),
);
await measure(
  "PV and a battery that trades, sized for 8 h from any start",
  supermarket({ demands, outages: { storm: { without: ["grid"], lasts: "8h" } } }, { best }),
);

const futures = Object.fromEntries(
  [0.7, 0.85, 1.15, 1.3].map((times, index) => [
    `future${index}`,
    {
      set: {
        "markets.grid.buy.price": { value: "tariff", times },
        "demands.appliances.load": { value: "power", times: 2 - times },
      },
    },
  ]),
);
const variants = ["base", ...Object.keys(futures)];
const across = Object.fromEntries(variants.map((name) => [name, 1]));
const one = await measure("one future", supermarket({}, { best }));
const five = await measure("five futures", supermarket({ variants: futures }, { best: { ...best, across } }, variants));
console.log(`Five futures take ${(five.seconds / one.seconds).toFixed(1)} times as long as one.`);
