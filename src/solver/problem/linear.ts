// A linear programme: the part of a problem that one linear solve sees.

import { remember } from "../../basics/memo.js";
import type { Rows, Sum } from "./problem.js";

/** Minimise costs · x, with every column and row within its bounds. */
export interface LinearProgram {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rows: Rows;
  readonly costs: Float64Array;
}

export function activitiesOf({ starts, columns, values }: Rows, x: Float64Array): Float64Array {
  const activities = new Float64Array(starts.length - 1);
  for (let row = 0; row < activities.length; row++) {
    let total = 0;
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) total += values[entry] * x[columns[entry]];
    activities[row] = total;
  }
  return activities;
}

/** costs − Aᵀ duals */
export function reducedCostsOf({ rows, costs }: LinearProgram, duals: Float64Array): Float64Array {
  const { starts, columns, values } = rows;
  const reduced = costs.slice();
  for (let row = 0; row < duals.length; row++) {
    const dual = duals[row];
    if (dual === 0) continue;
    for (let entry = starts[row], end = starts[row + 1]; entry < end; entry++)
      reduced[columns[entry]] -= values[entry] * dual;
  }
  return reduced;
}

export type Entries = Pick<Rows, "starts" | "columns" | "values">;

/** The entries of these rows, and then those of some more. */
export function withEntries(rows: Entries, more: readonly Sum[]): Entries {
  if (more.length === 0) return rows;
  const [count, size] = [
    rows.starts.length - 1,
    more.reduce((total, terms) => total + terms.length, rows.columns.length),
  ];
  const all = {
    starts: new Int32Array(count + more.length + 1),
    columns: new Int32Array(size),
    values: new Float64Array(size),
  };
  for (const key of ["starts", "columns", "values"] as const) all[key].set(rows[key]);
  let entry = rows.columns.length;
  for (const [index, terms] of more.entries()) {
    for (const term of terms) {
      all.columns[entry] = term[0];
      all.values[entry++] = term[1];
    }
    all.starts[count + index + 1] = entry;
  }
  return all;
}

/** In how many rows each column stands. */
export function columnLengths({ columns }: Rows, count: number): Int32Array {
  const lengths = new Int32Array(count);
  for (let entry = 0; entry < columns.length; entry++) lengths[columns[entry]]++;
  return lengths;
}

/** A column or a row with more entries than this ties many steps together, as a size, a peak or a limit does. */
export const LONGEST_SPARSE = 64;

/** A matrix by columns. */
export interface Columns {
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

export function byColumns(matrix: Entries, count: number): Columns {
  const { starts: rowStarts, columns, values: byRow } = matrix;
  const starts = new Int32Array(count + 1);
  for (let entry = 0; entry < columns.length; entry++) starts[columns[entry] + 1]++;
  for (let column = 0; column < count; column++) starts[column + 1] += starts[column];
  const [next, rows, values] = [starts.slice(), new Int32Array(columns.length), new Float64Array(columns.length)];
  for (let row = 0; row < rowStarts.length - 1; row++) {
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      const at = next[columns[entry]]++;
      rows[at] = row;
      values[at] = byRow[entry];
    }
  }
  return { starts, rows, values };
}

const transposed = new WeakMap<Rows, Columns>();

/** A problem's matrix by columns, worked out once for all the searches that use it. */
export const columnsOf = ({ rows, lower }: Pick<LinearProgram, "rows" | "lower">): Columns =>
  remember(transposed, rows, () => byColumns(rows, lower.length));
