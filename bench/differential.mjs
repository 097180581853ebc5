// The differential test on 2,000 random systems, or on the seeds from FIRST to LAST. Every 20th also goes to CBC.
import { spawnSync } from "node:child_process";
import { disagreementsFor } from "../test/support/differential.js";

const [first, last] = [Number(process.env.FIRST ?? 1), Number(process.env.LAST ?? 2000)];
const hasCbc = spawnSync("cbc", ["-quit"]).status === 0;
let count = 0;
for (let seed = first; seed <= last; seed++) {
  const began = performance.now();
  const found = await disagreementsFor(seed, hasCbc && seed % 20 === 0 ? "cbc" : undefined);
  const seconds = (performance.now() - began) / 1000;
  if (seconds > 20) console.log(`seed ${seed} took ${seconds.toFixed(0)} s`);
  for (const line of found) console.log(line);
  count += found.length;
}
console.log(`Seeds ${first} to ${last}: ${count} disagreements`);
if (count > 0) process.exitCode = 1;
