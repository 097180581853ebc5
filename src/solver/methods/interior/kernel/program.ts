// The kernel's copy of a linear programme, as ../../../problem/linear.ts has it.
import { Floats, Ints, ints, LONGEST_SPARSE } from "../../../../basics/kernel/arrays";

export class Program {
  /** In how many rows each column stands. */
  readonly lengths: Ints;
  /** The nodes of the matrix to factorise are the rows, and then the dense columns. A sparse column has 0 here. */
  readonly nodeOf: Ints;
  readonly nodes: i32;

  constructor(
    readonly starts: Ints,
    readonly columns: Ints,
    readonly values: Floats,
    readonly rowLower: Floats,
    readonly rowUpper: Floats,
    readonly lower: Floats,
    readonly upper: Floats,
    readonly costs: Floats,
  ) {
    const lengths = ints(lower.length);
    const nodeOf = ints(lower.length);
    for (let entry = 0, end = columns.length; entry < end; entry++) lengths[columns[entry]]++;
    let nodes = rowLower.length;
    for (let column = 0; column < lower.length; column++)
      if (lengths[column] > LONGEST_SPARSE) nodeOf[column] = nodes++;
    this.lengths = lengths;
    this.nodeOf = nodeOf;
    this.nodes = nodes;
  }

  get rowCount(): i32 {
    return this.rowLower.length;
  }

  isBorder(node: i32): bool {
    return node >= this.rowCount || this.starts[node + 1] - this.starts[node] > LONGEST_SPARSE;
  }

  hasSlack(row: i32): bool {
    return this.rowLower[row] < this.rowUpper[row];
  }
}
