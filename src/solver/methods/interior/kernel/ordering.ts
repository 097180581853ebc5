// An order of elimination that keeps the factor sparse: minimum degree (Tinney and Walker, 1967), and the border last.
import { blank, Ints, ints } from "../../../../basics/kernel/arrays";
import { Graph } from "./graph";
import { Program } from "./program";

const GREATEST_DEGREE = 4096;

/** Nodes by degree, and among those of one degree, first come first served. */
class DegreeQueue {
  private readonly next: Ints;
  private readonly previous: Ints;
  private least: i32 = 0;

  /** Each degree's list is a ring through a head of its own, which is numbered on from the nodes. */
  constructor(private readonly nodes: i32) {
    this.next = blank<i32>(nodes + GREATEST_DEGREE + 1);
    this.previous = blank<i32>(nodes + GREATEST_DEGREE + 1);
    for (let head = nodes; head <= nodes + GREATEST_DEGREE; head++) {
      this.next[head] = head;
      this.previous[head] = head;
    }
  }

  add(node: i32, degree: i32): void {
    const head = this.nodes + min(degree, GREATEST_DEGREE);
    this.next[node] = head;
    this.previous[node] = this.previous[head];
    this.next[this.previous[head]] = node;
    this.previous[head] = node;
    this.least = min(this.least, degree);
  }

  remove(node: i32): void {
    this.next[this.previous[node]] = this.next[node];
    this.previous[this.next[node]] = this.previous[node];
  }

  takeLeast(): i32 {
    while (this.next[this.nodes + this.least] >= this.nodes) this.least++;
    const node = this.next[this.nodes + this.least];
    this.remove(node);
    return node;
  }
}

/** Nodes go in supernodes: one of least degree, with all that have no other neighbours than its own. */
export class Elimination {
  /** The graph keeps the neighbours that each supernode's first node had left when its turn came. */
  readonly graph: Graph;
  readonly order: Ints;
  /** Where each supernode starts in the order. The last is the border, which may be empty. */
  readonly starts: Ints;
  count: i32 = 0;
  /** Multiplications in one factorisation. */
  work: f64 = 0;
  private readonly queue: DegreeQueue;
  private readonly isBorder: StaticArray<bool>;
  private readonly seen: Ints;
  private done: i32 = 0;

  constructor(private readonly program: Program) {
    this.graph = new Graph(program);
    this.order = blank<i32>(program.nodes);
    this.starts = blank<i32>(program.nodes + 2);
    this.queue = new DegreeQueue(program.nodes);
    this.isBorder = blank<bool>(program.nodes);
    this.seen = ints(program.nodes);
  }

  /** It gives up, and says so, if a factorisation would take more than `mostWork`. */
  run(mostWork: f64): bool {
    const nodes = this.program.nodes;
    let inner = nodes;
    for (let node = 0; node < nodes; node++) {
      this.isBorder[node] = this.program.isBorder(node);
      if (this.isBorder[node]) inner--;
      else this.queue.add(node, this.graph.degree[node]);
    }
    this.work = ((nodes - inner) as f64) ** 3 / 6;
    while (this.done < inner && this.work <= mostWork) this.eliminate(this.queue.takeLeast());
    this.starts[this.count++] = this.done;
    for (let node = 0; node < nodes; node++) if (this.isBorder[node]) this.order[this.done++] = node;
    this.starts[this.count] = this.done;
    return this.work <= mostWork;
  }

  private eliminate(node: i32): void {
    const graph = this.graph;
    const seen = this.seen;
    const own = graph.neighbours(node);
    const degree = graph.degree[node];
    this.starts[this.count++] = this.done;
    this.order[this.done++] = node;
    const turn = this.count;
    seen[node] = turn;
    for (let at = 0; at < degree; at++) seen[own[at]] = turn;

    let left = 0;
    for (let at = 0; at < degree; at++) {
      const other = own[at];
      if (!this.isBorder[other]) this.queue.remove(other);
      if (this.isBorder[other] || this.keepOutsiders(other, turn) > 0) own[left++] = other;
      else this.order[this.done++] = other;
    }
    graph.degree[node] = left;
    for (let length = left; length <= degree; length++) this.work += 0.5 * length * (length + 1);

    // Those that are left become neighbours of each other.
    for (let at = 0; at < left; at++) {
      const other = own[at];
      if (this.isBorder[other]) continue;
      let end = graph.degree[other];
      const list = graph.reserve(other, end + left - 1);
      for (let entry = 0; entry < left; entry++) if (entry !== at) list[end++] = own[entry];
      graph.degree[other] = end;
      this.queue.add(other, end);
    }
  }

  /** Drops the neighbours that were seen in this turn, and counts the others. */
  private keepOutsiders(node: i32, turn: i32): i32 {
    const list = this.graph.neighbours(node);
    const seen = this.seen;
    let count = 0;
    for (let at = 0, end = this.graph.degree[node]; at < end; at++) {
      const other = list[at];
      list[count] = other;
      count += (seen[other] !== turn) as i32;
    }
    this.graph.degree[node] = count;
    return count;
  }
}
