import type { Step } from "../days/timeline.js";
import { constant, evaluate, type Problem, type Sum } from "../solver/problem.js";
import { converterEquations } from "./components/converter.js";
import { demandEquations } from "./components/demand.js";
import { linkEquations } from "./components/link.js";
import { marketEquations } from "./components/market.js";
import { renewableEquations } from "./components/renewable.js";
import { storeEquations } from "./components/store.js";
import { Equations } from "./equations.js";
import { balance } from "./rules/balance.js";
import { billEquations } from "./rules/bills.js";
import { limitChoice } from "./rules/choice.js";
import { followRoute } from "./rules/routing.js";
import { NOTHING, sizeAsset } from "./rules/sizing.js";
import { addUpMetrics } from "./rules/totals.js";
import { tieOutputToPurchase } from "./rules/useful-output.js";
import { type Asset, type Flow, ownerKey, type Plan, type System } from "./system.js";

export interface Model {
  readonly problem: Problem;
  planOf(values: Float64Array): Plan;
  /** The flow that a column belongs to. */
  flowOf(column: number): Flow | undefined;
}

const NO_FLOW = (): Sum => [];

/** Settles a choice among candidates beforehand: those left out get no equations. */
export interface Shortlist {
  readonly with?: Asset;
  readonly without: readonly Asset[];
}

export function buildModel(system: System, shortlist: Shortlist = { without: [] }): Model {
  const equations = new Equations(system);
  for (const asset of system.assets)
    equations.sizings.push(shortlist.without.includes(asset) ? NOTHING : sizeAsset(equations, asset));
  if (shortlist.with) equations.problem.equal(equations.sizings[shortlist.with.id].units, constant(1));
  for (const demand of system.demands) demandEquations(equations, demand);
  for (const market of system.markets) marketEquations(equations, market);
  const converters = system.converters.filter(({ asset }) => !shortlist.without.includes(asset));
  const leftOut = new Set(shortlist.without.map(ownerKey));
  for (const flow of system.flows) if (leftOut.has(ownerKey(flow))) equations.flows.set(flow, NO_FLOW);
  for (const converter of converters) converterEquations(equations, converter);
  for (const renewable of system.renewables) renewableEquations(equations, renewable);
  for (const store of system.stores) storeEquations(equations, store);
  for (const link of system.links) linkEquations(equations, link);
  for (const node of system.nodes) balance(equations, node);
  for (const route of system.routes) followRoute(equations, route);
  for (const { asset } of converters)
    if (asset.fewest === 0) tieOutputToPurchase(equations, [asset], equations.sizings[asset.id].units);
  for (const choice of system.choices) limitChoice(equations, choice);
  for (const bill of system.bills) billEquations(equations, bill);
  addUpMetrics(equations);

  const uses = (flow: Flow, column: number) =>
    equations.steps.some((step) => equations.power([flow], step).some(([own]) => own === column));
  return {
    problem: equations.problem.finish(),
    planOf: (values) => readPlan(equations, values),
    flowOf: (column) => system.flows.find((flow) => uses(flow, column)),
  };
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
    const size = evaluate(equations.size(asset), values);
    return { size, units: size > 0 || asset.counted ? evaluate(equations.sizings[asset.id].units, values) : 0 };
  });
  const idle = read(() => []);
  const flows = system.flows.map((flow) =>
    equations.flows.get(flow) !== NO_FLOW ? read((step) => equations.power([flow], step)) : idle,
  );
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
    running: new Map([...equations.commitments].map(([asset, { running }]) => [asset, read(running)])),
  };
}
