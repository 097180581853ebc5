// The symbolic half of a multifrontal factorisation (Duff and Reid, 1983). A front is a small dense matrix, of some
// pivots and of the later nodes that they update. Fronts are numbered in postorder, so that work stays in the cache.
import { accumulate, blank, Ints, ints, Shorts } from "../../../../basics/kernel/arrays";
import { Elimination } from "./ordering";

/** The supernodes' tree, in which a child is merged into its parent wherever that saves more than its zeros cost. */
class AssemblyTree {
  readonly parent: Ints;
  /** The supernode whose front each belongs to. */
  readonly owner: Ints;
  readonly pivots: Ints;
  readonly updates: Ints;
  /** In each owner's subtree. */
  readonly fronts: Ints;
  /** The child with the largest subtree, or −1. */
  readonly largest: Ints;

  constructor(elimination: Elimination) {
    const count = elimination.count;
    this.parent = ints(count);
    this.owner = ints(count);
    this.pivots = ints(count);
    this.updates = ints(count);
    this.fronts = ints(count);
    this.largest = ints(count).fill(-1);
    this.link(elimination);
    this.merge(count - 1);
  }

  private link(elimination: Elimination): void {
    const starts = elimination.starts;
    const root = elimination.count - 1;
    const supernodeOf = blank<i32>(elimination.order.length);
    for (let own = 0; own <= root; own++) {
      this.pivots[own] = starts[own + 1] - starts[own];
      for (let at = starts[own]; at < starts[own + 1]; at++) supernodeOf[elimination.order[at]] = own;
    }
    for (let own = 0; own < root; own++) {
      const node = elimination.order[starts[own]];
      const later = elimination.graph.neighbours(node);
      let parent = root;
      this.updates[own] = elimination.graph.degree[node];
      for (let at = 0, end = this.updates[own]; at < end; at++) parent = min(parent, supernodeOf[later[at]]);
      this.parent[own] = parent;
    }
  }

  private merge(root: i32): void {
    const owner = this.owner;
    const parent = this.parent;
    for (let own = 0; own < root; own++) {
      const size = (this.pivots[parent[own]] + this.updates[parent[own]]) as f64;
      const updates = this.updates[own] as f64;
      const zeros = this.pivots[own] * (size - updates);
      const pays = parent[own] < root && zeros * (10 + size / 2) < 1.25 * updates * updates + 60;
      owner[own] = pays ? parent[own] : own;
      if (pays) this.pivots[parent[own]] += this.pivots[own];
    }
    owner[root] = root;
    for (let own = root - 1; own >= 0; own--) {
      owner[own] = owner[owner[own]];
      parent[own] = owner[parent[own]];
    }
    for (let own = 0; own <= root; own++) {
      if (owner[own] !== own) continue;
      this.fronts[own]++;
      if (own === root) break;
      const rival = this.largest[parent[own]];
      this.fronts[parent[own]] += this.fronts[own];
      if (rival < 0 || this.fronts[own] > this.fronts[rival]) this.largest[parent[own]] = own;
    }
  }

  /** Each owner's number. The largest child comes first, so that few fronts are open at once. */
  postorder(): Ints {
    const root = this.owner.length - 1;
    const numbers = blank<i32>(root + 1);
    const next = blank<i32>(root + 1);
    for (let own = root; own >= 0; own--) {
      if (this.owner[own] !== own) continue;
      const parent = this.parent[own];
      let first = 0;
      if (own < root && this.largest[parent] === own) first = numbers[parent] + 1 - this.fronts[parent];
      else if (own < root) {
        first = next[parent];
        next[parent] += this.fronts[own];
      }
      numbers[own] = first + this.fronts[own] - 1;
      next[own] = first + (this.largest[own] < 0 ? 0 : this.fronts[this.largest[own]]);
    }
    return numbers;
  }
}

export class Fronts {
  count: i32 = 0;
  /** Each node's place in the order of elimination. All below are by place. */
  readonly placeOf: Ints;
  /** By front: its first pivot, and where its `updated` start. */
  readonly firstPivot: Ints;
  readonly firstUpdated: Ints;
  readonly parent: Ints;
  /** Where it lies in the workspace while it is open. */
  readonly offset: Ints;
  /** The later nodes of each front, in rising order, and their positions in its parent. */
  updated: Ints = ints(0);
  inParent: Shorts = blank<u16>(0);
  workspace: i32 = 0;
  largest: i32 = 0;
  /** Of the factor. */
  entries: i32 = 0;

  /** It takes its memory before the ordering does, so that the ordering's can be released. */
  constructor(nodes: i32) {
    this.placeOf = blank<i32>(nodes);
    this.firstPivot = blank<i32>(nodes + 2);
    this.firstUpdated = blank<i32>(nodes + 2);
    this.parent = blank<i32>(nodes + 1);
    this.offset = blank<i32>(nodes + 1);
  }

