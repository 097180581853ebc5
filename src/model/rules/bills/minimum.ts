// minimum = (the least − the fee − energy − sales − the other lines)⁺ in each period.

import { mean, sum } from "../../../basics/numbers.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { billingMonths, billingYears } from "../../../days/billing.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { constant, scaled } from "../../../solver/problem/problem.js";
import { feeFor } from "../../components/fee/fee.js";
import type { Amount } from "../../system/amounts.js";
import { firstYearOf, scaledBy, total } from "../../system/amounts.js";
import type { Price } from "../../system/charges.js";
import type { Market } from "../../system/components.js";
import type { Bill, Minimum } from "../../system/rules.js";
import type { Equations } from "../equations.js";
import type { Billed } from "./tiers.js";
import { useIn } from "./tiers.js";

export function describeMinimum(
  { builder, flow, spec, path: buying }: Billed,
  { sell }: Market,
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
  const counting = (month: BillingPeriod, amount: Amount) => scaledBy(amount, month.share / month.ownShare);
  const lessFees = (least: Amount, months: readonly BillingPeriod[]) =>
    total([
      least,
      ...months.map((month) =>
        scaledBy(counting(month, feeFor(builder, spec.fee ?? {}, [...buying, "fee"], month)), -1),
      ),
    ]);
  const lineOf = (period: BillingPeriod, least: Amount, bills: readonly Bill[]): Minimum => ({
    kind: "minimum",
    flow,
    part: "minimum",
    period,
    least,
    charges,
    bills,
  });

  const months = billingMonths(timeline);
  const ofMonths = (Object.keys(monthly).length > 0 ? months : []).map((month) =>
    lineOf(
      month,
      lessFees(counting(month, feeFor(builder, monthly, path, month)), [month]),
      others.filter(({ period }) => period === month),
    ),
  );
  const ofYears = (yearly === undefined ? [] : billingYears(timeline)).map((year) => {
    const isWithin = ({ year: own, moments: [{ wall }] }: BillingPeriod) =>
      own === year.year && wall >= year.moments[0].wall && wall <= year.moments[year.moments.length - 1].wall;
    const least = scaledBy(builder.amount(yearly ?? 0, [...path, "per_year"], { year: year.year }), year.share);
    return lineOf(
      year,
      lessFees(least, months.filter(isWithin)),
      [...others, ...ofMonths].filter(({ period }) => isWithin(period)),
    );
  });
  const all = [...ofMonths, ...ofYears];
  const growthOf = ({ rate, rateIn }: Price) => (rateIn ? sum(rateIn(0)) / sum(rate) : 1);
  if (all.some(({ least }) => Math.abs(firstYearOf(least) / least.level - growthOf(charges[0])) > 1e-9))
    builder.note(
      path,
      "grows at another rate than the price, and is held against the level bill. Years in which it binds more, or less, are not seen.",
    );
  return all;
}

/** `costs` are those of the lines before it. */
export function minimumCost(
  equations: Equations,
  { period, least, charges, bills }: Minimum,
  costs: ReadonlyMap<Bill, Sum>,
): Sum {
  const others = [
    ...charges.flatMap(({ flow, rate }) => useIn(equations, period, flow, rate)),
    ...bills.flatMap((bill) => costs.get(bill) ?? []),
  ];
  // It is counted in kWh at the mean price, so that it is of one size with the flows.
  const unit =
    mean(charges[0].rate.map(Math.abs)) || Math.abs(least.level) / (equations.magnitude * sum(period.hours)) || 1;
  const lacking: Sum = [[equations.problem.variable(), 1]];
  equations.problem.atLeast(lacking, scaled([...constant(least.level), ...scaled(others, -1)], 1 / unit));
  return scaled(lacking, unit);
}
