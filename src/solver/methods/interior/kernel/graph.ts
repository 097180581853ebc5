// The pattern of the matrix that each iteration factorises.
//
//     | A Θ Aᵀ + δ    D    |      A holds the sparse columns, and D the dense ones, which would fill A Θ Aᵀ.
//     |     Dᵀ      −Θ⁻¹   |
import { accumulate, blank, Ints, ints } from "../../../../basics/kernel/arrays";
import { Program } from "./program";

/** Each node's neighbours, in lists that can grow. The border's are left out, since it is never asked for them. */
export class Graph {
  readonly degree: Ints;
  private readonly lists: StaticArray<usize>;
  private readonly room: Ints;

  constructor(program: Program) {
    this.degree = ints(program.nodes);
    this.room = ints(program.nodes);
    this.lists = new StaticArray<usize>(program.nodes);

    const count = program.lower.length;
    const starts = ints(count + 2);
    for (let column = 0; column < count; column++) starts[column + 2] = program.lengths[column];
    accumulate(starts);
    const rows = blank<i32>(program.columns.length);
    for (let row = 0; row < program.rowCount; row++)
      for (let entry = program.starts[row]; entry < program.starts[row + 1]; entry++)
        rows[starts[program.columns[entry] + 1]++] = row;
    const seen = ints(program.nodes);
    const found = blank<i32>(program.nodes);
    for (let row = 0; row < program.rowCount; row++)
      if (!program.isBorder(row)) this.connect(program, row, starts, rows, seen, found);
  }

  /** Only its first `degree` entries count, and it has no length. */
  neighbours(node: i32): Ints {
    return changetype<Ints>(this.lists[node]);
  }

  /** Its neighbours, with room for so many. */
  reserve(node: i32, count: i32): Ints {
    if (count > this.room[node]) {
      const room = this.room[node] > 0 ? count + (count >> 1) : count;
      const list = heap.alloc(room << 2);
      memory.copy(list, this.lists[node], this.degree[node] << 2);
      this.lists[node] = list;
      this.room[node] = room;
    }
    return this.neighbours(node);
  }

  private connect(program: Program, row: i32, starts: Ints, rows: Ints, seen: Ints, found: Ints): void {
    let count = 0;
    seen[row] = row + 1;
    for (let at = program.starts[row]; at < program.starts[row + 1]; at++) {
      const column = program.columns[at];
      if (program.nodeOf[column] > 0) {
        found[count++] = program.nodeOf[column];
        continue;
      }
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
        if (seen[rows[entry]] === row + 1) continue;
        seen[rows[entry]] = row + 1;
        found[count++] = rows[entry];
      }
    }
    const list = this.reserve(row, count);
    for (let at = 0; at < count; at++) list[at] = found[at];
    this.degree[row] = count;
  }
}
