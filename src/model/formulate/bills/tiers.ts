// Tier = the change in price × the use above its threshold.

import { sum } from "../../../basics/numbers.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { usedIn } from "../../../days/billing.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { constant, scaled } from "../../../solver/problem/problem.js";
import type { Flow } from "../../system/flows.js";
import { LIKELY_MAX_FACTOR } from "../../system/magnitude.js";
import type { Tier } from "../../system/rules.js";
import type { Equations } from "../equations.js";

/** The kWh of a flow in a period, each times a rate. */
export const useIn = (equations: Equations, { steps, hours }: BillingPeriod, flow: Flow, rate?: Float64Array): Sum =>
  steps.flatMap((step, at) => scaled(equations.power([flow], step), hours[at] * (rate?.[step.index] ?? 1)));

/** How far an amount lies above a threshold, at a price. It lies between `least` and `most`, and seldom above `likelyMax`. */
export function costAbove(
  { problem }: Equations,
  amount: Sum,
  threshold: number,
  price: number,
  { least = 0, most, likelyMax }: { least?: number; most: number; likelyMax: number },
): Sum {
  if (price >= 0) {
    const above: Sum = [[problem.variable(), 1]];
    problem.atLeast(above, [...amount, ...constant(-threshold)]);
    return scaled(above, price);
  }
  // A discount is earned only once the threshold is reached.
  const room = Math.max(0, most - threshold);
  const above: Sum = [[problem.variable({ max: room, likelyMax }), 1]];
  const reached: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
  problem.atMost(above, [...amount, ...constant(-least), ...scaled(reached, least - threshold)]);
  problem.atMost(above, scaled(reached, room));
  // No optimum needs this, but it shows a search at once that a period is past the threshold.
  problem.atMost([...amount, ...constant(-threshold)], above);
  return scaled(above, price);
}

/** With `billedKw`, the threshold is for each of those. */
export function tierCost(equations: Equations, tier: Tier, billedKw?: Sum): Sum {
  const [{ problem, magnitude }, { counted: period, flow, sold, threshold, price, mostKw, per }] = [equations, tier];
  const range = { most: usedIn(period, mostKw), likelyMax: LIKELY_MAX_FACTOR * magnitude * sum(period.hours) };
  const costOf = (use: Sum, least = 0) =>
    per && billedKw
      ? costAbove(equations, [...use, ...scaled(billedKw, -threshold)], 0, price.level, {
          ...range,
          least: least - threshold * per.mostKw,
        })
      : costAbove(equations, use, threshold, price.level, { ...range, least });
  const net = [...useIn(equations, period, flow), ...(sold ? scaled(useIn(equations, period, sold.flow), -1) : [])];
  if (!sold || price.level >= 0) return costOf(net);
  const least = -usedIn(period, sold.max);
  if (-least <= range.likelyMax) return costOf(net, least);
  // With no near bound on the sales, a discount's rows need a use that is never negative.
  const [used, spare] = [problem.variable({ max: range.most }), problem.variable()];
  problem.equal(
    [
      [used, 1],
      [spare, -1],
    ],
    net,
  );
  problem.exclusive([used, spare]);
  return costOf([[used, 1]]);
}
