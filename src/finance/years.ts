// The years that one modelled year stands for: those of its project, or of its period.

import { sum } from "../basics/numbers.js";
import type { Scenario } from "../scenario/scenario.js";
import { levelWeights } from "./present-value.js";

/** What each counts for in a level equivalent. Nothing, if every year is modelled or the project has no stated life. */
export function levelYearsOf({ value: { finance = {} }, period }: Scenario): number[] | undefined {
  const { discount_rate: rate = 0, years, project_life: life } = finance;
  return years === undefined && life !== undefined ? levelWeights(rate, period?.count ?? life) : undefined;
}

/** The steady amount with the same present value as these, by year from 0. */
export const levelled = (weights: readonly number[], amountIn: (year: number) => number): number =>
  sum(weights.map((weight, year) => weight * amountIn(year)));

/** The same for each step. */
export function levelledByStep(weights: readonly number[], amountsIn: (year: number) => Float64Array): Float64Array {
  const level = amountsIn(0).map((amount) => weights[0] * amount);
  for (let year = 1; year < weights.length; year++) {
    const own = amountsIn(year);
    for (let step = 0; step < level.length; step++) level[step] += weights[year] * own[step];
  }
  return level;
}
