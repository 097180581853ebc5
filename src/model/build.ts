// From a system to a problem, and from a solution back to a plan.

import { remember } from "../basics/memo.js";
import { counted, showNumber, sum } from "../basics/numbers.js";
import type { Step } from "../days/timeline.js";
import { faultAt } from "../scenario/scenario.js";
import type { Request, Solution } from "../solver/job.js";
import { ProblemBuilder } from "../solver/problem/builder.js";
import type { Names } from "../solver/problem/explicit.js";
import type { Problem } from "../solver/problem/problem.js";
import { magnitudeOf } from "./accounts/magnitude.js";
import type { ModelChoice } from "./choices.js";
import { switchesOften } from "./components/converter/commitment.js";
import { namesOf } from "./names.js";
import { writeOutage } from "./outages/equations.js";
import { readPlan } from "./plan-reader.js";
import { pricesOf } from "./prices.js";
import { writeBills } from "./rules/bills/describe.js";
import { limitChoice } from "./rules/choice.js";
import { keepConstraint } from "./rules/constraints.js";
import { coverLoads } from "./rules/covers.js";
import type { Sizing } from "./rules/equations.js";
import { Equations } from "./rules/equations.js";
import { writeOperation } from "./rules/operation.js";
import { addUpRenewables } from "./rules/renewable-share/equations.js";
import { NOTHING, sizeAsset } from "./rules/sizing.js";
import { addUpMetrics, addUpThroughput } from "./rules/totals.js";
import { rescheduled, withSchedule } from "./schedule.js";
import { RENEWABLE_SHARE } from "./system/charges.js";
import type { Flow, Owner } from "./system/flows.js";
import { assetKey, isOpen, ownerKey, showOwner } from "./system/flows.js";
import type { Plan, Prices } from "./system/plan.js";
import type { System } from "./system/system.js";
import { futuresOf, inFuture } from "./system/system.js";

export interface Model {
  readonly problem: Problem;
  /** Among several futures, that of one. */
  planOf(values: Float64Array, future?: number): Plan;
  /** The rows after so many only tighten the relaxation. They would take a share of the balances' duals. */
  readonly ownRows: number;
  pricesOf(request: Request, solution: Solution): Prices | undefined;
  /** The problem with the integers of the steps free to be fractions, or else held at these values. */
  withSchedule(values?: Float64Array): Problem;
  /** These values with another plan's schedule, for the units that both have. Nothing, if that changes none. */
  rescheduled(values: Float64Array, other: Plan): Float64Array | undefined;
  /** The flow that a column belongs to. */
  flowOf(column: number): Flow | undefined;
  /** Each column's step; −1 for one that has none. The steps of each future follow those of the one before. */
  stepsOfColumns(): Int32Array;
  names(): Names;
  /** For stores of fixed size that end where they began: the column of that level, and the least that it may be. */
  emptyAtTheEnd(): [number, number][];
  /** The column of each store's level at the end of a step. */
  levelsAfter(step: Step): number[];
}

/** A `choice` settles some counts of units beforehand. What it leaves out gets no equations. */
export function buildModel(system: System, choice: ModelChoice = new Map()): Model {
  const settled = new Map([...choice].map(([asset, units]) => [assetKey(asset), units]));
  const all = equationsFor(system);
  const leftOut = all.map(({ system: own }) => leftOutOf(own, settled));
  refuseTooLarge(system, all, leftOut);
  writeSizes(all, settled);
  for (const [index, equations] of all.entries()) writeRules(equations, leftOut[index]);
  for (const equations of all) addUpMetrics(equations);
  const [first] = all;
  const ownRows = first.problem.rowCount;
  for (const [index, equations] of all.entries()) {
    writeCovers(equations, leftOut[index], settled);
    addUpThroughput(equations);
  }

  const problem = first.problem.finish();
  const uses = (equations: Equations, flow: Flow, column: number) =>
    equations.flows.has(flow) &&
    equations.steps.some((step) => equations.power([flow], step).some(([own]) => own === column));
  const withSpells = all.flatMap((equations) => [equations, ...equations.spells.map((spell) => spell.equations)]);
  return {
    problem,
    ownRows,
    planOf: (values, future = 0) => readPlan(all[future], values),
    pricesOf: (request, solution) =>
      solution.duals?.rows.length === ownRows && !system.futures
        ? pricesOf(first, problem, request, solution)
        : undefined,
    withSchedule: (values) => withSchedule(problem, stepsOfColumns(all, problem), ownRows, values),
    rescheduled: (values, other) => rescheduled(first, values, other),
    flowOf: (column) => withSpells.flatMap((each) => each.system.flows.filter((flow) => uses(each, flow, column)))[0],
    stepsOfColumns: () => stepsOfColumns(all, problem),
    names: () => namesOf(all, problem, stepsOfColumns(all, problem)),
    emptyAtTheEnd: () => emptyAtTheEnd(first),
    levelsAfter: (step) => [...first.levels.values()].map(({ after }) => after(step)[0][0]),
  };
}

