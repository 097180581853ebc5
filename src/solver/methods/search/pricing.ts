// Approaches a limit on a total by putting a price on it.

import { clamp } from "../../../basics/numbers.js";
import { dot } from "../../problem/problem.js";
import type { HighsSession } from "../highs-session.js";

export interface PricedLimit {
  readonly costs: Float64Array;
  readonly max: number;
  readonly price: number;
}

const MOST_ROUNDS = 8;
/** Near enough: just inside the limit, by no more than this share of it. */
const WINDOW = 0.006;

/**
 * A limit on a total is a dense row, which makes every simplex step slow. So this charges a price for each total in
 * its place, and moves the price of a lone limit until it is nearly met. That leaves a basis close to the optimum.
 */
export function approachByPricing(session: HighsSession, costs: Float64Array, limits: readonly PricedLimit[]): void {
  const [first] = limits;
  const aim = first.max - (WINDOW / 2) * Math.abs(first.max);
  let last: { price: number; excess: number } | undefined;
  for (let round = 0, { price } = first; round < MOST_ROUNDS; round++) {
    const charged = (cost: number, column: number) =>
      limits.reduce((total, limit) => total + (limit === first ? price : limit.price) * limit.costs[column], cost);
    session.minimise(costs.map(charged));
    const { values } = session.relax();
    session.expectNewCosts();
    if (!values || limits.length > 1 || price === 0) return;
    const excess = dot(first.costs, values) - aim;
    if (Math.abs(excess) <= first.max - aim) return;
    const secant = last && (excess * (price - last.price)) / (last.excess - excess);
    last = { price, excess };
    price += secant ? clamp(secant, -0.3 * price, 0.3 * price) : 0.05 * Math.sign(excess) * price;
  }
}
