// The terms on which a bill is drawn up, and what it is made of.

import { sum } from "../../../basics/numbers.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { type ProjectYear, termsInYear } from "../../../scenario/by-year.js";
import type { Money } from "../../../scenario/schema/quantity.js";
import type { FeeSpec } from "../../../scenario/tariff-terms.js";
import type { Owner } from "../../system/flows.js";

export interface BillTerms {
  /** At the prices of this year of the project, from 0, where one modelled year stands for them all. */
  readonly year: number;
  /** As it is really written. Otherwise a short span is scaled up as the totals are. */
  readonly isReal?: boolean;
}

/** The same, with the first year of the project that is modelled. */
export type DatedTerms = BillTerms & { readonly first: ProjectYear };

export interface BillLine {
  readonly period: BillingPeriod;
  readonly owner: Owner;
  readonly part: string;
  readonly kwh?: number;
  readonly amount: number;
}

/** How many such periods, days and years it is billed as, and the factor on its kWh. */
export function extentOf({ share, ownShare, yearShare, days, stretch }: BillingPeriod, { isReal }: BillTerms) {
  return isReal
    ? { periods: ownShare, days, years: yearShare / stretch, kwh: 1 / stretch }
    : { periods: share, days: days * stretch, years: yearShare, kwh: 1 };
}

export function moneyIn(written: Money | undefined, period: BillingPeriod, { year, first }: DatedTerms): number {
  if (typeof written !== "object") return written ?? 0;
  const value = written.by_month?.[period.monthOfYear ?? 0] ?? written.value;
  const terms = termsInYear({ ...written, value }, { ...first, year: first.year + year + period.year });
  return sum(terms.map(([own = 0, factor]) => (written.times ?? 1) * own * factor));
}

export function feeIn(fee: FeeSpec, month: BillingPeriod, terms: DatedTerms): number {
  const { days, periods, years } = extentOf(month, terms);
  const [daily, monthly, yearly] = [fee.per_day, fee.per_month, fee.per_year].map((own) => moneyIn(own, month, terms));
  return daily * days + monthly * periods + yearly * years;
}

/** What the blocks add for an amount: each its own extra price, from where it begins to where the next does. */
export function byBlocks(amount: number, blocks: readonly { from: number; extra: number }[]): number {
  return sum(
    blocks.map(({ from, extra }, at) => extra * Math.max(0, Math.min(amount, blocks[at + 1]?.from ?? Infinity) - from)),
  );
}
