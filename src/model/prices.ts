// marginal price = the dual of a balance / (w × Δt × d)

import type { Step } from "../days/timeline.js";
import type { Request, Solution } from "../solver/job.js";
import { reducedCostsOf } from "../solver/problem/linear.js";
import { costsOf, type Problem, rowCount } from "../solver/problem/problem.js";
import { discountFactor } from "./accounts/accounts.js";
import type { Equations } from "./rules/equations.js";
import type { Prices } from "./system/plan.js";

/** Enough for a price to pass from a fuel through two conversions. */
const PASSES = 3;

/** Nothing without duals, or where a weighted sum was minimised, whose prices would be in no unit. */
export function pricesOf(
  equations: Equations,
  problem: Problem,
  request: Request,
  { duals, values }: Solution,
): Prices | undefined {
  const [weights] = request.minimise;
  const isLimited = (metric: string) => request.limits.some(({ on }) => Object.keys(on).join() === metric);
  // A front rewards the slack in its limits, which is no part of a price.
  const minimised = Object.keys(weights).filter((metric, _, all) => all.length === 1 || !isLimited(metric));
  if (!duals || !values || minimised.length !== 1) return undefined;
  const [metric] = minimised;
  const { system, steps, balances } = equations;

  const nodes = () => {
    const costs = costsOf(problem, weights);
    for (const [index, { on }] of request.limits.entries()) {
      const limited = costsOf(problem, on);
      for (let column = 0; column < costs.length; column++) costs[column] -= duals.limits[index] * limited[column];
    }
    const rows = [...balances.values()].flatMap((first) => steps.map(({ index }) => first + index));
    // The duals of the lazy rows are not at hand, so the room to raise any other is not known.
    const own = rowCount(problem.lazyRows) > 0 ? duals.rows : raised(problem, costs, values, duals.rows, rows);
    const countOf = ({ weight, hours, year }: Step) =>
      weights[metric] * weight * hours * discountFactor(system, metric, year);
    return [...balances].map(([node, first]) => ({
      node,
      perKwh: Float64Array.from(steps, (step) => own[first + step.index] / countOf(step)),
    }));
  };
  const limits = request.limits.map(({ on }, index) => {
    const name = Object.keys(on).join(" + ");
    const reward = name === metric ? 0 : (weights[name] ?? 0);
    return {
      name,
      perUnit: duals.limits[index] < -1e-9 * reward ? (reward - duals.limits[index]) / weights[metric] : 0,
    };
  });
  return { metric, nodes, limits };
}

/**
 * Where nothing flows, any dual is optimal up to that of the cheapest supply, and only that one is the cost of one
 * more kWh. So each of these rows' duals is raised for as long as it stays optimal: to Infinity, if nothing can supply it.
 */
function raised(
  problem: Problem,
  costs: Float64Array,
  values: Float64Array,
  found: Float64Array,
  rows: readonly number[],
): Float64Array {
  const { lower, upper, magnitude } = problem;
  const { starts, columns, values: entries } = problem.rows;
  const duals = found.slice();
  const reduced = reducedCostsOf({ ...problem, costs }, duals);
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
