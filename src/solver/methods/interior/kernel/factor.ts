// The numerical half of the multifrontal L D Lᵀ of the matrix that ./graph.ts draws.
import {
  accumulate,
  addressOf,
  blank,
  Floats,
  floats,
  Ints,
  ints,
  mark,
  releaseTo,
  Shorts,
} from "../../../../basics/kernel/arrays";
import { moveInto, update, updateTwo } from "./dense";
import { Form } from "./form";
import { Fronts } from "./fronts";

/** A pivot that has lost all but this share of its diagonal is rounding. */
const LOST = 1e-14;

export class Factor {
  /** Column by column: the inverse of its pivot, and then its entries in the rest of its front. */
  readonly values: Floats;
  /** The lower triangles of the open fronts, by columns. All else in it is zero. */
  private readonly workspace: Floats;
  /** By place, as it was before any elimination. */
  private readonly diagonal: Floats;
  /** Of the pivots of the front at hand. */
  private readonly inverses: Floats;
  /** By front: the end of the sparse columns that start in it, and of its entries of dense columns. */
  private readonly columnEnd: Ints;
  private readonly denseEnd: Ints;
  /** Where each entry of a sparse column stands in its front. */
  private readonly position: Shorts;
  /** For each entry of a dense column: its value, and where that goes in its front. */
  private readonly denseValues: Floats;
  private readonly denseTargets: Ints;

  constructor(
    private readonly form: Form,
    private readonly fronts: Fronts,
  ) {
    const denseEntries = form.starts[form.columns] - form.starts[form.sparse];
    this.values = blank<f64>(fronts.entries + 1);
    this.workspace = floats(fronts.workspace + 1);
    this.diagonal = floats(form.b.length);
    this.inverses = floats(fronts.largest);
    this.columnEnd = blank<i32>(fronts.count);
    this.denseEnd = blank<i32>(fronts.count);
    this.position = blank<u16>(form.starts[form.sparse]);
    this.denseValues = blank<f64>(denseEntries);
    this.denseTargets = blank<i32>(denseEntries);
    this.values[fronts.entries] = 0;
    const marked = mark();
    this.locate();
    releaseTo(marked);
  }

  /** A dense column's place. They come last. */
  placeOf(denseColumn: i32): i32 {
    return this.diagonal.length - this.form.columns + denseColumn;
  }

  private locate(): void {
    const form = this.form;
    const fronts = this.fronts;
    // The dense columns' entries by rows, with their columns' places for now.
    const firstDense = ints(form.b.length + 2);
    for (let entry = form.starts[form.sparse]; entry < form.starts[form.columns]; entry++)
      firstDense[form.rows[entry] + 2]++;
    accumulate(firstDense);
    for (let column = form.sparse; column < form.columns; column++)
      for (let entry = form.starts[column]; entry < form.starts[column + 1]; entry++) {
        const at = firstDense[form.rows[entry] + 1]++;
        this.denseValues[at] = form.values[entry];
        this.denseTargets[at] = this.placeOf(column);
      }
    const positions = blank<i32>(form.b.length);
    for (let front = 0; front < fronts.count; front++) this.locateIn(front, firstDense, positions);
  }

  private locateIn(front: i32, firstDense: Ints, positions: Ints): void {
    const form = this.form;
    const fronts = this.fronts;
    const end = fronts.firstPivot[front + 1];
    fronts.positions(front, positions);
    let column = front > 0 ? this.columnEnd[front - 1] : 0;
    for (; column < form.sparse; column++) {
      const first = form.starts[column];
      if (first === form.starts[column + 1] || form.rows[first] >= end) break;
      for (let entry = first; entry < form.starts[column + 1]; entry++)
        this.position[entry] = positions[form.rows[entry]] as u16;
    }
    this.columnEnd[front] = column;
    for (let place = fronts.firstPivot[front]; place < end; place++)
      for (let at = firstDense[place]; at < firstDense[place + 1]; at++)
        this.denseTargets[at] = positions[place] * fronts.sizeOf(front) + positions[this.denseTargets[at]];
    this.denseEnd[front] = firstDense[end];
  }

