// Which rows a solution breaks.

import { type Rows, rowCount } from "./problem.js";

/** Anything smaller is the solver's rounding, not a flow. */
export const IN_USE = 1e-6;

export function violatedRows(rows: Rows, values: Float64Array): number[] {
  const found: number[] = [];
  for (let row = 0; row < rowCount(rows); row++) {
    let total = 0;
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
      const column = rows.columns[entry];
      total += rows.values[entry] * (column < 0 ? Number(values[~column] > IN_USE) : values[column]);
    }
    const room = 1e-6 * (1 + Math.abs(rows.upper[row]));
    if (total > rows.upper[row] + room || total < rows.lower[row] - room) found.push(row);
  }
  return found;
}
