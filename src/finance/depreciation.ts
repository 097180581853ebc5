// How a price is set against tax, year by year from the one after the purchase.
import { range } from "../basics/numbers.js";

export interface Depreciation {
  readonly years?: number;
  readonly schedule?: keyof typeof MACRS;
  readonly bonus?: number;
}

/** With the half-year convention (IRS Publication 946, Table A-1). */
const MACRS = {
  macrs_5: [0.2, 0.32, 0.192, 0.1152, 0.1152, 0.0576],
  macrs_7: [0.1429, 0.2449, 0.1749, 0.1249, 0.0893, 0.0892, 0.0893, 0.0446],
};

/** The share of the price in each year. Half of a tax credit comes off the basis. */
export function writtenOff({ years = 1, schedule, bonus = 0 }: Depreciation, credit: number): number[] {
  const shares = schedule ? MACRS[schedule] : range(years).map(() => 1 / years);
  const basis = 1 - credit / 2;
  return shares.map((share, index) => basis * ((1 - bonus) * share + (index === 0 ? bonus : 0)));
}
