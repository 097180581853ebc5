// The supermarket's hourly year, plain and with a ratchet and net metering.
import { inScratch, timedRun } from "./support.mjs";

const TERMS = [
  "markets.grid.buy.demand_charges.any_time.ratchet={share: 0.8, months_back: 11}",
  "markets.grid.sell={price: tariff, net_metering: {every: month, surplus_price: 0.03}}",
];
const secondsWith = async (terms) =>
  (
    await inScratch(undefined, undefined, (folder) =>
      timedRun("../shared/years/supermarket/pipeline.yaml", folder, ...terms.flatMap((term) => ["--set", term])),
    )
  ).seconds;
const plain = await secondsWith([]);
for (const every of ["month", "year"]) {
  const seconds = await secondsWith(TERMS.map((term) => term.replace("every: month", `every: ${every}`)));
  console.log(
    `A ratchet, and net metering by the ${every}: ${seconds.toFixed(1)} s, ${(seconds / plain).toFixed(2)} times as long`,
  );
}
