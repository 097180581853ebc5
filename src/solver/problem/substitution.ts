// Solves an equation for a column that is free in effect, and takes both out. That is a fuel which is bought as it is
// burnt, or the charging and discharging of a store without losses, which together are one flow of either sign.

import { indicesWhere, picked, placed, placesOf } from "../../basics/arrays.js";
import { columnLengths, type LinearProgram, LONGEST_SPARSE } from "./linear.js";
import type { Presolved } from "./presolve.js";
import { type Rows, rowCount } from "./problem.js";

const NONE = -1;

/** The same, with what is left of it reduced further. */
export function withSubstitutions(presolved: Presolved): Presolved {
  const own = new Substitutions(presolved.program);
  if (own.pivotRows.length === 0) return presolved;
  return {
    ...presolved,
    program: own.reduced(),
    columns: own.columns.map((column) => presolved.columns[column]),
    rows: own.rows.map((row) => presolved.rows[row]),
    wholeValues: (values) => presolved.wholeValues(own.wholeValues(values)),
    wholeDuals: (duals, costs) => presolved.wholeDuals(own.wholeDuals(duals, picked(costs, presolved.columns)), costs),
  };
}

class Substitutions {
  readonly pivotRows: Int32Array;
  /** Those that are left. */
  readonly columns: Int32Array;
  readonly rows: Int32Array;
  /** By row: the entry that it is solved for, and that of the column's opposite. */
  private readonly pivot: Int32Array;
  private readonly opposite: Int32Array;
  /** By row: the one that it is added to, or that is added to it. */
  private readonly partner: Int32Array;
  private readonly lengths: Int32Array;
  /** By column: its entries and its rows, each joined by XOR. Of two, one then gives the other. */
  private readonly bothEntries: Int32Array;
  private readonly bothRows: Int32Array;

  constructor(private readonly program: LinearProgram) {
    const { rows, lower } = program;
    const count = rowCount(rows);
    [this.pivot, this.opposite, this.partner] = [0, 1, 2].map(() => new Int32Array(count).fill(NONE));
    [this.bothEntries, this.bothRows] = [new Int32Array(lower.length), new Int32Array(lower.length)];
    this.lengths = columnLengths(rows, lower.length);
    for (let row = 0; row < count; row++)
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        this.bothEntries[rows.columns[entry]] ^= entry;
        this.bothRows[rows.columns[entry]] ^= row;
      }
    for (let row = 0; row < count; row++)
      if (rows.lower[row] === rows.upper[row] && this.isUntouched(row)) this.findPivot(row);