  pivotsOf(front: i32): i32 {
    return this.firstPivot[front + 1] - this.firstPivot[front];
  }

  sizeOf(front: i32): i32 {
    return this.pivotsOf(front) + this.firstUpdated[front + 1] - this.firstUpdated[front];
  }

  /** Writes where each of a front's nodes stands in it. */
  positions(front: i32, byPlace: Ints): void {
    let position = 0;
    for (let place = this.firstPivot[front]; place < this.firstPivot[front + 1]; place++) byPlace[place] = position++;
    for (let at = this.firstUpdated[front]; at < this.firstUpdated[front + 1]; at++)
      byPlace[this.updated[at]] = position++;
  }

  arrange(elimination: Elimination): void {
    const tree = new AssemblyTree(elimination);
    const numbers = tree.postorder();
    this.count = tree.fronts[elimination.count - 1];
    for (let own = 0; own < elimination.count; own++) {
      if (tree.owner[own] !== own) continue;
      this.firstPivot[numbers[own] + 1] = tree.pivots[own];
      this.firstUpdated[numbers[own] + 1] = tree.updates[own];
      this.parent[numbers[own]] = own === elimination.count - 1 ? this.count - 1 : numbers[tree.parent[own]];
    }
    this.firstPivot[0] = 0;
    this.firstUpdated[0] = 0;
    accumulate(this.firstPivot, this.count + 1);
    accumulate(this.firstUpdated, this.count + 1);

    const taken = ints(this.count);
    for (let own = 0; own < elimination.count; own++) {
      const front = numbers[tree.owner[own]];
      for (let at = elimination.starts[own]; at < elimination.starts[own + 1]; at++)
        this.placeOf[elimination.order[at]] = this.firstPivot[front] + taken[front]++;
    }
    this.updated = blank<i32>(this.firstUpdated[this.count]);
    for (let own = 0; own < elimination.count - 1; own++)
      if (tree.owner[own] === own)
        this.listUpdated(numbers[own], elimination.graph.neighbours(elimination.order[elimination.starts[own]]));
    this.layOut();
  }

  private listUpdated(front: i32, nodes: Ints): void {
    const updated = this.updated;
    const first = this.firstUpdated[front];
    for (let end = first; end < this.firstUpdated[front + 1]; end++) {
      const place = this.placeOf[nodes[end - first]];
      let at = end;
      for (; at > first && updated[at - 1] > place; at--) updated[at] = updated[at - 1];
      updated[at] = place;
    }
  }

  /** A child and its parent are open together, so the levels of the tree take turns on two stacks. */
  private layOut(): void {
    const isOdd = new StaticArray<bool>(this.count);
    const otherTop = ints(this.count);
    const isSeen = new StaticArray<bool>(this.count);
    const isFirst = new StaticArray<bool>(this.count);
    for (let front = 0; front < this.count - 1; front++) {
      isFirst[front] = !isSeen[this.parent[front]];
      isSeen[this.parent[front]] = true;
    }
    const heights = ints(2);
    for (let front = this.count - 1; front >= 0; front--) {
      const parent = this.parent[front];
      const size = this.sizeOf(front);
      const pivots = this.pivotsOf(front);
      this.offset[front] = otherTop[parent];
      if (parent !== front) {
        isOdd[front] = !isOdd[parent];
        otherTop[front] = this.offset[parent] + (isFirst[front] ? 0 : this.sizeOf(parent) * this.sizeOf(parent));
      }
      heights[isOdd[front] as i32] = max(heights[isOdd[front] as i32], this.offset[front] + size * size);
      this.largest = max(this.largest, size);
      this.entries += pivots * size - (pivots * (pivots - 1)) / 2;
    }
    for (let front = 0; front < this.count; front++) if (isOdd[front]) this.offset[front] += heights[0];
    this.workspace = heights[0] + heights[1];
  }

  /** `updated` was made last, so after a release it must be moved down before anything else is made. */
  moveUpdated(): void {
    const count = this.firstUpdated[this.count];
    const from = changetype<usize>(this.updated);
    this.updated = blank<i32>(count);
    memory.copy(changetype<usize>(this.updated), from, (count as usize) << 2);
  }

  linkToParents(): void {
    this.inParent = blank<u16>(this.updated.length);
    for (let front = 0; front < this.count - 1; front++) this.placeInParent(front);
  }

  private placeInParent(front: i32): void {
    const updated = this.updated;
    const parent = this.parent[front];
    const firstPivot = this.firstPivot[parent];
    const pivots = this.pivotsOf(parent);
    const first = this.firstUpdated[parent];
    for (let at = this.firstUpdated[front], later = first; at < this.firstUpdated[front + 1]; at++) {
      let position = updated[at] - firstPivot;
      if (position >= pivots) {
        while (updated[later] !== updated[at]) later++;
        position = pivots + later - first;
      }
      this.inParent[at] = position as u16;
    }
  }
}
