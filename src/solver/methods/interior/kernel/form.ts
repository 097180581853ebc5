// A linear programme as the iteration takes it: minimise c · x with A x = b and 0 ≤ x ≤ u, scaled to numbers near 1.
// Rows stand in the order of elimination, with an unused one for each dense column. Columns follow their first rows.
import { blank, copy, Floats, floats, Ints, ints, LONGEST_SPARSE } from "../../../../basics/kernel/arrays";
import { Fronts } from "./fronts";
import { Program } from "./program";
import { Scaling } from "./scaling";

/** A bound that is this far off, after scaling, would only mislead the first steps. Solutions are checked against it. */
const FAR = 1e7;

/** The origin of an empty column that makes the count of pairs even, since they are worked on two at a time. */
export const FILLER = i32.MIN_VALUE;

export class Form {
  columns: i32 = 0;
  /** The columns from here on are dense. Before them come the programme's others, and a slack for each inequality. */
  sparse: i32 = 0;
  readonly starts: Ints;
  readonly rows: Ints;
  readonly values: Floats;
  readonly b: Floats;
  readonly c: Floats;
  /** The columns that have an upper bound, and those bounds. */
  boundedCount: i32 = 0;
  readonly bounded: Ints;
  readonly u: Floats;
  /** The programme's column for each of these; `~row` for a slack. */
  readonly origin: Ints;
  /** What 1 of each column is in the programme, and 1 of the dual of each of the programme's rows. */
  readonly columnUnit: Floats;
  readonly dualUnit: Floats;
  /** What 1 of c · x is in the programme. */
  costUnit: f64 = 1;

  /** As `Fronts` does, it takes its memory first. `magnitude` is a typical amount. */
  constructor(
    rows: i32,
    columns: i32,
    entries: i32,
    slacks: i32,
    nodes: i32,
    private readonly magnitude: f64,
  ) {
    const most = columns + slacks + 1;
    this.starts = blank<i32>(most + 1);
    this.rows = blank<i32>(entries + slacks);
    this.values = blank<f64>(entries + slacks);
    this.b = floats(nodes);
    this.c = blank<f64>(most);
    this.bounded = blank<i32>(most);
    this.u = blank<f64>(most);
    this.origin = blank<i32>(most);
    this.columnUnit = blank<f64>(most);
    this.dualUnit = blank<f64>(rows);
  }

  fill(program: Program, fronts: Fronts): void {
    const scaling = new Scaling(program);
    const nodeAt = blank<i32>(program.nodes);
    for (let node = 0; node < program.nodes; node++) nodeAt[fronts.placeOf[node]] = node;
    const next = this.listColumns(program, scaling, nodeAt);
    for (let place = 0; place < program.nodes; place++)
      if (nodeAt[place] < program.rowCount) this.fillRow(program, scaling, nodeAt[place], place, next);
    for (let column = 0; column < this.columns; column++) {
      const origin = this.origin[column];
      if (origin >= 0 || origin === FILLER) continue;
      this.rows[this.starts[column]] = fronts.placeOf[~origin];
      this.values[this.starts[column]] = program.rowUpper[~origin] < Infinity ? 1 : -1;
    }
    this.costUnit = this.typicalCost();
    for (let column = 0; column < this.columns; column++)
      this.c[column] = this.origin[column] === FILLER ? 1 : this.c[column] / this.costUnit;
    for (let row = 0; row < program.rowCount; row++)
      this.dualUnit[row] = (this.costUnit * scaling.ofRows[row]) / this.magnitude;
  }

  /** Gives, for each of the programme's columns, where its entries start. */
  private listColumns(program: Program, scaling: Scaling, nodeAt: Ints): Ints {
    const count = program.lower.length;
    const first = ints(count).fill(-1);
    this.starts[0] = 0;
    for (let place = 0; place < program.nodes; place++)
      if (nodeAt[place] < program.rowCount) this.listColumnsOf(program, scaling, nodeAt[place], first);
    for (let column = 0; column < count; column++)
      if (program.lengths[column] === 0) first[column] = this.addColumn(program, scaling, column);

    let pairs = this.columns + this.boundedCount;
    for (let column = 0; column < count; column++)
      if (first[column] < 0) pairs += this.roomOf(program, scaling, column) < FAR ? 2 : 1;
    if (pairs & 1) this.add(FILLER, 0, 1, 0, Infinity);
    this.sparse = this.columns;
    for (let column = 0; column < count; column++)
      if (first[column] < 0) first[column] = this.addColumn(program, scaling, column);
    return first;
  }

  private listColumnsOf(program: Program, scaling: Scaling, row: i32, first: Ints): void {
    if (program.hasSlack(row)) {
      const unit = this.magnitude / scaling.ofRows[row];
      this.add(~row, 1, unit, 0, (program.rowUpper[row] - program.rowLower[row]) / unit);
    }
    for (let entry = program.starts[row]; entry < program.starts[row + 1]; entry++) {
      const column = program.columns[entry];
      if (first[column] < 0 && program.nodeOf[column] === 0) first[column] = this.addColumn(program, scaling, column);
    }
  }

  private roomOf(program: Program, scaling: Scaling, column: i32): f64 {
    return (program.upper[column] - program.lower[column]) / (this.magnitude * scaling.ofColumns[column]);
  }

  private addColumn(program: Program, scaling: Scaling, column: i32): i32 {
    const unit = this.magnitude * scaling.ofColumns[column];
    this.add(
      column,
      program.lengths[column],
      unit,
      program.costs[column] * unit,
      this.roomOf(program, scaling, column),
    );
    return this.starts[this.columns - 1];
  }

  private add(origin: i32, length: i32, unit: f64, cost: f64, room: f64): void {
    const column = this.columns++;
    this.origin[column] = origin;
    this.starts[column + 1] = this.starts[column] + length;
    this.columnUnit[column] = unit;
    this.c[column] = cost;
    if (!(room < FAR)) return;
    this.bounded[this.boundedCount] = column;
    this.u[this.boundedCount++] = room;
  }

  private fillRow(program: Program, scaling: Scaling, row: i32, place: i32, next: Ints): void {
    const scale = scaling.ofRows[row];
    let limit = program.rowUpper[row] < Infinity ? program.rowUpper[row] : program.rowLower[row];
    for (let entry = program.starts[row]; entry < program.starts[row + 1]; entry++) {
      const column = program.columns[entry];
      limit -= program.values[entry] * program.lower[column];
      this.rows[next[column]] = place;
      this.values[next[column]++] = program.values[entry] * scale * scaling.ofColumns[column];
    }
    this.b[place] = (limit * scale) / this.magnitude;
  }

  /** The power of two nearest to the geometric mean of the costs, with that of a dense column spread over its rows. */
  private typicalCost(): f64 {
    let logs = 0.0;
    let count = 0.0;
    for (let column = 0; column < this.columns; column++) {
      if (this.c[column] === 0) continue;
      const length = this.starts[column + 1] - this.starts[column];
      const share = length > LONGEST_SPARSE ? length : 1;
      logs += share * Math.log2(Math.abs(this.c[column]) / share);
      count += share;
    }
    return count > 0 ? 2 ** Math.round(logs / count) : 1;
  }

  /** into = from − A x */
  lessProduct(from: Floats, x: Floats, into: Floats): void {
    const starts = this.starts;
    const rows = this.rows;
    const values = this.values;
    copy(from, into);
    for (let column = 0, entry = 0, count = this.columns; column < count; column++) {
      const own = x[column];
      for (const end = starts[column + 1]; entry < end; entry++) into[rows[entry]] -= own * values[entry];
    }
  }
}
