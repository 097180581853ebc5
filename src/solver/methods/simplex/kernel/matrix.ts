// The scaled constraints as A x − s = 0: each row's activity s is a variable like the others, and comes after them.
import { accumulate, blank, Floats, Ints, ints, LONGEST_SPARSE } from "../../../../basics/kernel/arrays";

const LARGEST_SCALE = 1024.0;

/** The power of two nearest to 1 / √(least × most). */
function scaleFor(least: f64, most: f64): f64 {
  if (most === 0) return 1;
  const wanted = Math.min(LARGEST_SCALE, Math.max(1 / LARGEST_SCALE, 1 / Math.sqrt(least * most)));
  return reinterpret<f64>(reinterpret<u64>(wanted * Math.SQRT2) & 0x7ff0000000000000);
}

export class Matrix {
  readonly rowCount: i32;
  readonly variables: i32;
  /** What 1 of each scaled variable is in the programme's own terms. */
  readonly unit: Floats;
  /** By row. A dense one is a limit or an objective, whose entries say nothing of a column's scale. */
  readonly isDense: StaticArray<bool>;
  readonly starts: Ints;
  readonly rows: Ints;
  readonly values: Floats;

  /** The arguments are by rows, without the activities. */
  constructor(
    readonly columnCount: i32,
    readonly rowStarts: Ints,
    readonly rowColumns: Ints,
    readonly rowValues: Floats,
  ) {
    const rowCount = rowStarts.length - 1;
    this.rowCount = rowCount;
    this.variables = columnCount + rowCount;
    this.unit = blank<f64>(columnCount + rowCount);
    this.starts = ints(columnCount + rowCount + 1);
    this.rows = blank<i32>(rowColumns.length + rowCount);
    this.values = blank<f64>(rowColumns.length + rowCount);
    this.isDense = blank<bool>(rowCount);
    for (let row = 0; row < rowCount; row++) this.isDense[row] = rowStarts[row + 1] - rowStarts[row] > LONGEST_SPARSE;
    this.transpose();
    this.scale();
  }

  private transpose(): void {
    const starts = this.starts;
    const rowStarts = this.rowStarts;
    const rowColumns = this.rowColumns;
    for (let entry = 0, end = rowColumns.length; entry < end; entry++) starts[rowColumns[entry]]++;
    for (let row = 0; row < this.rowCount; row++) starts[this.columnCount + row] = 1;
    accumulate(starts);
    for (let row = this.rowCount - 1; row >= 0; row--) {
      this.place(this.columnCount + row, row, -1);
      for (let entry = rowStarts[row], end = rowStarts[row + 1]; entry < end; entry++)
        this.place(rowColumns[entry], row, this.rowValues[entry]);
    }
  }

  private place(column: i32, row: i32, value: f64): void {
    const at = this.starts[column] - 1;
    this.starts[column] = at;
    this.rows[at] = row;
    this.values[at] = value;
  }

  /** Geometric scaling by powers of two, which lose nothing. */
  private scale(): void {
    const unit = this.unit;
    const rows = this.rows;
    const values = this.values;
    const first = this.columnCount;
    unit.fill(1);
    this.scaleRows();
    for (let column = 0; column < first; column++) {
      let least = Infinity;
      let most = 0.0;
      for (let entry = this.starts[column], end = this.starts[column + 1]; entry < end; entry++) {
        const row = rows[entry];
        const size = Math.abs(values[entry]) / unit[first + row];
        if (size === 0 || this.isDense[row]) continue;
        least = Math.min(size, least);
        most = Math.max(size, most);
      }
      unit[column] = scaleFor(least, most);
    }
    this.scaleRows();
    for (let column = 0; column < first; column++)
      for (let entry = this.starts[column], end = this.starts[column + 1]; entry < end; entry++)
        values[entry] *= unit[column] / unit[first + rows[entry]];
  }

  private scaleRows(): void {
    const unit = this.unit;
    for (let row = 0; row < this.rowCount; row++) {
      let least = Infinity;
      let most = 0.0;
      for (let entry = this.rowStarts[row], end = this.rowStarts[row + 1]; entry < end; entry++) {
        const size = Math.abs(this.rowValues[entry]) * unit[this.rowColumns[entry]];
        if (size === 0) continue;
        least = Math.min(size, least);
        most = Math.max(size, most);
      }
      unit[this.columnCount + row] = 1 / scaleFor(least, most);
    }
  }
}
