// marginal price = Σ over every row that a demand stands in, its dual × the demand's term in it / (w × Δt × d)

import { mean, sum } from "../../basics/numbers.js";
import type { Step } from "../../days/timeline.js";
import type { Request, Solution } from "../../solver/job.js";
import { objectiveOf } from "../../solver/job.js";
import { reducedCostsOf } from "../../solver/problem/linear.js";
import { costsOf, type Problem, rowCount } from "../../solver/problem/problem.js";
import type { Equations } from "../formulate/equations.js";
import { LOSS_OF_SUPPLY, RENEWABLE_SHARE } from "../system/charges.js";
import type { Prices } from "../system/plan.js";
import { demandedIn, discountFactor } from "../system/weighting.js";
import type { Duals } from "./load-duals.js";
import { addOutagePrices, loadPrices } from "./load-duals.js";

/** Enough for a price to pass from a fuel through two conversions. */
const PASSES = 3;

/** Nothing without duals, or where a weighted sum was minimised, whose prices would be in no unit. */
export function pricesOf(
  equations: Equations,
  problem: Problem,
  request: Request,
  { duals, values, totals = {} }: Solution,
): Prices | undefined {
  const [weights] = request.minimise;
  const minimised = Object.keys(objectiveOf(request));
  if (!duals || !values || minimised.length !== 1) return undefined;
  const [metric] = minimised;
  const { system, steps, balances } = equations;
  const periodWeights = equations.shared.weights;

  const lazy = new Set(equations.loads.size > 0 ? problem.lazyRows.columns : []);
  const inLazyRows = [...equations.loads].flatMap(([flow, taken]) =>
    steps.some((step) => lazy.has(taken.column(step))) ? flow : [],
  );
  const unpriced = system.nodes.filter(({ use }) => inLazyRows.some((flow) => use.includes(flow)));
  const nodes = () => {
    const costs = costsOf(problem, weights);
    for (const [index, { on }] of request.limits.entries()) {
      const limited = costsOf(problem, on);
      for (let column = 0; column < costs.length; column++) costs[column] -= duals.limits[index] * limited[column];
    }
    const rows = [equations, ...equations.events.map((event) => event.equations)].flatMap((each) =>
      [...each.balances.values()].flatMap((first) => each.steps.map(({ index }) => first + index)),
    );
    const reduced = reducedCostsOf({ ...problem, costs }, duals.rows);
    const own: Duals = {
      // The duals of the lazy rows are not at hand, so the room to raise any other is not known.
      rows: rowCount(problem.lazyRows) > 0 ? duals.rows : raised(problem, reduced.slice(), values, duals.rows, rows),
      costBeside: (column, row, coefficient) => reduced[column] + coefficient * duals.rows[row],
    };
    const byDemand = loadPrices(equations, own);
    addOutagePrices(equations, own, byDemand);
    // A share of all demand falls as the demand grows.
    const weightOf = (share: string) =>
      (weights[share] ?? 0) - sum(request.limits.map(({ on }, index) => duals.limits[index] * (on[share] ?? 0)));
    const diluted = sum(
      [LOSS_OF_SUPPLY, RENEWABLE_SHARE].map(
        (share) =>
          (weightOf(share) * (totals[share] ?? 0) * (periodWeights?.[share] ?? 1)) /
          (demandedIn(system.timeline, system.demands, share) || 1),
      ),
    );
    return [...balances]
      .filter(([node]) => !unpriced.includes(node))
      .map(([node, first]) => {
        const here = system.demands.flatMap((demand, index) =>
          node.use.includes(demand.flow) ? { load: demand.load, price: byDemand[index] } : [],
        );
        const priceIn = ({ index, weight, hours }: Step) =>
          here.length === 0
            ? own.rows[first + index]
            : meanByLoad(here, index) - (here.some(({ load }) => load[index] >= 0) ? diluted * weight * hours : 0);
        const countOf = ({ weight, hours, year }: Step) =>
          weights[metric] * weight * hours * discountFactor(system, metric, year) * (periodWeights?.[metric] ?? 1);
        return { node, perKwh: Float64Array.from(steps, (step) => priceIn(step) / countOf(step)) };
      });
  };
  const limits = request.limits.map(({ on }, index) => {
    const name = Object.keys(on).join(" + ");
    const reward = name === metric ? 0 : (weights[name] ?? 0);
    return {
      name,
      perUnit: duals.limits[index] < -1e-9 * reward ? (reward - duals.limits[index]) / weights[metric] : 0,
    };
  });
  return { metric, nodes, limits, unpriced };
}

/** One more kWh at a node is shared among its demands by their loads. */
function meanByLoad(demands: readonly { load: Float64Array; price: Float64Array }[], step: number): number {
  if (demands.length === 1) return demands[0].price[step];
  const drawing = demands.filter(({ load }) => load[step] > 0);
  if (drawing.length === 0) return mean(demands.map(({ price }) => price[step]));
  return sum(drawing.map(({ load, price }) => load[step] * price[step])) / sum(drawing.map(({ load }) => load[step]));
}

/**
 * Where nothing flows, any dual is optimal up to that of the cheapest supply, and only that one is the cost of one
 * more kWh. So each of these rows' duals is raised for as long as it stays optimal: to Infinity, if nothing can supply it.
 */
function raised(
  problem: Problem,
  reduced: Float64Array,
  values: Float64Array,
  found: Float64Array,
  rows: readonly number[],
): Float64Array {
  const { lower, upper, magnitude } = problem;
  const { starts, columns, values: entries } = problem.rows;
  const duals = found.slice();

  for (let pass = 0; pass < PASSES; pass++) {
    for (const row of rows) {
      let room = Infinity;
      for (let entry = starts[row]; entry < starts[row + 1] && room > 0; entry++) {
        const column = columns[entry];
        const canGive =
          (entries[entry] > 0 ? upper[column] - values[column] : values[column] - lower[column]) > 1e-9 * magnitude;
        if (canGive) room = Math.min(room, reduced[column] / entries[entry]);
      }
      if (!(room > 0) || (room === Infinity && pass < PASSES - 1)) continue;
      duals[row] += room;
      for (let entry = starts[row]; entry < starts[row + 1] && room < Infinity; entry++)
        reduced[columns[entry]] -= entries[entry] * room;
    }
  }
  return duals;
}
