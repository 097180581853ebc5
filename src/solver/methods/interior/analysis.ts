// Works out once, from the pattern alone, where every number of the factor goes.
//
//     | A Θ Aᵀ + δ    D    |      A holds the sparse columns, and D the dense ones, which would fill A Θ Aᵀ.
//     |     Dᵀ      −Θ⁻¹   |      The nodes are the rows, and then the dense columns.

import { placesOf } from "../../../basics/arrays.js";
import { byColumns, LONGEST_SPARSE } from "../../problem/linear.js";
import { type Elimination, type Graph, leastDegreeOrder } from "./ordering.js";
import type { StandardForm } from "./standard-form.js";

/** Multiplications in one factorisation, for each entry of the matrix. Beyond it, the simplex method is the better bet. */
const MOST_WORK = 1500;
const ALWAYS_AFFORDABLE = 1e8;

export interface Analysis {
  /** Each node's place in the order of elimination. All below are by place. */
  readonly placeOf: Int32Array;
  /** The factor by columns, each with its diagonal first. */
  readonly starts: Int32Array;
  readonly rows: Int32Array;
  /** The factor by rows, without the diagonal: the column of each entry, and where the entry stands. */
  readonly rowStarts: Int32Array;
  readonly rowColumns: Int32Array;
  readonly rowEntries: Int32Array;
  /** Where each product of two entries of a sparse column goes, and then each entry of a dense column. */
  readonly targets: Int32Array;
}

type Pattern = Pick<StandardForm, "starts" | "rows" | "sparse" | "b">;

const same = (a: Int32Array, b: Int32Array) => Buffer.from(a.buffer).equals(Buffer.from(b.buffer));
let latest: { pattern: Pattern; analysis: Analysis | undefined } | undefined;

/** Nothing, if the factor would be too full. The solves of a front or a sweep have one pattern, and share its analysis. */
export function analysisOf(form: StandardForm): Analysis | undefined {
  const { starts, rows, sparse, b } = form;
  const known = latest?.pattern;
  if (
    latest &&
    known?.sparse === sparse &&
    known.b.length === b.length &&
    same(known.starts, starts) &&
    same(known.rows, rows)
  )
    return latest.analysis;
  latest = undefined;
  const elimination = leastDegreeOrder(graphOf(form), Math.max(ALWAYS_AFFORDABLE, MOST_WORK * rows.length));
  latest = { pattern: { starts, rows, sparse, b }, analysis: elimination && analysed(form, elimination) };
  return latest.analysis;
}

function graphOf({ starts, rows, values, sparse, b }: StandardForm): Graph {
  const nodes = b.length + starts.length - 1 - sparse;
  const { starts: rowStarts, rows: columns } = byColumns({ starts, columns: rows, values }, b.length);
  const isBorder = new Uint8Array(nodes).fill(1, b.length);
  let most = 0;
  for (let row = 0; row < b.length; row++) isBorder[row] = Number(rowStarts[row + 1] - rowStarts[row] > LONGEST_SPARSE);
  for (let column = 0; column < starts.length - 1; column++) {
    const length = starts[column + 1] - starts[column];
    most += column < sparse ? length * (length - 1) : length;
  }

  const [first, neighbours, seen] = [new Int32Array(nodes + 1), new Int32Array(most), new Int32Array(nodes).fill(-1)];
  let end = 0;
  for (let row = 0; row < b.length; row++) {
    seen[row] = row;
    for (let at = rowStarts[row]; at < rowStarts[row + 1] && !isBorder[row]; at++) {
      const column = columns[at];
      if (column >= sparse) neighbours[end++] = b.length + column - sparse;
      else
        for (let entry = starts[column]; entry < starts[column + 1]; entry++) {
          if (seen[rows[entry]] === row) continue;
          seen[rows[entry]] = row;
          neighbours[end++] = rows[entry];
        }
    }
    first[row + 1] = end;
  }
  return { starts: first.fill(end, b.length), neighbours: neighbours.subarray(0, end), isBorder };
}

function analysed(form: StandardForm, { order, starts: found, neighbours }: Elimination): Analysis {
  const [nodes, inner] = [order.length, found.length - 1];
  const placeOf = placesOf(order, nodes);
  const [starts, rowStarts] = [new Int32Array(nodes + 1), new Int32Array(nodes + 1)];
  // The border's own block is taken to be full.
  for (let place = 0; place < nodes; place++) {
    starts[place + 1] = starts[place] + (place < inner ? 1 + found[place + 1] - found[place] : nodes - place);
    rowStarts[place + 1] = Math.max(0, place - inner);
  }
  for (let at = 0; at < neighbours.length; at++) rowStarts[placeOf[neighbours[at]] + 1]++;
  for (let place = 0; place < nodes; place++) rowStarts[place + 1] += rowStarts[place];

  const [rowColumns, rowEntries] = [new Int32Array(rowStarts[nodes]), new Int32Array(rowStarts[nodes])];
  const next = rowStarts.slice();
  for (let place = 0; place < inner; place++)
    for (let at = found[place]; at < found[place + 1]; at++) rowColumns[next[placeOf[neighbours[at]]]++] = place;
  for (let place = inner; place < nodes; place++)
    for (let row = place + 1; row < nodes; row++) rowColumns[next[row]++] = place;

  // Filled row by row, each column comes out in order.
  const rows = new Int32Array(starts[nodes]);
  next.set(starts);
  for (let row = 0; row < nodes; row++) {
    rows[next[row]++] = row;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      rowEntries[at] = next[rowColumns[at]]++;
      rows[rowEntries[at]] = row;
    }
  }
  return {
    placeOf,
    starts,
    rows,
    rowStarts,
    rowColumns,
    rowEntries,
    targets: targetsOf(form, { placeOf, starts, rows }),
  };
}

function targetsOf(
  form: StandardForm,
  { placeOf, starts, rows }: Pick<Analysis, "placeOf" | "starts" | "rows">,
): Int32Array {
  const entryAt = (one: number, other: number) => {
    const row = Math.max(placeOf[one], placeOf[other]);
    let entry = starts[Math.min(placeOf[one], placeOf[other])];
    while (rows[entry] !== row) entry++;
    return entry;
  };
  let count = form.rows.length - form.starts[form.sparse];
  for (let column = 0; column < form.sparse; column++) {
    const length = form.starts[column + 1] - form.starts[column];
    count += (length * (length + 1)) / 2;
  }
  const targets = new Int32Array(count);
  for (let column = 0, at = 0; column < form.starts.length - 1; column++) {
    const end = form.starts[column + 1];
    for (let entry = form.starts[column]; entry < end; entry++) {
      if (column >= form.sparse) targets[at++] = entryAt(form.rows[entry], form.b.length + column - form.sparse);
      else for (let other = entry; other < end; other++) targets[at++] = entryAt(form.rows[entry], form.rows[other]);
    }
  }
  return targets;
}
