// Whether a programme has any solution, where the iteration itself cannot tell: how little can its rows be missed by?

import { activitiesOf, type LinearProgram } from "../../problem/linear.js";
import { rowCount } from "../../problem/problem.js";
import { interiorOptimum } from "./optimum.js";

/** Missing the rows by this much in all is more than rounding. */
const MISSED = 1e-6;

export function isProvenInfeasible(program: LinearProgram, deadline: number): boolean {
  return interiorOptimum(withArtificials(program), { deadline, cutoff: MISSED }).bound >= MISSED;
}

/** Each row that the lower bounds do not keep gets a column that makes up the difference. Only those cost anything. */
function withArtificials({ lower, upper, rows }: LinearProgram): LinearProgram {
  const signs = activitiesOf(rows, lower).map(
    (own, row) => Number(own < rows.lower[row]) - Number(own > rows.upper[row]),
  );
  const count = signs.reduce((total, sign) => total + Math.abs(sign), 0);
  const starts = new Int32Array(rowCount(rows) + 1);
  const [columns, values] = [
    new Int32Array(rows.columns.length + count),
    new Float64Array(rows.columns.length + count),
  ];
  for (let row = 0, at = 0, next = lower.length; row < signs.length; row++) {
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++, at++) {
      columns[at] = rows.columns[entry];
      values[at] = rows.values[entry];
    }
    if (signs[row] !== 0) {
      columns[at] = next++;
      values[at++] = signs[row];
    }
    starts[row + 1] = at;
  }
  const extended = (own: Float64Array, more: number) => {
    const all = new Float64Array(lower.length + count).fill(more, lower.length);
    all.set(own);
    return all;
  };
  return {
    lower: extended(lower, 0),
    upper: extended(upper, Infinity),
    costs: extended(new Float64Array(0), 1),
    rows: { ...rows, starts, columns, values },
  };
}
