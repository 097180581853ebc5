// The linear system of each iteration, by a sparse L D Lᵀ of the matrix that ../analysis.ts draws:
//
//     A dx + δ dy = p    and    Aᵀ dy − Θ⁻¹ dx = h
import { copy, Floats, floats } from "./arrays";
import { Analysis, Form } from "./inputs";

/** A pivot that has lost all but this share of its diagonal is rounding. */
const LOST = 1e-14;

/** Vectors by row are in the order of elimination here, with an unused slot for each dense column. */
export class NewtonSystem {
  private readonly factor: Floats;
  private readonly work: Floats;
  private theta: Floats = floats(0);

  /** It renumbers the form's rows by their places. */
  constructor(
    private readonly form: Form,
    private readonly analysis: Analysis,
  ) {
    const rows = form.rows;
    for (let entry = 0, end = rows.length; entry < end; entry++) rows[entry] = analysis.placeOf[rows[entry]];
    this.factor = floats(analysis.rows.length);
    this.work = floats(analysis.placeOf.length);
  }

  factorise(theta: Floats, delta: f64): void {
    this.theta = theta;
    this.assemble(delta);
    this.eliminate();
  }

  private slotOf(denseColumn: i32): i32 {
    return this.analysis.placeOf[this.form.b.length + denseColumn - this.form.sparse];
  }

  private assemble(delta: f64): void {
    const factor = this.factor;
    const theta = this.theta;
    const starts = this.form.starts;
    const values = this.form.values;
    const sparse = this.form.sparse;
    const targets = this.analysis.targets;
    const diagonals = this.analysis.starts;
    factor.fill(0);
    for (let place = 0, end = this.work.length; place < end; place++) factor[diagonals[place]] = delta;
    let at = 0;
    for (let column = 0; column < sparse; column++) {
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++) {
        const weighted = theta[column] * values[entry];
        for (let other = entry; other < end; other++, at++) factor[targets[at]] += weighted * values[other];
      }
    }
    for (let entry = starts[sparse]; entry < values.length; entry++, at++) factor[targets[at]] = values[entry];
    for (let column = sparse; column < theta.length; column++)
      factor[diagonals[this.slotOf(column)]] = -1 / theta[column];
  }

  /** Column by column, each less what the columns before it contribute. Only a dense column's diagonal is negative. */
  private eliminate(): void {
    const factor = this.factor;
    const work = this.work;
    const starts = this.analysis.starts;
    const rows = this.analysis.rows;
    const rowStarts = this.analysis.rowStarts;
    const rowColumns = this.analysis.rowColumns;
    const rowEntries = this.analysis.rowEntries;
    for (let place = 0, count = work.length; place < count; place++) {
      const first = starts[place];
      const end = starts[place + 1];
      for (let entry = first; entry < end; entry++) work[rows[entry]] = factor[entry];
      for (let at = rowStarts[place], rowEnd = rowStarts[place + 1]; at < rowEnd; at++) {
        const earlier = rowColumns[at];
        const weight = factor[rowEntries[at]] * factor[starts[earlier]];
        for (let entry = rowEntries[at], last = starts[earlier + 1]; entry < last; entry++)
          work[rows[entry]] -= weight * factor[entry];
      }
      const diagonal = factor[first];
      const pivot = diagonal < 0 ? Math.min(work[place], diagonal) : Math.max(work[place], LOST * diagonal);
      factor[first] = pivot;
      const inverse = 1 / pivot;
      for (let entry = first + 1; entry < end; entry++) factor[entry] = work[rows[entry]] * inverse;
    }
  }

  /** `p` and `dy` may be the same array. */
  solve(p: Floats, h: Floats, dx: Floats, dy: Floats): void {
    const theta = this.theta;
    const starts = this.form.starts;
    const rows = this.form.rows;
    const values = this.form.values;
    const sparse = this.form.sparse;
    copy(p, dy);
    for (let column = 0; column < sparse; column++) {
      const weighted = theta[column] * h[column];
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++)
        dy[rows[entry]] += weighted * values[entry];
    }
    for (let column = sparse; column < theta.length; column++) dy[this.slotOf(column)] = h[column];
    this.substitute(dy);
    for (let column = 0; column < sparse; column++) {
      let total = -h[column];
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++)
        total += values[entry] * dy[rows[entry]];
      dx[column] = theta[column] * total;
    }
    for (let column = sparse; column < theta.length; column++) {
      dx[column] = dy[this.slotOf(column)];
      dy[this.slotOf(column)] = 0;
    }
  }

  private substitute(vector: Floats): void {
    const factor = this.factor;
    const starts = this.analysis.starts;
    const rows = this.analysis.rows;
    for (let place = 0, count = vector.length; place < count; place++) {
      const own = vector[place];
      for (let entry = starts[place] + 1, end = starts[place + 1]; entry < end; entry++)
        vector[rows[entry]] -= own * factor[entry];
    }
    for (let place = vector.length - 1; place >= 0; place--) {
      const first = starts[place];
      let total = vector[place] / factor[first];
      for (let entry = first + 1, end = starts[place + 1]; entry < end; entry++)
        total -= factor[entry] * vector[rows[entry]];
      vector[place] = total;
    }
  }

  /** into = from − A x */
  lessProduct(from: Floats, x: Floats, into: Floats): void {
    const starts = this.form.starts;
    const rows = this.form.rows;
    const values = this.form.values;
    copy(from, into);
    for (let column = 0, count = starts.length - 1; column < count; column++) {
      const own = x[column];
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++)
        into[rows[entry]] -= own * values[entry];
    }
  }

  /** into = from − Aᵀ y */
  lessTransposed(from: Floats, y: Floats, into: Floats): void {
    const starts = this.form.starts;
    const rows = this.form.rows;
    const values = this.form.values;
    for (let column = 0, count = starts.length - 1; column < count; column++) {
      let total = from[column];
      for (let entry = starts[column], end = starts[column + 1]; entry < end; entry++)
        total -= values[entry] * y[rows[entry]];
      into[column] = total;
    }
  }
}
