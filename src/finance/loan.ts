// A loan that is paid back in equal amounts. What is still owed when the project ends is paid then.

import { range } from "../basics/numbers.js";
import { annuity } from "./present-value.js";

export interface Loan {
  readonly share: number;
  readonly rate: number;
  readonly term: number;
}

/** For each year from 0: what the lender gives or is paid, and the interest within that. Gains are positive. */
export function loanFlows(
  { share, rate, term }: Loan,
  capital: number,
  years: number,
): { loan: number; interest: number }[] {
  const borrowed = share * Math.max(0, capital);
  let owed = borrowed;
  return range(years + 1).map((year) => {
    if (year === 0 || year > term) return { loan: year === 0 ? borrowed : 0, interest: 0 };
    const interest = rate * owed;
    const paid = year === years ? owed + interest : borrowed * annuity(rate, term);
    owed += interest - paid;
    return { loan: -paid, interest: -interest };
  });
}
