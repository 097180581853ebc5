// The supermarket's hourly year, and ten such years with growing demand and prices, as one problem.
import { inScratch, timedRun } from "./support.mjs";

const changes = {
  "demands.appliances.load": "{value: power, yearly_change: 0.01}",
  "markets.grid.buy.price": "{value: tariff, yearly_change: 0.02}",
};
for (const years of [1, 10]) {
  const words = Object.entries({ ...changes, "finance.years": years }).flatMap((change) => ["--set", change.join("=")]);
  const { seconds, megabytes } = await inScratch(undefined, undefined, (folder) =>
    timedRun("../shared/years/supermarket/pipeline.yaml", folder, ...words),
  );
  console.log(`finance.years: ${years}: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
}
