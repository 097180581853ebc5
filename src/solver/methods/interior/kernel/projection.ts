// From an iterate near the optimum to a point exactly on the optimal face (Mehrotra and Ye, 1993).
import { copy, Floats, floats, Ints, ints } from "./arrays";
import { Iterate } from "./iteration";

const EXACT = 1e-11;
const NEAR_ENOUGH = 2e-9;
const MOST_ROUNDS = 8;

export class Projection {
  readonly x: Floats;
  /** By column: −1 if every optimum has it at zero, 1 if at its upper bound, and otherwise 0. */
  readonly side: Ints;
  private readonly most: Floats;
  private readonly theta: Floats;
  private readonly dx: Floats;
  private readonly none: Floats;
  private readonly left: Floats;

  constructor(private readonly iterate: Iterate) {
    const form = iterate.form;
    const columns = form.c.length;
    this.x = floats(columns);
    this.side = ints(columns);
    this.theta = floats(columns);
    this.dx = floats(columns);
    this.none = floats(columns);
    this.left = floats(iterate.b.length);
    this.most = floats(columns).fill(Infinity);
    for (let at = 0; at < form.bounded.length; at++) this.most[form.bounded[at]] = form.u[at];
  }

  /** The columns that are left move as little as they can to keep the rows. It says whether they can. */
  project(): bool {
    const system = this.iterate.system;
    const x = this.x;
    this.takeSides();
    system.factorise(this.theta, 1e-11);
    let before = Infinity;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const error = this.error();
      if (error <= EXACT || !(error < before / 2)) break;
      before = error;
      system.solve(this.left, this.none, this.dx, this.left);
      for (let column = 0; column < x.length; column++)
        if (this.side[column] === 0) x[column] = Math.min(this.most[column], Math.max(0, x[column] + this.dx[column]));
    }
    return this.error() <= NEAR_ENOUGH;
  }

  /** Of each pair, the lesser side is taken as zero. */
  private takeSides(): void {
    const primal = this.iterate.primal;
    const dual = this.iterate.dual;
    const bounded = this.iterate.form.bounded;
    const x = this.x;
    const side = this.side;
    copy(primal, x);
    for (let column = 0; column < x.length; column++) side[column] = primal[column] < dual[column] ? -1 : 0;
    for (let at = 0, pair = x.length; at < bounded.length; at++, pair++)
      if (primal[pair] < dual[pair] && primal[pair] < primal[bounded[at]]) side[bounded[at]] = 1;
    for (let column = 0; column < x.length; column++) {
      if (side[column] !== 0) x[column] = side[column] < 0 ? 0 : this.most[column];
      this.theta[column] = Math.max(1e-30, Math.min(Math.min(1, x[column]), this.most[column] - x[column]));
    }
  }

  private error(): f64 {
    const b = this.iterate.b;
    this.iterate.system.lessProduct(b, this.x, this.left);
    let error = 0.0;
    for (let row = 0; row < b.length; row++) error = Math.max(error, Math.abs(this.left[row]) / (1 + Math.abs(b[row])));
    return error;
  }
}
