// Runs a random study as a user would, and reads its tables. It runs the build, so that bench/ can use it too.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runOn } from "../../../dist/pipeline/run.js";
import { STAGES } from "../../../dist/stages/index.js";
import work from "../../../dist/study/thread.js";

const here = { prepare() {}, run: work, async close() {} };
const NO_SOLUTION = 3;

/** The study's files by name. Its stage `best` is followed by any further `stages`. */
export function filesOf({ scenario, files, days, objective, limits, variants, across, stages }) {
  const pipeline = {
    format: 1,
    scenario: "scenario.yaml",
    variants,
    stages: {
      data: { do: "load" },
      ...(days && { days: { do: "cluster", from: "data", method: "ward", days, peaks: false } }),
      model: { do: "build", from: days ? "days" : "data" },
      best: { do: "optimise", from: "model", objective, limits, across, gap: 0, time_limit: "20s" },
      ...stages,
    },
  };
  return { ...files, "scenario.yaml": scenario, "pipeline.yaml": pipeline };
}

/** For `JSON.parse`: turns the order of all keys round. */
export const backwards = (_, value) =>
  value?.constructor === Object ? Object.fromEntries(Object.entries(value).reverse()) : value;

/** A list of rows is a CSV file, and any other object JSON, which is also YAML. */
export function writeAll(folder, files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files))
    writeFileSync(
      join(folder, name),
      Array.isArray(content) ? content.map((row) => `${row.join()}\n`).join("") : JSON.stringify(content),
    );
}

/** A proof was cut short, so the system shows nothing either way. */
export class TooSlow extends Error {}

/** Any failure but the lack of a solution is thrown. */
export async function runIn(folder, cache) {
  const out = join(folder, "out");
  const result = await runOn(here, STAGES, join(folder, "pipeline.yaml"), { out, cache, jobs: 1 });
  const failed = result.stages.find(({ error }) => error && error.exitCode !== NO_SOLUTION);
  if (failed) throw new Error(`${failed.name} failed: ${failed.error.message}`, { cause: failed.error });
  const solving = result.stages.filter(({ files }) => files.some((file) => file.endsWith("points.csv")));
  if (solving.some(({ name }) => result.table(name, "points").array("status").includes("time_limit")))
    throw new TooSlow();
  return result;
}

/** One relation on one system: its runs, each in a folder of its own, and what disagrees. */
export class Trial {
  disagreements = [];
  runs = 0;
  hasEstimate = false;

  constructor(seed, folder) {
    Object.assign(this, { seed, folder });
  }

  async run(study) {
    const folder = join(this.folder, `run-${++this.runs}`);
    writeAll(folder, filesOf(study));
    const result = await runIn(folder, join(this.folder, "cache"));
    const rows = (table, where = {}, stage = "best") => {
      if (result.stages.find(({ name }) => name === stage).files.length === 0) return [];
      const isWanted = (row) => Object.entries(where).every(([key, value]) => row[key] === value);
      return result.table(stage, table).objects().filter(isWanted);
    };
    this.hasEstimate ||= rows("notes").some(({ note }) => note.includes("under degradation is an estimate"));
    const metrics = (where) => Object.fromEntries(rows("metrics", where).map(({ metric, value }) => [metric, value]));
    const isSolved = (where) => rows("points", where).some(({ status }) => status === "optimal");
    return { out: result.out, rows, metrics, isSolved };
  }

  /**
   * Two schedules that cost the solver the same can differ in an impact that has no price, and in what the notes call an
   * estimate. So where a check disagrees, it is made again with a price, and without the degradation behind an estimate.
   */
  async withoutTies({ scenario }, check) {
    const exercised = await check();
    const onlyInImpact = this.disagreements.every((text) => text.includes(": co2 is"));
    if (this.disagreements.length === 0 || !(onlyInImpact || this.hasEstimate)) return exercised;
    if (onlyInImpact) scenario.impacts.co2.price ??= 0.001;
    else delete scenario.renewables.pv.degradation;
    this.disagreements = [];
    return check();
  }

  report(text) {
    this.disagreements.push(text);
  }

  /** A figure that does not exist agrees only with another such. */
  same(what, value, expected, within) {
    const areNumbers = typeof value === "number" && typeof expected === "number";
    if (areNumbers ? !(Math.abs(value - expected) <= within) : (value ?? null) !== (expected ?? null))
      this.report(`${what} is ${value}, not ${expected}`);
  }

  /** The NPV is a difference of life-cycle costs, so it is only as sharp as those. */
  sameMetrics(what, names, found, expected, share = ROUNDING) {
    for (const name of names) {
      const scale = name.includes("co2") ? expected.co2 : name.endsWith("regret") ? expected.cost : moneyIn(expected);
      this.same(`${what}: ${name}`, found[name], expected[name], share * (Math.abs(scale) + 1000));
    }
  }
}

/** The share by which two proven optima of one problem may differ. */
export const ROUNDING = 2e-6;

export const moneyIn = ({ cost, life_cycle_cost, capital, npv }) =>
  Math.max(...[cost, life_cycle_cost, capital, npv].map((amount) => Math.abs(amount ?? 0)));

export const sumOf = (rows, amountOf) => rows.reduce((total, row) => total + amountOf(row), 0);