  factorise(theta: Floats, delta: f64): void {
    const fronts = this.fronts;
    let into = addressOf(this.values, 0);
    for (let front = 0; front < fronts.count; front++) {
      const matrix = addressOf(this.workspace, fronts.offset[front]);
      const size = fronts.sizeOf(front);
      const pivots = fronts.pivotsOf(front);
      this.assemble(front, matrix, size, theta);
      into = this.eliminate(front, matrix, size, pivots, theta, delta, into);
      this.updateParent(front, matrix, size, pivots);
    }
  }

  private assemble(front: i32, matrix: usize, size: i32, theta: Floats): void {
    const starts = this.form.starts;
    const rows = this.form.rows;
    const values = this.form.values;
    const position = this.position;
    const diagonal = this.diagonal;
    for (
      let column = front > 0 ? this.columnEnd[front - 1] : 0, last = this.columnEnd[front];
      column < last;
      column++
    ) {
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
        const weighted = theta[column] * values[entry];
        const target = changetype<Floats>(matrix + ((((position[entry] as i32) * size) as usize) << 3));
        diagonal[rows[entry]] += weighted * values[entry];
        for (let other = entry + 1; other < end; other++) target[position[other]] += weighted * values[other];
      }
    }
    for (let at = front > 0 ? this.denseEnd[front - 1] : 0, last = this.denseEnd[front]; at < last; at++)
      changetype<Floats>(matrix)[this.denseTargets[at]] += this.denseValues[at];
  }

  /** Only a dense column's diagonal is negative. Gives where the next front's columns go. */
  private eliminate(front: i32, matrix: usize, size: i32, pivots: i32, theta: Floats, delta: f64, into: usize): usize {
    const firstPivot = this.fronts.firstPivot[front];
    const firstDense = this.placeOf(this.form.sparse);
    for (let own = 0; own < pivots; own++) {
      const place = firstPivot + own;
      const column = matrix + (((own * size + own) as usize) << 3);
      const hasPartner = (own & 1) === 0 && own + 1 < pivots;
      if (hasPartner) updateTwo(matrix, size, own, own, this.inverses);
      else update(matrix, size, own, own & 1 ? own - 1 : 0, own, this.inverses);
      const diagonal =
        place < firstDense ? this.diagonal[place] + delta : -1 / theta[this.form.sparse + place - firstDense];
      const left = diagonal + load<f64>(column);
      const inverse = 1 / (diagonal < 0 ? Math.min(left, diagonal) : Math.max(left, LOST * diagonal));
      this.diagonal[place] = 0;
      this.inverses[own] = inverse;
      const length = ((size - own) as usize) << 3;
      store<f64>(into, inverse);
      for (let at: usize = 8; at < length; at += 8) store<f64>(into + at, inverse * load<f64>(column + at));
      into += length;
    }
    return into;
  }

  /** Adds the Schur complement to the parent's front, and leaves this one zero. */
  private updateParent(front: i32, matrix: usize, size: i32, pivots: i32): void {
    const fronts = this.fronts;
    const parent = addressOf(this.workspace, fronts.offset[fronts.parent[front]]);
    const stride = (fronts.sizeOf(fronts.parent[front]) as usize) << 3;
    const inParent = changetype<Shorts>(addressOf(fronts.inParent, fronts.firstUpdated[front] - pivots));
    // The last pivot's share is taken on the way.
    const last = matrix + ((((pivots - 1) * size) as usize) << 3);
    if (pivots > 1) {
      let own = pivots;
      for (; own + 1 < size; own += 2) updateTwo(matrix, size, own, pivots - 1, this.inverses);
      if (own < size) update(matrix, size, own, 0, pivots - 1, this.inverses);
    }
    for (let own = pivots; own < size; own++) {
      const weight = -changetype<Floats>(last)[own] * this.inverses[pivots - 1];
      const column = matrix + (((own * size + own) as usize) << 3);
      const target = changetype<Floats>(parent + (inParent[own] as usize) * stride);
      moveInto(target, addressOf(inParent, own), column, weight, last + ((own as usize) << 3), size - own);
    }
    for (let at = matrix, end = matrix + (((pivots * size) as usize) << 3); at < end; at += 8) store<f64>(at, 0);
  }
}
