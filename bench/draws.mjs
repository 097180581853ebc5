// Whether Monte Carlo takes time in proportion to its draws, and level memory.
import { drawing } from "./support.mjs";

for (const draws of [1000, 10_000]) {
  const { seconds, megabytes } = await drawing(draws);
  console.log(`${draws} draws: ${seconds.toFixed(1)} s, ${megabytes.toFixed(0)} MB`);
}
