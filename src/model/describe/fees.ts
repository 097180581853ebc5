// Fixed charges by the day, the month or the year.

import { tidy } from "../../basics/numbers.js";
import type { Path } from "../../basics/tree.js";
import type { BillingPeriod } from "../../days/billing.js";
import { billingMonths } from "../../days/billing.js";
import type { FeeSpec } from "../../scenario/tariff-terms.js";
import type { Amount } from "../system/amounts.js";
import { scaledBy, total } from "../system/amounts.js";
import { FEE } from "../system/charges.js";
import type { Owner } from "../system/flows.js";
import type { SystemBuilder } from "./system-builder.js";

const PERIODS = ["per_day", "per_month", "per_year"] as const;

export function chargeFee(builder: SystemBuilder, owner: Owner, spec: FeeSpec, path: Path): void {
  const { timeline } = builder;
  const keys = PERIODS.filter((key) => spec[key] !== undefined);
  if (keys.length === 0) throw builder.fault(path, 'needs "per_day", "per_month" or "per_year".');
  const amountIn = (year: number): Amount => {
    const months = billingMonths(timeline).filter((month) => month.year === year);
    const fee = scaledBy(total(months.map((month) => feeFor(builder, spec, path, month))), 1 / timeline.yearShare);
    // Twelve twelfths must be the whole: even its last bit can send a search another way within its gap.
    return { ...fee, level: tidy(fee.level) };
  };
  builder.chargeStanding({ owner, metric: "cost", part: FEE }, amountIn);
}

/** What a month adds to the totals. */
export function feeFor(builder: SystemBuilder, spec: FeeSpec, path: Path, month: BillingPeriod): Amount {
  const { year, monthOfYear, days, stretch, share, yearShare } = month;
  const times = { per_day: days * stretch, per_month: share, per_year: yearShare };
  return total(
    PERIODS.map((key) =>
      scaledBy(builder.amount(spec[key] ?? 0, [...path, key], { year, month: monthOfYear, signed: true }), times[key]),
    ),
  );
}
