// The microgrid's 21-point front with any mix of technologies, against its points solved cold, one after another.
import { readFileSync } from "node:fs";
import { parse } from "yaml";
import { sum } from "../dist/basics/numbers.js";
import { solveHere } from "../dist/solver/executors/in-thread.js";
import { plainSolve, problemOf } from "./plain.mjs";
import { inScratch, timedRun } from "./support.mjs";

const { data, days, model, warming } = parse(readFileSync("pipelines/microgrid-lca.yaml", "utf8"), {
  merge: true,
}).stages;

await inScratch(
  "scenarios/microgrid-lca.yaml",
  { data, days, model, warming: { ...warming, variants: ["base"] } },
  async (folder) => {
    const { seconds } = timedRun(folder.pipeline, folder);
    console.log(`The front as a whole process: ${seconds.toFixed(1)} s`);
    const problem = await problemOf(folder.pipeline);
    const limits = folder.table("warming/settings").map(({ value }) => [{ on: { gwp: 1 }, max: value * (1 + 1e-9) }]);
    const against = (name, cold) =>
      console.log(`Its points cold, by ${name}: ${cold.toFixed(1)} s, or ${(cold / seconds).toFixed(2)} times as long`);

    const began = performance.now();
    for (const own of limits)
      await solveHere({ problem, request: { minimise: [{ cost: 1 }], limits: own, gap: warming.gap } });
    against("Cogent's own search", (performance.now() - began) / 1000);
    against("plain HiGHS", sum(limits.map((own) => plainSolve(problem, own, warming.gap))));
  },
);
