// Metrics that are weighted sums of others.

import { remember } from "../../../basics/memo.js";
import { sortedEntries } from "../../../basics/tree.js";
import { coversAYear } from "../../../days/timeline.js";
import { annuity } from "../../../finance/present-value.js";
import type { System } from "../../../model/system/system.js";
import { faultAt, LIFE_CYCLE_COST } from "../../../scenario/scenario.js";
import { type Weights, weighted } from "../../../solver/problem/objectives.js";
import { meanOverFutures } from "./future-weights.js";

/** Each index as weights on cost and the impacts. */
export type IndexWeights = Readonly<Record<string, Weights>>;

export const withIndices = (
  totals: Readonly<Record<string, number>>,
  indices: IndexWeights,
): Record<string, number> => ({
  ...totals,
  ...Object.fromEntries(sortedEntries(indices).map(([name, weights]) => [name, weighted(weights, totals)])),
});

/** What 1 of cost is worth over the whole project; nothing, where the project is not modelled as so many years like those of cost. */
function lifeCycleFactor({ scenario: { value }, timeline, pathway }: System): number | undefined {
  const { discount_rate: rate = 0, years, project_life: life } = value.finance ?? {};
  if (life === undefined || life < (years ?? 0) || !coversAYear(timeline) || value.impacts?.[LIFE_CYCLE_COST])
    return undefined;
  if (pathway) return 1;
  return (years === undefined ? 1 : annuity(rate, years)) / annuity(rate, life) / timeline.yearShare;
}

/** The indices that need no solves. `life_cycle_cost` is one, since it is a multiple of cost. */
export function plainIndices(system: System): IndexWeights {
  const factor = lifeCycleFactor(system);
  const stated = sortedEntries(system.scenario.value.indices).flatMap(([name, own]) =>
    own.relative_to ? [] : [[name, own.weights]],
  );
  return { ...(factor === undefined ? {} : { [LIFE_CYCLE_COST]: { cost: factor } }), ...Object.fromEntries(stated) };
}

/** A scenario's indices. A design that is kept, or run on other steps, is still measured by those that it was chosen by. */
export class Indices {
  /** `least` gives the least that a metric can be, or NaN if there is no solution. */
  constructor(
    private readonly system: System,
    private readonly least: (metric: string) => Promise<number>,
    private readonly relative = new Map<string, Promise<Weights>>(),
  ) {}

  /** Those that one of its futures states. What is relative to minima has one scale for all. */
  ofFuture(future: System): Indices {
    return new Indices(future, this.least, this.relative);
  }

  /** One that is relative to minima is left out until it is asked for, since that costs solves. */
  async known(of = this.system): Promise<IndexWeights> {
    if (of.futures) {
      const each = await Promise.all(of.futures.map(({ system }) => this.ofFuture(system).known(system)));
      const shared = Object.keys(each[0]).filter((name) => each.every((own) => name in own));
      return Object.fromEntries(
        shared.map((name) => [
          name,
          meanOverFutures(
            of,
            each.map((own) => own[name]),
          ),
        ]),
      );
    }
    const relative = await Promise.all([...this.relative].map(async ([name, weights]) => [name, await weights]));
    // A change of the discount rate changes what a design's cost is worth over its life.
    const { [LIFE_CYCLE_COST]: lifeCycle } = plainIndices(of);
    return {
      ...plainIndices(this.system),
      ...(lifeCycle ? { [LIFE_CYCLE_COST]: lifeCycle } : {}),
      ...Object.fromEntries(relative),
    };
  }

  async inBasicMetrics(weights: Weights, of: System): Promise<Weights> {
    if (of.futures) {
      const each = of.futures.map(({ system }) => this.ofFuture(system).inBasicMetrics(weights, system));
      return meanOverFutures(of, await Promise.all(each));
    }
    const basic = new Map<string, number>();
    for (const [name, weight] of sortedEntries(weights))
      for (const [metric, share] of sortedEntries(await this.weightsOf(name, of)))
        basic.set(metric, (basic.get(metric) ?? 0) + weight * share);
    return Object.fromEntries(basic);
  }

  private weightsOf(name: string, of: System): Weights | Promise<Weights> {
    const { scenario } = this.system;
    const { indices = {}, impacts = {} } = scenario.value;
    if (name === LIFE_CYCLE_COST && !indices[name] && !impacts[name]) {
      const weights = plainIndices(of)[name];
      if (weights) return weights;
      throw faultAt(
        scenario,
        ["finance"],
        `gives no ${name}, which needs a year of data, and a project_life of at least its years. Use cost.`,
      );
    }
    if (!Object.hasOwn(indices, name)) return { [name]: 1 };
    const { weights, relative_to } = indices[name];
    const overMinimum = async ([metric, weight]: [string, number]) => {
      const least = await this.least(metric);
      if (least <= 0)
        throw faultAt(
          scenario,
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
