// Problems solved by HiGHS alone, with its default settings, for Cogent to be measured against.
import { createRequire } from "node:module";
import { loadsOf } from "../dist/days/loads.js";
import { pickDays } from "../dist/days/pick-days.js";
import { buildModel, describeSystem } from "../dist/model/model.js";
import { readPipeline } from "../dist/pipeline/graph.js";
import { spelledOut } from "../dist/solver/problem/explicit.js";
import { toMps } from "../dist/solver/problem/formats.js";
import { STAGES } from "../dist/stages/index.js";

const highs = await createRequire(import.meta.url)("highs")();

export async function problemOf(file) {
  const { scenarios, data, stages } = await readPipeline(file, [], STAGES);
  const scenario = scenarios.resolve("base");
  const cluster = stages.find((stage) => stage.do === "cluster");
  const days = cluster && pickDays(cluster, data.dataset(scenario), loadsOf(scenario)).days;
  return buildModel(describeSystem(scenario, data.timeline(scenario, days))).problem;
}

/** The seconds that the solve alone takes, without building or passing the model. */
export function plainSolve(problem, limits = [], gap = 0) {
  const model = highs.createModel({ format: "mps", data: toMps(spelledOut(problem, { cost: 1 }, limits)) });
  model.options.set({ output_flag: false, mip_rel_gap: gap });
  const began = performance.now();
  if (model.run().modelStatus !== highs.constants.modelStatus.optimal)
    throw new Error("The plain solve found no optimum.");
  const seconds = (performance.now() - began) / 1000;
  model.dispose();
  return seconds;
}
