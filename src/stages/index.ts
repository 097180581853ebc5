import type { StageKinds } from "../pipeline/graph.js";

/** Every `do`. Each is loaded only if a pipeline uses it. */
export const STAGES: StageKinds = {
  load: async () => (await import("./load.js")).load,
  cluster: async () => (await import("./cluster.js")).cluster,
  build: async () => (await import("./build.js")).build,
  optimise: async () => (await import("./optimise.js")).optimise,
  optimize: "optimise",
  pareto: async () => (await import("./pareto.js")).pareto,
  choose: async () => (await import("./choose.js")).choose,
  sensitivity: async () => (await import("./sensitivity.js")).sensitivity,
  break_even: async () => (await import("./break-even.js")).breakEven,
  monte_carlo: async () => (await import("./monte-carlo.js")).monteCarlo,
  verify: async () => (await import("./verify.js")).verify,
  outage: async () => (await import("./outage.js")).outage,
  alternatives: async () => (await import("./alternatives.js")).alternatives,
  simulate: async () => (await import("./simulate.js")).simulate,
  search: async () => (await import("./search.js")).search,
  script: async () => (await import("./script.js")).script,
  table: async () => (await import("./table.js")).table,
  figure: async () => (await import("./figure.js")).figure,
  report: async () => (await import("./report.js")).report,
};
