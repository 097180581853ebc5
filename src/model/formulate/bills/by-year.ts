// A line of a bill over the years that one modelled year stands for.

import type { Sum } from "../../../solver/problem/problem.js";
import { scaled } from "../../../solver/problem/problem.js";

/** Its cost in a year of the project or, without one, its level equivalent. */
export type ByYear = (year?: number) => Sum;

/** Without `weights`, nothing in it changes over the years. */
export function levelledTerms(weights: readonly number[] | undefined, costIn: ByYear): ByYear {
  const years = weights?.map((_, year) => costIn(year));
  const level = years?.flatMap((own, year) => scaled(own, weights?.[year] ?? 0)) ?? costIn();
  return (year) => (year === undefined ? level : (years?.[year] ?? level));
}
