// An order of elimination that keeps the factor sparse: least degree first (Tinney and Walker, 1967), and the border last.

export interface Graph {
  /** The neighbours of each node. Those of the border are left out, since it is never asked for them. */
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
  readonly isBorder: Uint8Array;
}

export interface Elimination {
  /** The nodes, in their order. */
  readonly order: Int32Array;
  /** For each node but the border's, in that order: its neighbours when its turn came. */
  readonly starts: Int32Array;
  readonly neighbours: Int32Array;
}

/** Nodes by degree, and among those of one degree, first come first served. */
class DegreeQueue {
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  private least = 0;

  /** Each degree's list is a ring through a head of its own, which is numbered on from the nodes. */
  constructor(
    private readonly nodes: number,
    private readonly greatest: number,
  ) {
    this.next = new Int32Array(nodes + greatest + 1);
    for (let head = nodes; head < this.next.length; head++) this.next[head] = head;
    this.previous = this.next.slice();
  }

  add(node: number, degree: number): void {
    const { next, previous } = this;
    const head = this.nodes + Math.min(degree, this.greatest);
    next[node] = head;
    previous[node] = previous[head];
    next[previous[head]] = node;
    previous[head] = node;
    this.least = Math.min(this.least, degree);
  }

  remove(node: number): void {
    this.next[this.previous[node]] = this.next[node];
    this.previous[this.next[node]] = this.previous[node];
  }

  takeLeast(): number {
    while (this.next[this.nodes + this.least] >= this.nodes) this.least++;
    const node = this.next[this.nodes + this.least];
    this.remove(node);
    return node;
  }
}

function grown(array: Int32Array, needed: number): Int32Array {
  if (needed <= array.length) return array;
  const larger = new Int32Array(Math.ceil(1.5 * needed));
  larger.set(array);
  return larger;
}

/** Nothing, if a factorisation would take more than `mostWork` multiplications. Degrees are small, so the graph is explicit. */
export function leastDegreeOrder(graph: Graph, mostWork: number): Elimination | undefined {
  const { isBorder } = graph;
  const count = isBorder.length;
  const [first, degree, room] = [graph.starts.slice(), new Int32Array(count), new Int32Array(count)];
  let pool = grown(graph.neighbours, graph.neighbours.length + 1);
  let used = graph.neighbours.length;
  const queue = new DegreeQueue(count, 4096);
  const border: number[] = [];
  for (let node = 0; node < count; node++) {
    room[node] = degree[node] = graph.starts[node + 1] - graph.starts[node];
    if (isBorder[node]) border.push(node);
    else queue.add(node, degree[node]);
  }

  const inner = count - border.length;
  const [order, starts, seen] = [new Int32Array(count), new Int32Array(inner + 1), new Int32Array(count)];
  let found: Int32Array = new Int32Array(graph.neighbours.length);
  let [work, visit] = [border.length ** 3 / 6, 0];
  for (let turn = 0; turn < inner; turn++) {
    const node = queue.takeLeast();
    const from = starts[turn];
    const to = from + degree[node];
    order[turn] = node;
    starts[turn + 1] = to;
    work += (degree[node] * (degree[node] + 1)) / 2;
    if (work > mostWork) return undefined;
    found = grown(found, to);
    for (let at = from; at < to; at++) found[at] = pool[first[node] + at - from];

    // Its neighbours lose it, and become neighbours of each other.
    for (let at = from; at < to; at++) {
      const other = found[at];
      if (isBorder[other]) continue;
      const old = first[other];
      const most = degree[other] + to - from - 2;
      if (most > room[other]) {
        pool = grown(pool, used + most + 4);
        first[other] = used;
        room[other] = most + 4;
        used += most + 4;
      }
      let end = first[other];
      seen[other] = ++visit;
      for (let entry = old; entry < old + degree[other]; entry++) {
        const kept = pool[entry];
        if (kept === node) continue;
        seen[kept] = visit;
        pool[end++] = kept;
      }
      for (let entry = from; entry < to; entry++) if (seen[found[entry]] !== visit) pool[end++] = found[entry];
      degree[other] = end - first[other];
      queue.remove(other);
      queue.add(other, degree[other]);
    }
  }
  order.set(border, inner);
  return { order, starts, neighbours: found.subarray(0, starts[inner]) };
}