/** Counts of units, by `assetKey`. */
type Settled = ReadonlyMap<string, number>;
type LeftOut = (owner: Owner) => boolean;

/** One for each future, all in one problem. */
function equationsFor(system: System): Equations[] {
  const futures = futuresOf(system);
  const totals = [...system.metrics, ...system.measures];
  const objectives = [
    ...totals,
    ...(system.futures ?? []).flatMap((_, index) => totals.map((name) => inFuture(name, index))),
  ];
  const magnitude = Math.max(...futures.map((future) => magnitudeOf(future.system)));
  const problem = new ProblemBuilder(objectives, magnitude, system.ceiling);
  return futures.map(
    ({ system: own, weight }, index) =>
      new Equations(own, { problem, magnitude, future: system.futures && { index, weight } }),
  );
}

function leftOutOf({ converters }: System, settled: Settled): LeftOut {
  const keys = new Set(
    converters.flatMap(({ asset }) => (asset.most === 0 || settled.get(assetKey(asset)) === 0 ? ownerKey(asset) : [])),
  );
  return (owner) => keys.size > 0 && keys.has(ownerKey(owner));
}

/** What there is to choose is chosen once, for all futures. */
function writeSizes(all: readonly Equations[], settled: Settled): void {
  const chargedIfBuilt = new Set(
    all.flatMap(({ system }) =>
      system.standing.flatMap(({ per }) => (per?.measure === "built" ? assetKey(per.asset) : [])),
    ),
  );
  const chosen = new Map<string, Sizing>();
  for (const equations of all) {
    equations.write("sizing", equations.system.assets, showOwner, (_, asset) => {
      const key = assetKey(asset);
      const make = () =>
        settled.get(key) === 0 ? NOTHING : sizeAsset(equations, asset, chargedIfBuilt.has(key), settled.get(key));
      equations.sizings.push(isOpen(asset) ? remember(chosen, key, make) : make());
    });
  }
}

function writeRules(equations: Equations, isLeftOut: LeftOut): void {
  const { system } = equations;
  writeOperation(equations, isLeftOut);

  equations.write("choice", system.choices, ({ name }) => name, limitChoice);
  equations.write("rule", system.constraints, ({ name }) => name, keepConstraint);
  equations.write(
    "outage",
    system.outages,
    ({ name }) => name,
    (_, outage) => writeOutage(equations, outage, isLeftOut),
  );
  equations.write(
    "share",
    system.measures.filter((name) => name === RENEWABLE_SHARE),
    String,
    addUpRenewables,
  );
  writeBills(equations);
}

/** On a few steps, a solver finds these cuts for itself. */
function writeCovers(equations: Equations, isLeftOut: LeftOut, settled: Settled): void {
  const { system } = equations;
  const converters = system.converters.filter(({ asset }) => !isLeftOut(asset));
  const most = new Map(converters.map((each) => [each, settled.get(assetKey(each.asset)) ?? each.asset.most]));
  equations.write(
    "cover",
    switchesOften(system) ? system.nodes : [],
    ({ carrier, site }) => `${carrier} ${site}`.trim(),
    (_, node) => coverLoads(equations, node, converters, (each) => most.get(each) ?? 0),
  );
}

/** The solver has 2 GiB, which holds about this many flows over all steps. */
const MOST_FLOW_STEPS = 3_000_000;

function refuseTooLarge({ scenario }: System, all: readonly Equations[], leftOut: readonly LeftOut[]): void {
  const flows = Math.max(
    ...all.map(({ system }, index) => system.flows.filter((flow) => !leftOut[index](flow)).length),
  );
  const steps = sum(all.map((equations) => equations.steps.length));
  if (flows * steps <= MOST_FLOW_STEPS) return;
  const size = `gives ${counted(steps, "step")} of ${counted(flows, "flow")}, and the limit is ${showNumber(MOST_FLOW_STEPS)} for the two multiplied.`;
  throw faultAt(
    scenario,
    ["time"],
    `${size} Pick typical days with a cluster stage, lengthen the step, or offer fewer years, futures, sites or models.`,
  );
}

function stepsOfColumns(all: readonly Equations[], { lower }: Problem): Int32Array {
  const stepOf = new Int32Array(lower.length).fill(-1);
  let before = 0;
  for (const { blocks, steps } of all) {
    for (const first of blocks) for (const { index } of steps) stepOf[first + index] = before + index;
    before += steps.length;
  }
  return stepOf;
}

function emptyAtTheEnd({ system, levels }: Equations): [number, number][] {
  const wrapping = system.stores.filter(({ level }) => level.start === undefined);
  return wrapping.flatMap(({ asset, level }) =>
    system.timeline.periods.map(({ steps }): [number, number] => {
      const share = Math.max(level.min, level.end?.min ?? 0);
      return [
        levels.get(asset)?.after(steps[steps.length - 1])[0][0] ?? 0,
        share === 0 ? 0 : share * asset.max * asset.most,
      ];
    }),
  );
}
