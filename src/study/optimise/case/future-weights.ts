// Weights on the metrics of several futures, and on those of one.

import { hashOf } from "../../../basics/hash.js";
import type { System } from "../../../model/system/system.js";
import { futuresOf, inFuture } from "../../../model/system/system.js";
import type { Request } from "../../../solver/job.js";
import type { Weights } from "../../../solver/problem/objectives.js";
import { weighted } from "../../../solver/problem/objectives.js";
import type { CaseSolution } from "../methods/method.js";

export const renamed = (weights: Weights, nameOf: (metric: string) => string): Weights =>
  Object.fromEntries(Object.entries(weights).map(([metric, weight]) => [nameOf(metric), weight]));

/** The mean of each future's own weighted sum. They differ where an index or a discount rate does. */
export function meanOverFutures(system: System, each: readonly Weights[]): Weights {
  if (each.every((own) => hashOf(own) === hashOf(each[0]))) return each[0];
  return Object.fromEntries(
    futuresOf(system).flatMap(({ weight }, index) =>
      Object.entries(each[index]).map(([metric, own]) => [inFuture(metric, index), weight * own]),
    ),
  );
}

/** A solution's request as it falls on one future. A limit on the mean becomes what that future has reached. */
export function requestInFuture(joint: System, index: number, { request, totals = {} }: CaseSolution): Request {
  const names = [...joint.metrics, ...joint.sideTotals];
  const reached = Object.fromEntries(names.map((name) => [name, totals[inFuture(name, index)]]));
  const { weight } = futuresOf(joint)[index];
  const ownPart = (weights: Weights, share: number): Weights =>
    Object.fromEntries(
      names.flatMap((name) => {
        const own = (weights[name] ?? 0) + (weights[inFuture(name, index)] ?? 0) / share;
        return name in weights || inFuture(name, index) in weights ? [[name, own]] : [];
      }),
    );
  const limits = request.limits.flatMap(({ on, max }) => {
    const isOwn = Object.keys(on).every((key) => names.some((name) => key === inFuture(name, index)));
    if (isOwn) return { on: ownPart(on, 1), max };
    const own = ownPart(on, weight);
    const amount = weighted(own, reached);
    return Object.keys(own).length > 0 ? { on: own, max: amount + 1e-7 * Math.abs(amount) } : [];
  });
  return {
    ...request,
    minimise: request.minimise.map((weights) => ownPart(weights, weight)),
    limits,
    floor: undefined,
  };
}
