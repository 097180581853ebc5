// Problems solved by HiGHS alone, with its default settings, for Cogent to be measured against.
import { createRequire } from "node:module";
import { loadsOf } from "../dist/days/loads.js";
import { pickDays } from "../dist/days/picking.js";
import { buildModel } from "../dist/model/build.js";
import { describeSystem } from "../dist/model/describe.js";
import { readPipeline } from "../dist/pipeline/graph.js";
import { spelledOut } from "../dist/solver/problem/explicit.js";
import { toMps } from "../dist/solver/problem/formats.js";
import { STAGES } from "../dist/stages/index.js";

const highs = await createRequire(import.meta.url)("highs")();

export async function problemOf(file) {
  const { family, workshop, steps } = await readPipeline(file, [], STAGES);
  const scenario = family.resolve("base");
  const cluster = steps.find((step) => step.do === "cluster");
  const days = cluster && pickDays(cluster, workshop.dataset(scenario), loadsOf(scenario)).days;
  return buildModel(describeSystem(scenario, workshop.timeline(scenario, days))).problem;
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
