// Takes out of a linear programme what is cheap to settle: fixed columns, rows on one column, and rows that cannot bind.

import { indicesWhere, picked, placed, placesOf } from "../../basics/arrays.js";
import { byColumns, type Columns, type LinearProgram, reducedCostsOf } from "./linear.js";
import { type Rows, rowCount } from "./problem.js";

/** A row may miss its bounds by this much, as it may in any solver. */
const FEASIBLE = 1e-7;
/** Bounds that are closer than this share are one value. */
const SAME = 1e-10;

export interface Presolved {
  readonly program: LinearProgram;
  /** Where each of its columns and rows stands in the whole. */
  readonly columns: Int32Array;
  readonly rows: Int32Array;
  /** The bounds of every column of the whole, as the rows that were taken out left them. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  wholeValues(values: Float64Array): Float64Array;
  /** `costs` are those of the whole that the duals are for. */
  wholeDuals(duals: Float64Array, costs: Float64Array): Float64Array;
}

/** Nothing, if the programme has no solution. */
export function presolve(whole: LinearProgram): Presolved | undefined {
  const reduction = new Reduction(whole);
  return reduction.reduce() ? reduction.result() : undefined;
}

class Reduction {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly matrix: Columns;
  /** By row: how many of its columns are not fixed, or −1 once it is gone; and what its fixed columns add up to. */
  private readonly open: Int32Array;
  private readonly settled: Float64Array;
  private readonly isFixed: Uint8Array;
  private readonly waiting: number[] = [];
  /** Of each row that became a bound, in turn: the row, its entry, and which bounds it tightened (1 lower, 2 upper). */
  private readonly steps: number[] = [];

  constructor(private readonly whole: LinearProgram) {
    const { lower, upper, rows } = whole;
    [this.lower, this.upper] = [lower.slice(), upper.slice()];
    this.matrix = byColumns(rows, lower.length);
    this.open = new Int32Array(rowCount(rows));
    this.settled = new Float64Array(rowCount(rows));
    this.isFixed = new Uint8Array(lower.length);
  }

  reduce(): boolean {
    const { lower, upper, open, waiting } = this;
    const { starts } = this.whole.rows;
    for (let row = 0; row < open.length; row++) {
      open[row] = starts[row + 1] - starts[row];
      if (open[row] <= 1) waiting.push(row);
    }
    for (let column = 0; column < lower.length; column++) {
      if (lower[column] > upper[column]) return false;
      if (lower[column] === upper[column]) this.fix(column);
    }
    for (let next = 0; next < waiting.length; next++)
      if (open[waiting[next]] >= 0 && !this.settle(waiting[next])) return false;
    for (let row = 0; row < open.length; row++) if (open[row] > 0 && this.cannotBind(row)) open[row] = -1;
    return true;
  }

  private fix(column: number): void {
    const { starts, rows, values } = this.matrix;
    this.isFixed[column] = 1;
    for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
      const row = rows[entry];
      if (this.open[row] < 0) continue;
      this.settled[row] += values[entry] * this.lower[column];
      if (--this.open[row] === 1) this.waiting.push(row);
    }
  }

  /** Takes out a row with one open column or none, and says whether it can hold. */
  private settle(row: number): boolean {
    const { lower, upper } = this;
    const { rows } = this.whole;
    const least = rows.lower[row] - this.settled[row];
    const most = rows.upper[row] - this.settled[row];
    const room = FEASIBLE + SAME * Math.abs(this.settled[row]);
    const isEmpty = this.open[row] === 0;
    this.open[row] = -1;
    if (isEmpty) return least <= room && most >= -room;

    let entry = rows.starts[row];
    while (this.isFixed[rows.columns[entry]]) entry++;
    const column = rows.columns[entry];
    const value = rows.values[entry];
    if (value === 0) return least <= room && most >= -room;
    const from = (value > 0 ? least : most) / value;
    const to = (value > 0 ? most : least) / value;
    if (Math.max(from - upper[column], lower[column] - to) * Math.abs(value) > room) return false;
    const tightened = Number(from > lower[column]) + 2 * Number(to < upper[column]);
    if (tightened > 0) this.steps.push(row, entry, tightened);
    lower[column] = Math.min(Math.max(lower[column], from), upper[column]);
    upper[column] = Math.max(Math.min(upper[column], to), lower[column]);
    if (upper[column] - lower[column] <= SAME * (1 + Math.abs(lower[column]))) {
      upper[column] = lower[column];
      this.fix(column);
    }
    return true;
  }

  private cannotBind(row: number): boolean {
    const { starts, columns, values, lower, upper } = this.whole.rows;
    if (lower[row] === upper[row]) return false;
    let [least, most] = [0, 0];
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) {
      const value = values[entry];
      least += value * (value > 0 ? this.lower : this.upper)[columns[entry]];
      most += value * (value > 0 ? this.upper : this.lower)[columns[entry]];
    }
    return least >= lower[row] && most <= upper[row];
  }

  result(): Presolved {
    const { lower, upper, whole } = this;
    const columns = indicesWhere(lower.length, (column) => !this.isFixed[column]);
    const rows = indicesWhere(this.open.length, (row) => this.open[row] > 0);
    return {
      program: {
        lower: picked(lower, columns),
        upper: picked(upper, columns),
        costs: picked(whole.costs, columns),
        rows: this.rowsLeft(rows, columns),
      },
      columns,
      rows,
      lower,
      upper,
      wholeValues: (values) => placed(lower.slice(), columns, values),
      wholeDuals: (duals, costs) => this.withBoundDuals(placed(new Float64Array(this.open.length), rows, duals), costs),
    };
  }

  private rowsLeft(kept: Int32Array, keptColumns: Int32Array): Rows {
    const { rows } = this.whole;
    const placeOf = placesOf(keptColumns, this.lower.length);
    const starts = new Int32Array(kept.length + 1);
    for (let index = 0; index < kept.length; index++) starts[index + 1] = starts[index] + this.open[kept[index]];
    const [columns, values] = [new Int32Array(starts[kept.length]), new Float64Array(starts[kept.length])];
    const [lower, upper] = [picked(rows.lower, kept), picked(rows.upper, kept)];
    for (let index = 0, at = 0; index < kept.length; index++) {
      const row = kept[index];
      lower[index] -= this.settled[row];
      upper[index] -= this.settled[row];
      for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
        if (placeOf[rows.columns[entry]] < 0) continue;
        columns[at] = placeOf[rows.columns[entry]];
        values[at++] = rows.values[entry];
      }
    }
    return { starts, columns, values, lower, upper };
  }

  /** Last first, a row that became a bound takes over the reduced cost that presses on that bound. */
  private withBoundDuals(duals: Float64Array, costs: Float64Array): Float64Array {
    const { steps, whole } = this;
    const reduced = reducedCostsOf({ ...whole, costs }, duals);
    for (let at = steps.length - 3; at >= 0; at -= 3) {
      const [row, entry] = [steps[at], steps[at + 1]];
      const pressure = reduced[whole.rows.columns[entry]];
      if (!(steps[at + 2] & (pressure > 0 ? 1 : 2))) continue;
      duals[row] = pressure / whole.rows.values[entry];
      for (let own = whole.rows.starts[row]; own < whole.rows.starts[row + 1]; own++)
        reduced[whole.rows.columns[own]] -= whole.rows.values[own] * duals[row];
    }
    return duals;
  }
}