    this.pivotRows = indicesWhere(count, (row) => this.pivot[row] !== NONE);
    this.rows = indicesWhere(count, (row) => this.pivot[row] === NONE);
    const isGone = new Uint8Array(lower.length);
    for (const row of this.pivotRows) {
      isGone[rows.columns[this.pivot[row]]] = 1;
      if (this.opposite[row] !== NONE) isGone[rows.columns[this.opposite[row]]] = 1;
    }
    this.columns = indicesWhere(lower.length, (column) => !isGone[column]);
  }

  private isUntouched(row: number): boolean {
    const { starts } = this.program.rows;
    return (
      this.pivot[row] === NONE && this.partner[row] === NONE && starts[row + 1] - starts[row] <= LONGEST_SPARSE / 2
    );
  }

  private findPivot(row: number): void {
    const { rows, upper } = this.program;
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
      const column = rows.columns[entry];
      if (upper[column] < Infinity || this.lengths[column] > 2) continue;
      if (this.lengths[column] === 1 ? this.isImpliedFree(row, entry) : this.findOpposite(row, entry)) {
        this.pivot[row] = entry;
        return;
      }
    }
  }

  /** Whether the rest of its row keeps it above its lower bound. */
  private isImpliedFree(row: number, pivot: number): boolean {
    const { rows, lower, upper } = this.program;
    let least = rows.upper[row] / rows.values[pivot];
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
      const slope = -rows.values[entry] / rows.values[pivot];
      if (entry !== pivot) least += slope * (slope > 0 ? lower : upper)[rows.columns[entry]];
    }
    return least >= lower[rows.columns[pivot]];
  }

  private findOpposite(row: number, pivot: number): boolean {
    const { rows, lower, upper, costs } = this.program;
    const column = rows.columns[pivot];
    const other = this.bothRows[column] ^ row;
    if (lower[column] !== 0 || !this.isUntouched(other)) return false;
    for (let entry = pivot + 1; entry < rows.starts[row + 1]; entry++) {
      const own = rows.columns[entry];
      const isOpposite =
        this.lengths[own] === 2 &&
        this.bothRows[own] === this.bothRows[column] &&
        lower[own] === 0 &&
        upper[own] === Infinity &&
        costs[own] === -costs[column] &&
        rows.values[entry] === -rows.values[pivot] &&
        this.otherValue(entry) === -this.otherValue(pivot);
      if (!isOpposite) continue;
      [this.opposite[row], this.partner[row], this.partner[other]] = [entry, other, row];
      return true;
    }
    return false;
  }

  private otherValue(entry: number): number {
    const { columns, values } = this.program.rows;
    return values[this.bothEntries[columns[entry]] ^ entry];
  }

  reduced(): LinearProgram {
    const { rows, lower, upper } = this.program;
    const costs = this.program.costs.slice();
    for (const row of this.pivotRows) {
      const dual = costs[rows.columns[this.pivot[row]]] / rows.values[this.pivot[row]];
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
        costs[rows.columns[entry]] -= dual * rows.values[entry];
    }
    const [least, most, prices] = [lower, upper, costs].map((numbers) => picked(numbers, this.columns));
    return { lower: least, upper: most, costs: prices, rows: this.rowsLeft() };
  }

  private rowsLeft(): Rows {
    const { rows, lower: all } = this.program;
    const placeOf = placesOf(this.columns, all.length);
    const starts = new Int32Array(this.rows.length + 1);
    const [columns, values] = [new Int32Array(rows.columns.length), new Float64Array(rows.columns.length)];
    const [lower, upper] = [picked(rows.lower, this.rows), picked(rows.upper, this.rows)];
    let end = 0;
    // A column may stand in both rows, so each is looked for among the first so many entries.
    const add = (row: number, factor: number, from: number, to: number) => {
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        const column = placeOf[rows.columns[entry]];
        if (column < 0) continue;
        let at = from;
        while (at < to && columns[at] !== column) at++;
        if (at === to) at = end++;
        columns[at] = column;
        values[at] += factor * rows.values[entry];
      }
    };
    for (let index = 0; index < this.rows.length; index++) {
      add(this.rows[index], 1, end, end);
      const added = this.partner[this.rows[index]];
      if (added !== NONE) {
        const factor = -this.otherValue(this.pivot[added]) / rows.values[this.pivot[added]];
        add(added, factor, starts[index], end);
        lower[index] += factor * rows.upper[added];
        upper[index] += factor * rows.upper[added];
      }
      starts[index + 1] = end;
    }
    return { starts, columns: columns.subarray(0, end), values: values.subarray(0, end), lower, upper };
  }

  wholeValues(left: Float64Array): Float64Array {
    const { rows, lower } = this.program;
    const values = placed(new Float64Array(lower.length), this.columns, left);
    for (const row of this.pivotRows) {
      let rest = rows.upper[row];
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++)
        rest -= rows.values[entry] * values[rows.columns[entry]];
      const column = rows.columns[this.pivot[row]];
      const value = rest / rows.values[this.pivot[row]];
      values[column] = Math.max(lower[column], value);
      if (this.opposite[row] !== NONE) values[rows.columns[this.opposite[row]]] = Math.max(0, -value);
    }
    return values;
  }

  /** A free column's reduced cost is zero. */
  wholeDuals(left: Float64Array, costs: Float64Array): Float64Array {
    const { rows } = this.program;
    const duals = placed(new Float64Array(rowCount(rows)), this.rows, left);
    for (const row of this.pivotRows) {
      const entry = this.pivot[row];
      const elsewhere = this.partner[row] === NONE ? 0 : this.otherValue(entry) * duals[this.partner[row]];
      duals[row] = (costs[rows.columns[entry]] - elsewhere) / rows.values[entry];
    }
    return duals;
  }
}
