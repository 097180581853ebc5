// Holds Cogent's answer for a random system against a plain solver, and against itself where nothing should matter.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { parse } from "csv-parse/sync";
import { exportProblem } from "../../dist/cli/export-problem.js";
import { runOn } from "../../dist/pipeline/run.js";
import { STAGES } from "../../dist/stages/index.js";
import work from "../../dist/study/thread.js";
import { randomSystem } from "./random-system.js";

// It runs the build, so that bench/ can use it too.
const here = { prepare() {}, run: work, async close() {} };
const highs = await createRequire(import.meta.url)("highs")();

async function answerOf(folder, { scenario, typical, objective, limits }, more = {}, options = {}) {
  const home = mkdtempSync(join(folder, "run-"));
  const stages = {
    data: { do: "load" },
    ...(typical ? { days: { do: "cluster", from: "data", days: 1, peaks: false } } : {}),
    model: { do: "build", from: typical ? "days" : "data" },
    best: { do: "optimise", from: "model", objective, limits, gap: 0, dispatch: false },
    ...more,
  };
  const pipeline = join(home, "pipeline.yaml");
  writeFileSync(join(home, "scenario.yaml"), JSON.stringify(scenario));
  writeFileSync(pipeline, JSON.stringify({ format: 1, scenario: "scenario.yaml", stages }));

  const result = await runOn(here, STAGES, pipeline, {
    out: join(home, "out"),
    cache: join(folder, "cache"),
    jobs: 1,
    ...options,
  });
  const failed = result.stages.find(({ error }) => error && error.exitCode !== 3);
  if (failed) throw new Error(`${failed.name} failed: ${failed.error.stack}`);

  const table = (name) => parse(readFileSync(join(home, "out", `${name}.csv`)), { columns: true, cast: true });
  const of = (stage) => {
    if (result.stages.find(({ name }) => name === stage).files.length === 0) return { status: "none" };
    const metrics = Object.fromEntries(table(`${stage}/metrics`).map(({ metric, value }) => [metric, value]));
    return { ...metrics, value: metrics[objective], status: table(`${stage}/points`)[0].status };
  };
  return { ...of("best"), of, table, pipeline };
}

async function monolithic(pipeline) {
  const { text } = await exportProblem(pipeline, "best", { format: "mps" });
  const model = highs.createModel({ format: "mps", data: text });
  model.options.set({ output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-8 });
  const solved = model.run().modelStatus === highs.constants.modelStatus.optimal;
  const answer = solved ? { status: "optimal", value: model.getObjectiveValue() } : { status: "none" };
  model.dispose();
  return answer;
}

const close = (a, b, scale = b) => Math.abs(a - b) <= 2e-6 * Math.abs(scale) + 1e-6;

/** What disagrees for the system of this seed. With a `solver`, that installed one is asked too. */
export async function disagreementsFor(seed, solver) {
  const folder = mkdtempSync(join(tmpdir(), "cogent-random-"));
  const found = [];
  try {
    await compareAll(folder, seed, solver, (what, detail) => found.push(`seed ${seed}, ${what}: ${detail}`));
  } catch (error) {
    found.push(`seed ${seed}: ${error.message}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  return found;
}

async function compareAll(folder, seed, solver, report) {
  const system = randomSystem(seed);
  const {
    scenario,
    typical,
    objective,
    change: [path, amount],
  } = system;
  const same = (what, answer, expected, unit = 1) => {
    const agrees =
      answer.status === expected.status && (answer.status === "none" || close(answer.value / unit, expected.value));
    if (!agrees) report(what, `${answer.status} ${answer.value / unit}, not ${expected.status} ${expected.value}`);
  };
  const own = await answerOf(folder, system, {
    sweep: { do: "sensitivity", from: "best", vary: { [path]: { values: [amount] } } },
    kept: { do: "sensitivity", from: "best", design: "kept", vary: { "markets.grid.buy.max": { times: [1] } } },
    ...(typical ? {} : { check: { do: "verify", from: "best" } }),
  });
  // Cost follows each year's own yield, whereas the problem holds a level one. So the two are compared without degradation.
  const steady = structuredClone(system);
  if (objective === "cost" && !scenario.finance.years) delete steady.scenario.renewables.pv?.degradation;
  const asSolved = isDeepStrictEqual(steady, structuredClone(system)) ? own : await answerOf(folder, steady);
  same("a plain solver", asSolved, await monolithic(asSolved.pipeline));
  if (solver) same(solver, await answerOf(folder, system, {}, { solver }), own);

  const units = {
    money: 10 ** [4, -3, 7][seed % 3],
    power: 10 ** [0, 4, -3, 2][seed % 4],
    carbon: 10 ** [-9, 3][seed % 2],
  };
  const unit = units.power * (objective === "cost" ? units.money : units.carbon);
  same("other units", await answerOf(folder, randomSystem(seed, units)), own, unit);
  const reversed = (name) => `c${[...name].map((letter) => 999 - letter.charCodeAt(0)).join("")}`;
  same("another order", await answerOf(folder, randomSystem(seed, { name: reversed })), own);
  if (own.status === "none") return;

  same("the design, kept", own.of("kept"), own);
  if (!typical) same("the design, verified", own.of("check"), own);
  const key = typeof scenario.markets.main.buy.price === "object" && path.endsWith("price") ? `${path}.value` : path;
  same("a sweep against --set", own.of("sweep"), await answerOf(folder, system, {}, { set: [`${key}=${amount}`] }));

  // More room can only help, and a size that stays within some room does as well with any more.
  const [roomy, vast] = [8, 10 ** [4, 7][seed % 2]];
  const [near, far] = await Promise.all([roomy, vast].map((room) => answerOf(folder, randomSystem(seed, { room }))));
  const sizes = far.status === "none" ? [] : far.table("best/sizes").filter(({ size }) => size > 30 * roomy);
  if (far.status !== "optimal" || (far.value > near.value && !close(far.value, near.value)) || sizes.length === 0)
    same("a max that does not bind", far, near);

  const { discount_rate: rate, years, project_life: life } = scenario.finance;
  if (life && !years && typeof own.npv === "number" && own.cost_saving_ratio < 0.99 && own.cost > 0) {
    // The ratio is a share of the baseline's cost, whose sign it does not tell.
    const baselines = [1, -1].map((sign) => sign * Math.abs(own.cost / (1 - sign * own.cost_saving_ratio)));
    const factor = rate === 0 ? life : (1 - (1 + rate) ** -life) / rate;
    const npvs = baselines.slice(0, own.cost_saving_ratio < -1 ? 2 : 1).map((cost) => (cost - own.cost) * factor);
    if (!npvs.some((npv) => close(own.npv, npv, own.cost * factor))) report("the NPV", `${own.npv}, not ${npvs[0]}`);
  }
}
