// The linear system of each iteration, by a sparse L D Lᵀ of the matrix that analysis.ts draws:
//
//     A dx + δ dy = p    and    Aᵀ dy − Θ⁻¹ dx = h

import type { Analysis } from "./analysis.js";
import type { StandardForm } from "./standard-form.js";

/** A pivot that has lost all but this share of its diagonal is rounding. */
const LOST = 1e-14;

/** Vectors by row are in the order of elimination here, with an unused slot for each dense column. */
export class NewtonSystem {
  /** The place of each entry of the matrix. */
  private readonly places: Int32Array;
  private readonly isColumn: Uint8Array;
  private readonly factor: Float64Array;
  private readonly work: Float64Array;
  private theta: Float64Array = new Float64Array(0);

  constructor(
    private readonly form: StandardForm,
    private readonly analysis: Analysis,
  ) {
    const { placeOf } = analysis;
    this.places = new Int32Array(form.rows.length);
    for (let entry = 0; entry < form.rows.length; entry++) this.places[entry] = placeOf[form.rows[entry]];
    this.isColumn = new Uint8Array(placeOf.length);
    for (const place of placeOf.subarray(form.b.length)) this.isColumn[place] = 1;
    this.factor = new Float64Array(analysis.rows.length);
    this.work = new Float64Array(placeOf.length);
  }

  factorise(theta: Float64Array, delta: number): void {
    this.theta = theta;
    this.assemble(delta);
    this.eliminate();
  }

  private assemble(delta: number): void {
    const { factor, theta } = this;
    const { starts, values, sparse, b } = this.form;
    const { targets, placeOf, starts: diagonals } = this.analysis;
    factor.fill(0);
    for (let place = 0; place < placeOf.length; place++) factor[diagonals[place]] = delta;
    let at = 0;
    for (let column = 0; column < sparse; column++) {
      const end = starts[column + 1];
      for (let entry = starts[column]; entry < end; entry++) {
        const weighted = theta[column] * values[entry];
        for (let other = entry; other < end; other++) factor[targets[at++]] += weighted * values[other];
      }
    }
    for (let entry = starts[sparse]; entry < values.length; entry++) factor[targets[at++]] = values[entry];
    for (let column = sparse; column < theta.length; column++)
      factor[diagonals[placeOf[b.length + column - sparse]]] = -1 / theta[column];
  }

  /** Column by column, each less what the columns before it contribute. */
  private eliminate(): void {
    const { factor, work, isColumn } = this;
    const { starts, rows, rowStarts, rowColumns, rowEntries } = this.analysis;
    for (let place = 0; place < work.length; place++) {
      const first = starts[place];
      const end = starts[place + 1];
      for (let entry = first; entry < end; entry++) work[rows[entry]] = factor[entry];
      for (let at = rowStarts[place]; at < rowStarts[place + 1]; at++) {
        const earlier = rowColumns[at];
        const last = starts[earlier + 1];
        const weight = factor[rowEntries[at]] * factor[starts[earlier]];
        for (let entry = rowEntries[at]; entry < last; entry++) work[rows[entry]] -= weight * factor[entry];
      }
      const least = LOST * factor[first];
      const pivot = isColumn[place] ? Math.min(work[place], factor[first]) : Math.max(work[place], least);
      factor[first] = pivot;
      const inverse = 1 / pivot;
      for (let entry = first + 1; entry < end; entry++) factor[entry] = work[rows[entry]] * inverse;
    }
  }

  /** `p` and `dy` may be the same array. */
  solve(p: Float64Array, h: Float64Array, dx: Float64Array, dy: Float64Array): void {
    const { theta, places } = this;
    const { starts, values, sparse, b } = this.form;
    const slots = this.analysis.placeOf.subarray(b.length);
    dy.set(p);
    for (let column = 0; column < sparse; column++) {
      const weighted = theta[column] * h[column];
      for (let entry = starts[column]; entry < starts[column + 1]; entry++)
        dy[places[entry]] += weighted * values[entry];
    }
    for (let dense = 0; dense < slots.length; dense++) dy[slots[dense]] = h[sparse + dense];
    this.substitute(dy);
    for (let column = 0; column < sparse; column++) {
      let total = -h[column];
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) total += values[entry] * dy[places[entry]];
      dx[column] = theta[column] * total;
    }
    for (let dense = 0; dense < slots.length; dense++) {
      dx[sparse + dense] = dy[slots[dense]];
      dy[slots[dense]] = 0;
    }
  }

  private substitute(vector: Float64Array): void {
    const { factor } = this;
    const { starts, rows } = this.analysis;
    for (let place = 0; place < vector.length; place++) {
      const own = vector[place];
      const end = starts[place + 1];
      for (let entry = starts[place] + 1; entry < end; entry++) vector[rows[entry]] -= own * factor[entry];
    }
    for (let place = vector.length - 1; place >= 0; place--) {
      const first = starts[place];
      const end = starts[place + 1];
      let total = vector[place] / factor[first];
      for (let entry = first + 1; entry < end; entry++) total -= factor[entry] * vector[rows[entry]];
      vector[place] = total;
    }
  }

  /** into = from − A x */
  lessProduct(from: Float64Array, x: Float64Array, into: Float64Array): void {
    const { places } = this;
    const { starts, values } = this.form;
    into.set(from);
    for (let column = 0; column < starts.length - 1; column++) {
      const own = x[column];
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) into[places[entry]] -= own * values[entry];
    }
  }

  /** into = from − Aᵀ y, for the columns from `first` on. */
  lessTransposed(from: Float64Array, y: Float64Array, into: Float64Array, first = 0): void {
    const { places } = this;
    const { starts, values } = this.form;
    for (let column = first; column < starts.length - 1; column++) {
      let total = from[column];
      for (let entry = starts[column]; entry < starts[column + 1]; entry++) total -= values[entry] * y[places[entry]];
      into[column] = total;
    }
  }
}
