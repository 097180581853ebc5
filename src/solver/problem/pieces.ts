// Cuts a linear programme into pieces of neighbouring rows, around a point that keeps all of them.
import { picked } from "../../basics/arrays.js";
import { byColumns, type Columns, type LinearProgram } from "./linear.js";
import { rowCount } from "./problem.js";

export interface Piece {
  /** Its columns are those that stand in no other piece's rows. The others stay as they are. */
  readonly program: LinearProgram;
  readonly columns: Int32Array;
}

/** Any solution of each piece can take the point's place, whatever is taken in the others. */
export function* piecesOf(program: LinearProgram, point: Float64Array, mostRows: number): Generator<Piece> {
  const matrix = byColumns(program.rows, point.length);
  const order = breadthFirst(program, matrix);
  const pieceOf = new Int32Array(order.length);
  for (let at = 0; at < order.length; at++) pieceOf[order[at]] = Math.floor(at / mostRows);
  const isInner = (column: number) => {
    const first = matrix.starts[column];
    for (let entry = first + 1; entry < matrix.starts[column + 1]; entry++)
      if (pieceOf[matrix.rows[entry]] !== pieceOf[matrix.rows[first]]) return false;
    return true;
  };
  for (let from = 0; from < order.length; from += mostRows)
    yield pieceWith(program, point, order.subarray(from, from + mostRows), isInner);
}

/** The rows, each soon after those that it shares a column with. */
function breadthFirst({ rows }: LinearProgram, matrix: Columns): Int32Array {
  const order = new Int32Array(rowCount(rows));
  const [isListed, isFollowed] = [new Uint8Array(order.length), new Uint8Array(matrix.starts.length)];
  let count = 0;
  const list = (row: number) => {
    if (!isListed[row]) order[count++] = row;
    isListed[row] = 1;
  };
  for (let root = 0, next = 0; root < order.length; root++) {
    for (list(root); next < count; next++) {
      for (let entry = rows.starts[order[next]]; entry < rows.starts[order[next] + 1]; entry++) {
        const column = rows.columns[entry];
        if (isFollowed[column]) continue;
        isFollowed[column] = 1;
        for (let at = matrix.starts[column]; at < matrix.starts[column + 1]; at++) list(matrix.rows[at]);
      }
    }
  }
  return order;
}

function pieceWith(
  { rows, lower, upper, costs }: LinearProgram,
  point: Float64Array,
  own: Int32Array,
  isInner: (column: number) => boolean,
): Piece {
  const places = new Map<number, number>();
  const [starts, indices, values] = [[0], [] as number[], [] as number[]];
  const bounds = { lower: picked(rows.lower, own), upper: picked(rows.upper, own) };
  for (const [at, row] of own.entries()) {
    for (let entry = rows.starts[row]; entry < rows.starts[row + 1]; entry++) {
      const column = rows.columns[entry];
      if (places.has(column) || isInner(column)) {
        if (!places.has(column)) places.set(column, places.size);
        indices.push(places.get(column) ?? 0);
        values.push(rows.values[entry]);
      } else {
        bounds.lower[at] -= rows.values[entry] * point[column];
        bounds.upper[at] -= rows.values[entry] * point[column];
      }
    }
    starts.push(indices.length);
  }
  const columns = Int32Array.from(places.keys());
  return {
    columns,
    program: {
      lower: picked(lower, columns),
      upper: picked(upper, columns),
      costs: picked(costs, columns),
      rows: {
        starts: new Int32Array(starts),
        columns: new Int32Array(indices),
        values: new Float64Array(values),
        ...bounds,
      },
    },
  };
}
