// minimum = (the least − the fee − energy − net-metered sales − the other lines)⁺ in each period.

import { mean, sum } from "../../../basics/numbers.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { billingMonths, billingYears } from "../../../days/billing.js";
import { levelYearsOf } from "../../../finance/years.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { constant, scaled } from "../../../solver/problem/problem.js";
import { feeFor } from "../../components/fee/fee.js";
import type { Amount } from "../../system/amounts.js";
import { amountOf, scaledBy, total } from "../../system/amounts.js";
import type { Price } from "../../system/charges.js";
import { rateOf } from "../../system/charges.js";
import type { Flow } from "../../system/flows.js";
import type { Bill, Minimum } from "../../system/rules.js";
import type { Equations } from "../equations.js";
import type { ByYear } from "./by-year.js";
import { levelledTerms } from "./by-year.js";
import type { Billed } from "./tiers.js";
import { useIn } from "./tiers.js";

export function describeMinimum(
  { builder, flow, spec, path: buying }: Billed,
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

  const lessFees = (least: Amount, months: readonly BillingPeriod[]) =>
    total([least, ...months.map((month) => scaledBy(feeFor(builder, spec.fee ?? {}, [...buying, "fee"], month), -1))]);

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
        ? levelYearsOf(builder.scenario.value)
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
      lessFees(leastIn(month), [month]),
      others.filter(({ period }) => period === month),
    ),
  );
  const ofYears = (yearly === undefined && !isPooled ? [] : billingYears(timeline)).map((year) => {
    const isWithin = ({ year: own, moments: [{ wall }] }: BillingPeriod) =>
      own === year.year && wall >= year.moments[0].wall && wall <= year.moments[year.moments.length - 1].wall;
    const stated = scaledBy(builder.amount(yearly ?? 0, [...path, "per_year"], { year: year.year }), year.share);
    const pooled = total(isPooled ? months.filter(isWithin).map(leastIn) : []);
    const greaterIn = (own?: number) => Math.max(amountOf(pooled, own), amountOf(stated, own));
    const least = { level: greaterIn(), inYear: (pooled.inYear ?? stated.inYear) && greaterIn };
    return lineOf(
      year,
      lessFees(least, months.filter(isWithin)),
      [...others, ...ofMonths].filter(({ period }) => isWithin(period)),
    );
  });
  return [...ofMonths, ...ofYears];
}

/** `costs` are those of the lines before it. Where prices grow, it may bind in some years of the project and not in others. */
export function minimumCost(
  equations: Equations,
  { period, least, charges, bills, weights }: Minimum,
  costs: ReadonlyMap<Bill, ByYear>,
): ByYear {
  const { problem, magnitude } = equations;
  // It is counted in kWh at the mean price, so that it is of one size with the flows.
  const unit = mean(charges[0].rate.map(Math.abs)) || Math.abs(least.level) / (magnitude * sum(period.hours)) || 1;
  const energies = charges.map(({ flow, rate }): Sum => {
    const amount = useIn(equations, period, flow, rate);
    if (!weights) return amount;
    // Each year's row then takes two terms in place of a month's steps.
    const [paid, earned] = [problem.variable(), problem.variable()];
    const own: Sum = [
      [paid, unit],
      [earned, -unit],
    ];
    problem.equal(scaled(own, 1 / unit), scaled(amount, 1 / unit));
    return own;
  });
  const lackingIn = (year?: number) => {
    const others = [
      ...charges.flatMap((charge, index) => {
        const growth = growthOf(charge, period, year);
        return growth === undefined
          ? useIn(equations, period, charge.flow, rateOf(charge, year))
          : scaled(energies[index], growth);
      }),
      ...bills.flatMap((bill) => costs.get(bill)?.(year) ?? []),
    ];
    const lacking: Sum = [[problem.variable(), 1]];
    problem.atLeast(lacking, scaled([...constant(amountOf(least, year)), ...scaled(others, -1)], 1 / unit));
    return scaled(lacking, unit);
  };
  return levelledTerms(weights, lackingIn);
}

/** A year's price over its level equivalent; nothing, if that differs between the steps. */
function growthOf(price: Price, { steps }: BillingPeriod, year?: number): number | undefined {
  const [own, { rate }] = [rateOf(price, year), price];
  const { index: priced } = steps.find(({ index }) => rate[index] !== 0) ?? steps[0];
  const growth = rate[priced] === 0 ? 1 : own[priced] / rate[priced];
  const isSteady = steps.every(
    ({ index }) => Math.abs(own[index] - growth * rate[index]) <= 1e-12 * Math.abs(own[index]),
  );
  return isSteady ? growth : undefined;
}
