// Amounts of money that may grow.
import { sum } from "../../basics/numbers.js";

export interface Amount {
  /** Where one modelled year stands for all of the project: the level equivalent of those years. */
  readonly level: number;
  /** Where it changes over those years: the true amount in one of them, from 0. */
  readonly inYear?: (year: number) => number;
}

/** Without a year, its level equivalent. */
export const amountOf = ({ level, inYear }: Amount, year?: number): number =>
  inYear && year !== undefined ? inYear(year) : level;

export const scaledBy = ({ level, inYear }: Amount, factor: number): Amount => ({
  level: level * factor,
  inYear: inYear && ((year) => inYear(year) * factor),
});

export const total = (amounts: readonly Amount[]): Amount => ({
  level: sum(amounts.map(({ level }) => level)),
  inYear: amounts.some(({ inYear }) => inYear)
    ? (year) => sum(amounts.map((amount) => amountOf(amount, year)))
    : undefined,
});
