// The relations on 2,000 random systems, or on the seeds from FIRST to LAST. RELATION names some, with commas between.
// KEEP names a folder for the studies that disagree.
import { mkdirSync } from "node:fs";
import { RELATIONS, tryRelation } from "../test/support/relations/index.js";

const { FIRST = 1, LAST = 2000, RELATION, KEEP: keep } = process.env;
const seeds = Array.from({ length: LAST - FIRST + 1 }, (_, index) => Number(FIRST) + index);
const names = RELATION?.split(",") ?? Object.keys(RELATIONS);
const unknown = names.find((name) => !RELATIONS[name]);
if (unknown) throw new Error(`There is no relation "${unknown}". Choose from ${Object.keys(RELATIONS).join(", ")}.`);
if (keep) mkdirSync(keep, { recursive: true });

for (const name of names) {
  const began = performance.now();
  let last = began;
  const onSeed = (seed, found) => {
    const seconds = (performance.now() - last) / 1000;
    last = performance.now();
    if (seconds > 10) console.log(`${name}, seed ${seed} took ${seconds.toFixed(0)} s`);
    for (const line of found) console.log(line);
  };
  const { disagreements, exercised, needed } = await tryRelation(name, seeds, { keep, onSeed });
  const count = `${exercised} exercised it${exercised < needed ? `, which is too few: ${needed} should` : ""}`;
  const seconds = ((performance.now() - began) / 1000).toFixed(0);
  console.log(`${name}, seeds ${FIRST} to ${LAST}: ${disagreements.length} disagreements; ${count}; ${seconds} s`);
  if (disagreements.length > 0 || exercised < needed) process.exitCode = 1;
}
