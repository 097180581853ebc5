// Metrics that are weighted sums of others.

import { remember } from "../../basics/memo.js";
import { sortedEntries } from "../../basics/tree.js";
import { faultAt, type Scenario } from "../../scenario/scenario.js";
import { type Weights, weighted } from "../../solver/job.js";

/** Each index as weights on cost and the impacts. */
export type IndexWeights = Readonly<Record<string, Weights>>;

export const withIndices = (
  totals: Readonly<Record<string, number>>,
  indices: IndexWeights,
): Record<string, number> => ({
  ...totals,
  ...Object.fromEntries(sortedEntries(indices).map(([name, weights]) => [name, weighted(weights, totals)])),
});

/** The indices that need no solves. */
export const plainIndices = ({ value }: Scenario): IndexWeights =>
  Object.fromEntries(
    sortedEntries(value.indices).flatMap(([name, own]) => (own.relative_to ? [] : [[name, own.weights]])),
  );

/** A scenario's indices. A design that is kept, or run on other steps, is still measured by those that it was chosen by. */
export class Indices {
  private readonly relative = new Map<string, Promise<Weights>>();

  /** `least` gives the least that a metric can be, or NaN if there is no solution. */
  constructor(
    private readonly scenario: Scenario,
    private readonly least: (metric: string) => Promise<number>,
  ) {}

  /** One that is relative to minima is left out until it is asked for, since that costs solves. */
  async known(): Promise<IndexWeights> {
    const relative = await Promise.all([...this.relative].map(async ([name, weights]) => [name, await weights]));
    return { ...plainIndices(this.scenario), ...Object.fromEntries(relative) };
  }

  async inBasicMetrics(weights: Weights): Promise<Weights> {
    const basic = new Map<string, number>();
    for (const [name, weight] of sortedEntries(weights))
      for (const [metric, share] of sortedEntries(await this.weightsOf(name)))
        basic.set(metric, (basic.get(metric) ?? 0) + weight * share);
    return Object.fromEntries(basic);
  }

  private weightsOf(name: string): Weights | Promise<Weights> {
    const { indices = {} } = this.scenario.value;
    if (!Object.hasOwn(indices, name)) return { [name]: 1 };
    const { weights, relative_to } = indices[name];
    const overMinimum = async ([metric, weight]: [string, number]) => {
      const least = await this.least(metric);
      if (least <= 0)
        throw faultAt(
          this.scenario,
          ["indices", name, "relative_to"],
          `cannot divide by the least ${metric}, which is ${least}. Remove it, and scale the weights.`,
        );
      // With no solution there is no minimum, and the solve that follows will say why.
      return [metric, weight / (least || 1)];
    };
    const overMinima = async () => Object.fromEntries(await Promise.all(sortedEntries(weights).map(overMinimum)));
    return relative_to ? remember(this.relative, name, overMinima) : weights;
  }
}
