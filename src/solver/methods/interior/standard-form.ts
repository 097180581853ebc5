// A linear programme as the iteration takes it: minimise c · x with A x = b and 0 ≤ x ≤ u, scaled to numbers near 1.

import { indicesWhere, picked } from "../../../basics/arrays.js";
import { byColumns, type Columns, columnLengths, type LinearProgram, LONGEST_SPARSE } from "../../problem/linear.js";
import { rowCount } from "../../problem/problem.js";
import { SOLVER_MAGNITUDE } from "../../problem/scaling.js";

/** A bound that is this far off, after scaling, would only mislead the first steps. Solutions are checked against it. */
const FAR = 1e7;

export interface StandardForm extends Columns {
  /** The columns from here on are dense. Before them come the programme's others, and then a slack for each inequality. */
  readonly sparse: number;
  readonly b: Float64Array;
  readonly c: Float64Array;
  /** The columns that have an upper bound, and those bounds. */
  readonly bounded: Int32Array;
  readonly u: Float64Array;
  /** The programme's column for each of these; `~row` for a slack. */
  readonly origin: Int32Array;
  /** What 1 of each column is in the programme, and 1 of each row's dual. */
  readonly columnUnit: Float64Array;
  readonly dualUnit: Float64Array;
  /** What 1 of c · x is in the programme. */
  readonly costUnit: number;
}

const powerOfTwoNear = (value: number) => (value > 0 && value < Infinity ? 2 ** Math.round(Math.log2(value)) : 1);

/** Factors that bring the geometric mean of the entries of each row and of each column near to 1. */
function equilibrated({ rows, lower }: LinearProgram): { rowScale: Float64Array; columnScale: Float64Array } {
  const { starts, columns, values } = rows;
  const [rowScale, columnScale] = [new Float64Array(rowCount(rows)), new Float64Array(lower.length)];
  const [logs, totals] = [new Float32Array(values.length), new Float64Array(lower.length)];
  const lengths = columnLengths(rows, lower.length);
  for (let entry = 0; entry < values.length; entry++) logs[entry] = Math.log(Math.abs(values[entry]) || 1);
  for (let round = 0; round < 4; round++) {
    totals.fill(0);
    for (let row = 0; row < rowScale.length; row++) {
      let total = 0;
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        total += logs[entry] + columnScale[columns[entry]];
      rowScale[row] = -total / (starts[row + 1] - starts[row]);
      for (let entry = starts[row]; entry < starts[row + 1]; entry++)
        totals[columns[entry]] += logs[entry] + rowScale[row];
    }
    for (let column = 0; column < totals.length; column++)
      columnScale[column] = -totals[column] / (lengths[column] || 1);
  }
  for (const scale of [rowScale, columnScale])
    for (let at = 0; at < scale.length; at++) scale[at] = Math.exp(scale[at]);
  // A long row adds up many terms, and its residual and its slack are as much larger.
  for (let row = 0; row < rowScale.length; row++)
    if (starts[row + 1] - starts[row] > LONGEST_SPARSE) rowScale[row] /= Math.sqrt(starts[row + 1] - starts[row]);
  return { rowScale, columnScale };
}

/** Every column must have a lower bound. */
export function standardFormOf(program: LinearProgram): StandardForm {
  const { rows, lower, upper, costs } = program;
  const { rowScale, columnScale } = equilibrated(program);
  const lengths = columnLengths(rows, lower.length);
  const short = indicesWhere(lower.length, (column) => lengths[column] <= LONGEST_SPARSE);
  const long = indicesWhere(lower.length, (column) => lengths[column] > LONGEST_SPARSE);
  const slacks = indicesWhere(rowCount(rows), (row) => rows.lower[row] < rows.upper[row]);
  const count = lower.length + slacks.length;
  const origin = new Int32Array(count);
  origin.set(short);
  for (let at = 0; at < slacks.length; at++) origin[short.length + at] = ~slacks[at];
  origin.set(long, short.length + slacks.length);

  const own = byColumns(rows, lower.length);
  const size = own.rows.length + slacks.length;
  const matrix = { starts: new Int32Array(count + 1), rows: new Int32Array(size), values: new Float64Array(size) };
  const [c, room, columnUnit] = [new Float64Array(count), new Float64Array(count), new Float64Array(count)];
  const b = rows.upper.slice();
  for (let row = 0; row < b.length; row++) if (b[row] === Infinity) b[row] = rows.lower[row];
  let at = 0;
  for (let column = 0; column < count; column++) {
    const from = origin[column];
    if (from < 0) {
      matrix.rows[at] = ~from;
      matrix.values[at++] = rows.upper[~from] < Infinity ? 1 : -1;
      columnUnit[column] = SOLVER_MAGNITUDE / rowScale[~from];
      room[column] = (rows.upper[~from] - rows.lower[~from]) / columnUnit[column];
    } else {
      for (let entry = own.starts[from]; entry < own.starts[from + 1]; entry++) {
        const row = own.rows[entry];
        b[row] -= own.values[entry] * lower[from];
        matrix.rows[at] = row;
        matrix.values[at++] = own.values[entry] * rowScale[row] * columnScale[from];
      }
      columnUnit[column] = SOLVER_MAGNITUDE * columnScale[from];
      room[column] = (upper[from] - lower[from]) / columnUnit[column];
      c[column] = costs[from] * columnUnit[column];
    }
    matrix.starts[column + 1] = at;
  }

  const unit = typicalCost(c, matrix.starts);
  for (let column = 0; column < count; column++) c[column] /= unit;
  const dualUnit = new Float64Array(b.length);
  for (let row = 0; row < b.length; row++) {
    b[row] *= rowScale[row] / SOLVER_MAGNITUDE;
    dualUnit[row] = (unit * rowScale[row]) / SOLVER_MAGNITUDE;
  }
  const bounded = indicesWhere(count, (column) => room[column] < FAR);
  return {
    ...matrix,
    sparse: count - long.length,
    b,
    c,
    bounded,
    u: picked(room, bounded),
    origin,
    columnUnit,
    dualUnit,
    costUnit: unit,
  };
}

/** The geometric mean of the costs, with that of a dense column spread over its rows. */
function typicalCost(costs: Float64Array, starts: Int32Array): number {
  let [logs, count] = [0, 0];
  for (let column = 0; column < costs.length; column++) {
    if (costs[column] === 0) continue;
    const length = starts[column + 1] - starts[column];
    const share = length > LONGEST_SPARSE ? length : 1;
    logs += share * Math.log(Math.abs(costs[column]) / share);
    count += share;
  }
  return powerOfTwoNear(Math.exp(logs / count));
}
