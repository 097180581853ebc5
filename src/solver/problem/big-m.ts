// A big-M far above the value that it switches slips under a solver's tolerance on integers. So the range of such
// a column is split, and each part gets big-Ms of its own size.
import { impliedUpperBounds } from "./bounds.js";
import { type Problem, type Range, rowCount } from "./problem.js";

/** A bound this many times its likely maximum is loose. */
export const LOOSE_BOUND = 64;

const FURTHER = 32;

type LikelyMaxima = Problem["likelyMax"];

export const looseColumns = ({ likelyMax, upper }: Problem): LikelyMaxima =>
  likelyMax.filter(([column, value]) => upper[column] > LOOSE_BOUND * value && upper[column] < Infinity);

/** Of a row, the entry of the integer with the largest coefficient. */
function switchIn({ rows: { starts, columns, values, lower }, integer }: Problem, row: number): number | undefined {
  let found: number | undefined;
  for (let entry = starts[row]; entry < starts[row + 1] && lower[row] === -Infinity; entry++) {
    if (integer[columns[entry]] && (found === undefined || Math.abs(values[entry]) > Math.abs(values[found])))
      found = entry;
  }
  return found;
}

/** Each row in which the bound of a loose column stands as the coefficient of an integer, with that column. */
function switchesOf(problem: Problem): { row: number; column: number }[] {
  const loose = new Map(looseColumns(problem));
  const { starts, columns, values } = problem.rows;
  const found = [];
  for (let row = 0; loose.size > 0 && row < rowCount(problem.rows); row++) {
    const own = switchIn(problem, row);
    for (let entry = starts[row]; own !== undefined && entry < starts[row + 1]; entry++) {
      const likelyMax = loose.get(columns[entry]) ?? Infinity;
      if (Math.abs(values[own] / values[entry]) > (LOOSE_BOUND / 2) * likelyMax)
        found.push({ row, column: columns[entry] });
    }
  }
  return found;
}

export function switchedColumns(problem: Problem): LikelyMaxima {
  const switched = new Set(switchesOf(problem).map(({ column }) => column));
  return problem.likelyMax.filter(([column]) => switched.has(column));
}

/** A relaxation: the problem with those rows emptied. */
export function withoutSwitches(problem: Problem): Problem {
  const { starts } = problem.rows;
  const [values, upper] = [problem.rows.values, problem.rows.upper].map((own) => Float64Array.from(own));
  for (const { row } of switchesOf(problem)) {
    values.fill(0, starts[row], starts[row + 1]);
    upper[row] = 0;
  }
  return { ...problem, rows: { ...problem.rows, values, upper } };
}

/** Parts that cover the problem: all these columns within their likely maxima, and then each in turn as the first beyond it. */
export function splitRanges({ lower, upper }: Problem, loose: LikelyMaxima): Range[][] {
  const edges = loose.map(([column, likelyMax]) => [column, Math.min(upper[column], lower[column] + likelyMax)]);
  const within = edges.map(([column, edge]): Range => [column, lower[column], edge]);
  return [
    within,
    ...edges.map(([column, edge], at): Range[] => [...within.slice(0, at), [column, edge, upper[column]]]),
  ];
}

/** The problem within these ranges, with each big-M as small as they allow (Savelsbergh, 1994). */
export function narrowed(problem: Problem, ranges: readonly Range[]): Problem {
  const [lower, upper] = [problem.lower, problem.upper].map((bounds) => Float64Array.from(bounds));
  for (const [column, from, to] of ranges) [lower[column], upper[column]] = [from, to];
  const implied = impliedUpperBounds({ ...problem, lower, upper });
  const { starts, columns } = problem.rows;
  const [values, limits] = [problem.rows.values, problem.rows.upper].map((own) => Float64Array.from(own));

  for (let row = 0; row < limits.length; row++) {
    const own = switchIn(problem, row);
    if (own === undefined || problem.lower[columns[own]] > 0) continue;
    let [least, most] = [0, 0];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      if (entry === own) continue;
      const ends = [lower, implied].map((bounds) => values[entry] * bounds[columns[entry]]);
      least += Math.min(...ends);
      most += Math.max(...ends);
    }
    if (values[own] < 0) {
      // At 0 the row cannot hold, or at 1 it need only let the rest reach their most.
      if (least > limits[row] + 1e-6 && upper[columns[own]] >= 1)
        lower[columns[own]] = Math.max(1, lower[columns[own]]);
      values[own] = Math.max(values[own], Math.min(0, limits[row] - most));
    } else if (upper[columns[own]] === 1 && most < limits[row]) {
      // At 0 it need only let the rest reach their most, and at 1 it stays as it was.
      [values[own], limits[row]] = [Math.max(0, values[own] - limits[row] + most), most];
    }
  }
  // Beyond its likely maximum, the range is split again on a larger scale.
  const likelyMax = problem.likelyMax.map(
    ([column, value]) => [column, lower[column] > problem.lower[column] ? FURTHER * value : value] as const,
  );
  return { ...problem, lower, upper, likelyMax, rows: { ...problem.rows, values, upper: limits } };
}
