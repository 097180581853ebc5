import { counted, showNumber } from "../basics/numbers.js";
import type { Step } from "../days/timeline.js";
import { faultAt } from "../scenario/scenario.js";
import type { Names } from "../solver/problem/explicit.js";
import { constant, evaluate, type Problem, type Sum } from "../solver/problem/problem.js";
import { converterEquations } from "./components/converter/converter.js";
import { demandEquations } from "./components/demand/demand.js";
import { linkEquations } from "./components/link/link.js";
import { marketEquations } from "./components/market/market.js";
import { renewableEquations } from "./components/renewable/renewable.js";
import { storeEquations } from "./components/store/store.js";
import { namesOf } from "./names.js";
import { balance } from "./rules/balance.js";
import { billEquations } from "./rules/bills.js";
import { limitChoice } from "./rules/choice.js";
import { Equations } from "./rules/equations.js";
import { followRoute } from "./rules/routing.js";
import { NOTHING, sizeAsset } from "./rules/sizing.js";
import { addUpMetrics, addUpThroughput } from "./rules/totals.js";
import { tieOutputToPurchase } from "./rules/useful-output.js";
import { type Asset, type Flow, ownerKey, type Plan, type System, showOwner } from "./system/system.js";

export interface Model {
  readonly problem: Problem;
  planOf(values: Float64Array): Plan;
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

const NO_FLOW = (): Sum => [];

/** Settles a choice among candidates beforehand: those left out get no equations. */
export interface Shortlist {
  readonly with?: Asset;
  readonly without: readonly Asset[];
}

export function buildModel(system: System, shortlist: Shortlist = { without: [] }): Model {
  const equations = new Equations(system);
  const converters = system.converters.filter(({ asset }) => asset.most > 0 && !shortlist.without.includes(asset));
  const leftOut = new Set(
    system.converters.filter((each) => !converters.includes(each)).map(({ asset }) => ownerKey(asset)),
  );
  const idle = system.flows.filter((flow) => leftOut.has(ownerKey(flow)));
  refuseTooLarge(system, system.flows.length - idle.length);
  for (const flow of idle) equations.flows.set(flow, NO_FLOW);

  const ofAsset = ({ asset }: { asset: Asset }) => showOwner(asset);
  equations.write("sizing", system.assets, showOwner, (_, asset) =>
    equations.sizings.push(shortlist.without.includes(asset) ? NOTHING : sizeAsset(equations, asset)),
  );
  if (shortlist.with) equations.problem.equal(equations.sizings[shortlist.with.id].units, constant(1));
  equations.write("demand", system.demands, ({ flow }) => showOwner(flow), demandEquations);
  equations.write("market", system.markets, ({ buy, sell }) => (buy ?? sell)?.flow.component ?? "", marketEquations);
  equations.write("converter", converters, ofAsset, converterEquations);
  equations.write("renewable", system.renewables, ofAsset, renewableEquations);
  equations.write("store", system.stores, ofAsset, storeEquations);
  equations.write("link", system.links, ofAsset, linkEquations);
  equations.write("balance", system.nodes, ({ carrier, site }) => `${carrier} ${site}`.trim(), balance);
  equations.write("route", system.routes, ({ name }) => name, followRoute);
  equations.write(
    "purchase",
    converters.filter(({ asset }) => asset.fewest === 0),
    ofAsset,
    (_, { asset }) => tieOutputToPurchase(equations, [asset], equations.sizings[asset.id].units),
  );
  equations.write("choice", system.choices, ({ name }) => name, limitChoice);
  equations.write("bill", system.bills, ({ flow, part, month }) => `${flow.component} ${part} ${month}`, billEquations);
  addUpMetrics(equations);
  addUpThroughput(equations);

  const problem = equations.problem.finish();
  const uses = (flow: Flow, column: number) =>
    equations.steps.some((step) => equations.power([flow], step).some(([own]) => own === column));
  return {
    problem,
    planOf: (values) => readPlan(equations, values),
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

function readPlan(equations: Equations, values: Float64Array): Plan {
  const { system, steps } = equations;
  const read = (at: (step: Step) => Sum) => {
    const series = new Float64Array(steps.length);
    for (const step of steps) series[step.index] = evaluate(at(step), values);
    return series;
  };
  const sizes = system.assets.map((asset) => {
    if (asset.unlimited) return { size: Infinity, units: 1 };
    const size =
      evaluate(equations.size(asset), values) * Math.sign(evaluate(equations.sizings[asset.id].built, values));
    return { size, units: size > 0 || asset.counted ? evaluate(equations.sizings[asset.id].units, values) : 0 };
  });
  const idle = read(() => []);
  const flows = system.flows.map((flow) => {
    const power = equations.flows.get(flow) ?? NO_FLOW;
    return power === NO_FLOW ? idle : read(power);
  });
  for (const [one, other] of equations.netted) {
    const both = flows[one.id].map((power, step) => Math.min(power, flows[other.id][step]));
    for (const { id } of [one, other]) flows[id] = flows[id].map((power, step) => power - both[step]);
  }
  return {
    sizes,
    flows,
    levels: new Map(
      [...equations.levels].map(([asset, { before, after, mornings }]) => [
        asset,
        {
          before: read(before),
          after: read(after),
          mornings: mornings?.map((days) => days.map((level) => evaluate(level, values))),
        },
      ]),
    ),
    // A unit of no size is not there, whatever the solver left its switch at.
    running: new Map(
      [...equations.commitments].map(([asset, { running }]) => [
        asset,
        sizes[asset.id].size > 0 ? read(running) : idle,
      ]),
    ),
  };
}
