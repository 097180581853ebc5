// Rounds the integers that are fractional for no reason, as a count is whose size would fit one unit or 1.4.
// Branching on such a number moves no bound.

import type { Columns } from "../../problem/linear.js";
import { columnsOf } from "../../problem/linear.js";
import { isFractional } from "../../problem/problem.js";
import type { Session } from "../session.js";

export class FreeRounding {
  private readonly matrix: Columns;

  constructor(
    private readonly session: Session,
    private readonly costs: Float64Array,
  ) {
    this.matrix = columnsOf(session.problem);
  }

  /** It sees only the problem's own rows, so it guides a search and proves nothing. */
  rounded(rough: Float64Array): Float64Array {
    const values = rough.slice();
    // One that is rounded can make room for another.
    for (let hasMoved = true; hasMoved;) {
      hasMoved = false;
      for (const column of this.session.integers.filter((each) => isFractional(values[each]))) {
        const free = [Math.floor(values[column]), Math.ceil(values[column])].find((to) =>
          this.isFree(values, column, to),
        );
        values[column] = free ?? values[column];
        hasMoved ||= free !== undefined;
      }
    }
    return values;
  }

  private isFree(values: Float64Array, column: number, to: number): boolean {
    const { matrix, costs, session } = this;
    const { rows } = session.problem;
    const change = to - values[column];
    if (costs[column] * change > 0) return false;
    for (let entry = matrix.starts[column]; entry < matrix.starts[column + 1]; entry++) {
      const row = matrix.rows[entry];
      let total = matrix.values[entry] * change;
      for (let at = rows.starts[row]; at < rows.starts[row + 1]; at++)
        total += rows.values[at] * values[rows.columns[at]];
      if (total > rows.upper[row] + 1e-6 || total < rows.lower[row] - 1e-6) return false;
    }
    return true;
  }
}
