// The upper bounds that a problem's rows imply.

import { remember } from "../../basics/memo.js";
import { exclusiveColumns, type Problem, rowCount } from "./problem.js";

const MOST_ROUNDS = 12;

const known = new WeakMap<Problem["cardinalityRows"], Map<number, number[]>>();

/** For each column, those that are zero whenever it is in use. A search asks again for each range that it tries. */
export function partnersOf({ cardinalityRows, spares }: Problem): Map<number, number[]> {
  const partners = known.get(cardinalityRows) ?? new Map<number, number[]>();
  if (known.has(cardinalityRows)) return partners;
  known.set(cardinalityRows, partners);
  const link = (column: number, other: number) => remember(partners, column, () => []).push(other);
  for (let row = 0; row < rowCount(cardinalityRows); row++) {
    const columns = exclusiveColumns(cardinalityRows, row) ?? [];
    for (const a of columns) for (const b of columns) if (a !== b) link(a, b);
  }
  for (let pair = 0; pair < spares.length; pair += 2) link(spares[pair], spares[pair + 1]);
  return partners;
}

/**
 * Upper bounds that follow from the rows and the either-or rules, so that a big-M taken from them cannot cut off
 * an optimum. Infinity where none follows.
 */
export function impliedUpperBounds(problem: Problem): Float64Array {
  const { rows, lower } = problem;
  const upper = Float64Array.from(problem.upper);
  const partners = partnersOf(problem);

  /** Tightens the columns that push `sign × row` up against `limit`. */
  const tighten = (row: number, sign: number, limit: number): boolean => {
    let changed = false;
    const from = rows.starts[row];
    const to = rows.starts[row + 1];
    for (let entry = from; entry < to; entry++) {
      const column = rows.columns[entry];
      const coefficient = sign * rows.values[entry];
      if (coefficient <= 0) continue;
      const idle = partners.get(column);
      let room = limit;
      for (let other = from; other < to && room < Infinity; other++) {
        const neighbour = rows.columns[other];
        const value = sign * rows.values[other];
        if (other !== entry && !idle?.includes(neighbour)) room -= value * (value > 0 ? lower : upper)[neighbour];
      }
      // A bound found with partners idle holds only while the column is in use; otherwise the column is 0.
      const bound = Math.max(room / coefficient, idle ? 0 : -Infinity, lower[column]);
      if (!(bound < upper[column])) continue;
      changed ||= upper[column] - bound > 1e-3 * Math.abs(bound);
      upper[column] = bound;
    }
    return changed;
  };

  for (let round = 0, changed = true; changed && round < MOST_ROUNDS; round++) {
    changed = false;
    for (let row = 0; row < rowCount(rows); row++) {
      if (rows.upper[row] < Infinity) changed = tighten(row, 1, rows.upper[row]) || changed;
      if (rows.lower[row] > -Infinity) changed = tighten(row, -1, -rows.lower[row]) || changed;
    }
  }
  return upper;
}
