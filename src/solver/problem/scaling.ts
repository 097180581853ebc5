// Solvers have fixed tolerances, so they see every problem at one size. Factors are powers of two, which lose nothing.
import { ONE, type Problem, type Rows, rowCount } from "./problem.js";

/** A solver sees a typical amount as a number from this to twice this. */
export const SOLVER_MAGNITUDE = 64;

/** The amount that a solver sees as 1. */
export const unitOf = ({ magnitude }: Problem): number => 2 ** Math.floor(Math.log2(magnitude / SOLVER_MAGNITUDE));

/** The same problem with its amounts in the solver's unit. Its objectives keep their values. */
export function inSolverUnit(problem: Problem): Problem {
  const [unit, { counts }] = [unitOf(problem), problem];
  if (unit === 1) return problem;
  const costs = (own: Float64Array) => timesUnit(own, counts, unit);
  return {
    ...problem,
    lower: timesUnit(problem.lower, counts, 1 / unit),
    upper: timesUnit(problem.upper, counts, 1 / unit),
    rows: rowsInUnit(problem.rows, counts, unit),
    lazyRows: rowsInUnit(problem.lazyRows, counts, unit),
    objectives: Object.fromEntries(Object.entries(problem.objectives).map(([name, own]) => [name, costs(own)])),
    throughput: costs(problem.throughput),
    magnitude: problem.magnitude / unit,
    likelyMax: problem.likelyMax.map(([column, value]) => [column, counts[column] ? value : value / unit]),
  };
}

/** A copy of numbers by column, with those of amounts multiplied. */
export function timesUnit(numbers: Float64Array, counts: Uint8Array, unit: number): Float64Array {
  const result = new Float64Array(counts.length);
  for (let column = 0; column < counts.length; column++)
    result[column] = counts[column] ? numbers[column] : numbers[column] * unit;
  return result;
}

/** A row that holds an amount is divided by the unit. One of counts alone may be in any unit, so its least entry sets it. */
function divisorOf({ starts, columns, values }: Rows, row: number, counts: Uint8Array, unit: number): number {
  let least = Infinity;
  for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
    if (counts[columns[entry]] === 0) return unit;
    least = Math.min(least, Math.abs(values[entry]));
  }
  return least < Infinity ? 2 ** Math.round(Math.log2(least)) : unit;
}

/** The duals of a problem's own rows, from those that a solver found in its unit. */
export function dualsInOwnUnit(problem: Problem, duals: Float64Array): Float64Array {
  const [own, unit] = [duals.slice(0, rowCount(problem.rows)), unitOf(problem)];
  for (let row = 0; row < own.length && unit !== 1; row++)
    own[row] /= divisorOf(problem.rows, row, problem.counts, unit);
  return own;
}

function rowsInUnit(rows: Rows, counts: Uint8Array, unit: number): Rows {
  const { starts, columns } = rows;
  const [values, lower, upper] = [rows.values, rows.lower, rows.upper].map((own) => own.slice());
  for (let row = 0; row < rowCount(rows); row++) {
    const divisor = divisorOf(rows, row, counts, unit);
    for (let entry = starts[row]; entry < starts[row + 1]; entry++)
      if (counts[columns[entry]]) values[entry] /= divisor;
    lower[row] /= divisor;
    upper[row] /= divisor;
  }
  return { starts, columns, values, lower, upper };
}

/** The factor that brings the geometric mean of these costs near to 1. */
export function scaleOf(costs: Float64Array): number {
  let [logs, count] = [0, 0];
  for (let column = ONE + 1; column < costs.length; column++) {
    if (costs[column] === 0) continue;
    logs += Math.log2(Math.abs(costs[column]));
    count += 1;
  }
  return 2 ** Math.round(count > 0 ? -logs / count : -Math.log2(Math.abs(costs[ONE]) || 1));
}

/** Costs as a solver sees them, and the factor that made them so. */
export function normalised(own: Float64Array): { costs: Float64Array; scale: number } {
  const scale = scaleOf(own);
  const costs = new Float64Array(own.length);
  for (let column = 0; column < own.length; column++) costs[column] = own[column] * scale;
  return { costs, scale };
}
