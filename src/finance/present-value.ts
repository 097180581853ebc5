// Money over time. Year 0 is the day of purchase, and every later amount falls at the end of its year.
import { range, sum } from "../basics/numbers.js";

/** The share of a capital cost that pays it off in equal yearly amounts: r / (1 − (1 + r)^−life). */
export const annuity = (rate: number, life: number): number =>
  rate === 0 ? 1 / life : rate / (1 - (1 + rate) ** -life);

/** What 1 a year is worth now, if it is paid from one time to another. Nothing, unless the second is the later. */
export function worthOfYears(rate: number, from: number, to: number): number {
  if (to <= from) return 0;
  return rate === 0 ? to - from : (presentWorth(rate, from) - presentWorth(rate, to)) / rate;
}

/** What 1 that is paid so many years on is worth now. */
export const presentWorth = (rate: number, years: number): number => (1 + rate) ** -years;

export const discounted = (amounts: readonly number[], rate: number): number[] =>
  amounts.map((amount, year) => amount / (1 + rate) ** year);

/** What each year's amount counts for in the level amount that has the same present value. They add up to 1. */
export function levelWeights(rate: number, years: number): number[] {
  const factors = range(years).map((year) => presentWorth(rate, year));
  return factors.map((factor) => factor / sum(factors));
}
