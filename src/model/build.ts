// From a system to a problem, and from a solution back to a plan.

import { counted, showNumber } from "../basics/numbers.js";
import type { Step } from "../days/timeline.js";
import { faultAt } from "../scenario/scenario.js";
import type { Request, Solution } from "../solver/job.js";
import type { Names } from "../solver/problem/explicit.js";
import type { Problem } from "../solver/problem/problem.js";
import type { ModelChoice } from "./choices.js";
import { partsOf } from "./components/component.js";
import { switchesOften } from "./components/converter/commitment.js";
import { COMPONENTS } from "./components/index.js";
import { namesOf } from "./names.js";
import { NO_FLOW, readPlan } from "./plan-reader.js";
import { pricesOf } from "./prices.js";
import { balance } from "./rules/balance.js";
import { writeBills } from "./rules/bills/describe.js";
import { limitChoice } from "./rules/choice.js";
import { coverLoads } from "./rules/covers.js";
import { Equations } from "./rules/equations.js";
import { followRoute } from "./rules/routing.js";
import { NOTHING, sizeAsset } from "./rules/sizing.js";
import { addUpMetrics, addUpThroughput } from "./rules/totals.js";
import { tieOutputToPurchase } from "./rules/useful-output.js";
import { type Flow, ownerKey, showOwner } from "./system/flows.js";
import type { Plan, Prices } from "./system/plan.js";
import type { System } from "./system/system.js";

export interface Model {
  readonly problem: Problem;
  planOf(values: Float64Array): Plan;
  /** The rows after so many only tighten the relaxation. They would take a share of the balances' duals. */
  readonly ownRows: number;
  pricesOf(request: Request, solution: Solution): Prices | undefined;
  /** The flow that a column belongs to. */
  flowOf(column: number): Flow | undefined;
  /** Each column's step; −1 for one that has none. */
  stepsOfColumns(): Int32Array;
  names(): Names;
  /** For stores of fixed size that end where they began: the column of that level, and the least that it may be. */
  emptyAtTheEnd(): [number, number][];
  /** The column of each store's level at the end of a step. */
  levelsAfter(step: Step): number[];
}

/** A `choice` settles some counts of units beforehand. What it leaves out gets no equations. */
export function buildModel(system: System, choice: ModelChoice = new Map()): Model {
  const equations = new Equations(system);
  const converters = system.converters.filter(({ asset }) => asset.most > 0 && choice.get(asset) !== 0);
  const leftOut = new Set(
    system.converters.filter((each) => !converters.includes(each)).map(({ asset }) => ownerKey(asset)),
  );
  const idle = system.flows.filter((flow) => leftOut.has(ownerKey(flow)));
  refuseTooLarge(system, system.flows.length - idle.length);
  for (const flow of idle) equations.flows.set(flow, NO_FLOW);

  equations.write("sizing", system.assets, showOwner, (_, asset) =>
    equations.sizings.push(choice.get(asset) === 0 ? NOTHING : sizeAsset(equations, asset, choice.get(asset))),
  );

  for (const component of COMPONENTS) {
    for (const part of partsOf({ ...system, converters }, component)) {
      equations.beginRows(component.rowsOf?.(part) ?? []);
      component.equations?.(equations, part);
    }
  }
  equations.write("balance", system.nodes, ({ carrier, site }) => `${carrier} ${site}`.trim(), balance);
  equations.write("route", system.routes, ({ name }) => name, followRoute);
  equations.write(
    "purchase",
    converters.filter(({ asset }) => asset.fewest === 0),
    ({ asset }) => showOwner(asset),
    (_, { asset }) => tieOutputToPurchase(equations, [asset], equations.sizings[asset.id].units),
  );
  equations.write("choice", system.choices, ({ name }) => name, limitChoice);
  writeBills(equations);
  // On a few steps, a solver finds these cuts for itself.
  const ownRows = equations.problem.rowCount;
  equations.write(
    "cover",
    switchesOften(system) ? system.nodes : [],
    ({ carrier, site }) => `${carrier} ${site}`.trim(),
    (_, node) => coverLoads(equations, node, converters, ({ asset }) => choice.get(asset) ?? asset.most),
  );
  addUpMetrics(equations);
  addUpThroughput(equations);

  const problem = equations.problem.finish();
  const uses = (flow: Flow, column: number) =>
    equations.steps.some((step) => equations.power([flow], step).some(([own]) => own === column));
  return {
    problem,
    ownRows,
    planOf: (values) => readPlan(equations, values),
    pricesOf: (request, solution) =>
      solution.duals?.rows.length === ownRows ? pricesOf(equations, problem, request, solution) : undefined,
    flowOf: (column) => system.flows.find((flow) => uses(flow, column)),
    stepsOfColumns: () => stepsOfColumns(equations, problem),
    names: () => namesOf(equations, problem, stepsOfColumns(equations, problem)),
    emptyAtTheEnd: () => emptyAtTheEnd(equations),
    levelsAfter: (step) => [...equations.levels.values()].map(({ after }) => after(step)[0][0]),
  };
}

/** The solver has 2 GiB, which holds about this many flows over all steps. */
const MOST_FLOW_STEPS = 3_000_000;

function refuseTooLarge({ timeline, scenario }: System, flows: number): void {
  if (flows * timeline.steps.length <= MOST_FLOW_STEPS) return;
  const size = `gives ${counted(timeline.steps.length, "step")} of ${counted(flows, "flow")}, and the limit is ${showNumber(MOST_FLOW_STEPS)} for the two multiplied.`;
  throw faultAt(
    scenario,
    ["time"],
    `${size} Pick typical days with a cluster stage, lengthen the step, or offer fewer years, sites or models.`,
  );
}

function stepsOfColumns({ blocks, steps }: Equations, { lower }: Problem): Int32Array {
  const stepOf = new Int32Array(lower.length).fill(-1);
  for (const first of blocks) for (const { index } of steps) stepOf[first + index] = index;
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
