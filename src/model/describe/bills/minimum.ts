// The least of each bill, and the lines that count towards it.

import type { BillingPeriod } from "../../../days/billing.js";
import { billingMonths, billingYears, shareWithin } from "../../../days/billing.js";
import { levelYearsOf } from "../../../finance/years.js";
import type { Amount } from "../../system/amounts.js";
import { amountOf, scaledBy, total } from "../../system/amounts.js";
import type { Flow } from "../../system/flows.js";
import type { Bill, Minimum } from "../../system/rules.js";
import { feeFor } from "../fees.js";
import type { BilledMarket } from "./tiers.js";

export function describeMinimum(
  { builder, flow, spec, path: buying }: BilledMarket,
  sell: { readonly flow: Flow; readonly every: "month" | "year" } | undefined,
  others: readonly Bill[],
): Minimum[] {
  if (!spec.minimum) return [];
  const { timeline } = builder;
  const path = [...buying, "minimum"];
  const { per_year: yearly, ...monthly } = spec.minimum;
  if (Object.keys(spec.minimum).length === 0 || (monthly.per_day !== undefined && monthly.per_month !== undefined))
    throw builder.fault(path, 'needs "per_day" or "per_month", or "per_year".');
  const charges = builder.running.flatMap(({ metric, part, per, rate, rateIn }) =>
    metric === "cost" &&
    (part === "purchase" || part === "sale") &&
    "flow" in per &&
    [flow, sell?.flow].includes(per.flow)
      ? [{ flow: per.flow, rate, rateIn }]
      : [],
  );

  const lessFees = (least: Amount, within: BillingPeriod) =>
    total([
      least,
      scaledBy(
        overMonths(within, (month) => feeFor(builder, spec.fee ?? {}, [...buying, "fee"], month)),
        -1,
      ),
    ]);
  const overMonths = (within: BillingPeriod, amountIn: (month: BillingPeriod) => Amount) =>
    total((within.month ? [within] : months).map((month) => scaledBy(amountIn(month), shareWithin(month, within))));
  const grows = (bill: Bill) => ("price" in bill ? bill.price.inYear : bill.weights);
  const lineOf = (period: BillingPeriod, least: Amount, bills: readonly Bill[]): Minimum => ({
    kind: "minimum",
    flow,
    part: "minimum",
    period,
    least,
    charges,
    bills,
    weights:
      least.inYear || charges.some(({ rateIn }) => rateIn) || bills.some(grows)
        ? levelYearsOf(builder.scenario)
        : undefined,
  });

  const months = billingMonths(timeline);
  const leastIn = (month: BillingPeriod) => feeFor(builder, monthly, path, month);
  // A credit is carried through the year, so it must not be lost to one month's minimum.
  const isPooled = sell?.every === "year" && Object.keys(monthly).length > 0;
  if (isPooled)
    builder.note(path, "is held against the year's bills together, since credits are carried through the year.");
  const ofMonths = (Object.keys(monthly).length > 0 && !isPooled ? months : []).map((month) =>
    lineOf(
      month,
      lessFees(leastIn(month), month),
      others.filter(({ period }) => period === month),
    ),
  );
  const ofYears = (yearly === undefined && !isPooled ? [] : billingYears(timeline)).map((year) => {
    const stated = scaledBy(builder.amount(yearly ?? 0, [...path, "per_year"], { year: year.year }), year.share);
    const pooled = isPooled ? overMonths(year, leastIn) : total([]);
    const greaterIn = (own?: number) => Math.max(amountOf(pooled, own), amountOf(stated, own));
    const least = { level: greaterIn(), inYear: (pooled.inYear ?? stated.inYear) && greaterIn };
    return lineOf(
      year,
      lessFees(least, year),
      [...others, ...ofMonths].filter(({ period }) => shareWithin(period, year) > 0),
    );
  });
  return [...ofMonths, ...ofYears];
}
