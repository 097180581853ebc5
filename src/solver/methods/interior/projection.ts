// From an iterate near the optimum to a point exactly on the optimal face (Mehrotra and Ye, 1993).

import type { Iterate } from "./iteration.js";

const EXACT = 1e-11;
const NEAR_ENOUGH = 2e-9;
const MOST_ROUNDS = 8;

export interface Projected {
  readonly x: Float64Array;
  /** By column: −1 if every optimum has it at zero, 1 if at its upper bound, and otherwise 0. */
  readonly side: Int8Array;
}

/** Of each pair, the lesser side is taken as zero, and the columns left move as little as they can to keep the rows. */
export function projected({ form, primal, dual, system, b }: Iterate): Projected | undefined {
  const { c, u, bounded } = form;
  const [x, side, theta] = [primal.slice(0, c.length), new Int8Array(c.length), new Float64Array(c.length)];
  const most = new Float64Array(c.length).fill(Infinity);
  for (let column = 0; column < c.length; column++) if (primal[column] < dual[column]) side[column] = -1;
  for (let at = 0, pair = c.length; at < bounded.length; at++, pair++) {
    most[bounded[at]] = u[at];
    if (primal[pair] < dual[pair] && primal[pair] < primal[bounded[at]]) side[bounded[at]] = 1;
  }
  for (let column = 0; column < c.length; column++) {
    if (side[column] !== 0) x[column] = side[column] < 0 ? 0 : most[column];
    theta[column] = side[column] === 0 ? Math.max(1e-30, Math.min(1, x[column], most[column] - x[column])) : 1e-30;
  }

  system.factorise(theta, 1e-11);
  const [left, dx, none] = [new Float64Array(b.length), new Float64Array(c.length), new Float64Array(c.length)];
  for (let round = 0, before = Infinity; ; round++) {
    system.lessProduct(b, x, left);
    let error = 0;
    for (let row = 0; row < b.length; row++) error = Math.max(error, Math.abs(left[row]) / (1 + Math.abs(b[row])));
    if (error <= EXACT || !(error < before / 2) || round === MOST_ROUNDS)
      return error <= NEAR_ENOUGH ? { x, side } : undefined;
    before = error;
    system.solve(left, none, dx, left);
    for (let column = 0; column < c.length; column++)
      if (side[column] === 0) x[column] = Math.min(most[column], Math.max(0, x[column] + dx[column]));
  }
}
