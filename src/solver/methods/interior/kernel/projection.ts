// From an iterate near the optimum to a point exactly on the optimal face (Mehrotra and Ye, 1993).
import { blank, clear, copy, Floats } from "../../../../basics/kernel/arrays";
import { Iterate } from "./iteration";

const EXACT = 1e-11;
const NEAR_ENOUGH = 2e-9;
const MOST_ROUNDS = 8;

/** It borrows the arrays of the iterate's directions, and so holds only until the next iteration. */
export class Projection {
  readonly x: Floats;
  /** By column: −1 if every optimum has it at zero, 1 if at its upper bound, and otherwise 0. */
  readonly side: StaticArray<i8>;
  private readonly most: Floats;
  private readonly dx: Floats;
  private readonly left: Floats;

  constructor(private readonly iterate: Iterate) {
    this.side = blank<i8>(iterate.form.columns);
    this.x = iterate.chosen.primal;
    this.most = iterate.corrector.dual;
    this.dx = iterate.corrector.primal;
    this.left = iterate.corrector.y;
  }

  /** The columns that are left move as little as they can to keep the rows. It says whether they can. */
  project(): bool {
    const system = this.iterate.system;
    const x = this.x;
    this.takeSides();
    system.factorise(1e-11);
    let before = Infinity;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const error = this.error();
      if (error <= EXACT || !(error < before / 2)) return error <= NEAR_ENOUGH;
      before = error;
      clear(this.dx);
      system.solve(this.dx, this.left);
      for (let column = 0; column < this.side.length; column++)
        if (this.side[column] === 0) x[column] = Math.min(this.most[column], Math.max(0, x[column] + this.dx[column]));
    }
    return this.error() <= NEAR_ENOUGH;
  }

  /** Of each pair, the lesser side is taken as zero. */
  private takeSides(): void {
    const form = this.iterate.form;
    const primal = this.iterate.primal;
    const dual = this.iterate.dual;
    const theta = this.iterate.system.theta;
    const x = this.x;
    const side = this.side;
    const most = this.most.fill(Infinity);
    copy(primal, x);
    for (let column = 0; column < form.columns; column++) side[column] = primal[column] < dual[column] ? -1 : 0;
    for (let at = 0, pair = form.columns; at < form.boundedCount; at++, pair++) {
      most[form.bounded[at]] = form.u[at];
      if (primal[pair] < dual[pair] && primal[pair] < primal[form.bounded[at]]) side[form.bounded[at]] = 1;
    }
    for (let column = 0; column < form.columns; column++) {
      if (side[column] !== 0) x[column] = side[column] < 0 ? 0 : most[column];
      theta[column] = Math.max(1e-30, Math.min(Math.min(1, x[column]), most[column] - x[column]));
    }
  }

  private error(): f64 {
    const b = this.iterate.form.b;
    this.iterate.form.lessProduct(b, this.x, this.left);
    let error = 0.0;
    for (let row = 0; row < b.length; row++) error = Math.max(error, Math.abs(this.left[row]) / (1 + Math.abs(b[row])));
    return error;
  }
}
