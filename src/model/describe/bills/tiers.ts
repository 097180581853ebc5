// The thresholds and prices of each month's tiers.

import { extent, sum } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import { type BillingPeriod, billingMonths } from "../../../days/billing.js";
import { monthsOfTier } from "../../../days/tariff-periods.js";
import type { Money } from "../../../scenario/schema/quantity.js";
import type { WindowSpec } from "../../../scenario/schema/series.js";
import { chargeOfTiers, laddersOf, type MarketSpec } from "../../../scenario/tariff-terms.js";
import { parseMonths } from "../../../series/window.js";
import { type Amount, scaledBy, total } from "../../system/amounts.js";
import type { Trade } from "../../system/components.js";
import type { Flow } from "../../system/flows.js";
import type { Peak, PeakCharge, Tier } from "../../system/rules.js";
import type { SystemBuilder } from "../system-builder.js";

/** The buying side of one market at one site. */
export interface BilledMarket {
  readonly builder: SystemBuilder;
  readonly flow: Flow;
  readonly spec: NonNullable<MarketSpec["buy"]>;
  readonly path: Path;
  readonly mostKw: Float64Array;
  /** Under net metering: what is set against the purchases. */
  readonly sold?: Trade;
}

interface Block {
  /** Its place among all the tiers. */
  readonly index: number;
  readonly above: number;
  readonly extra: Money;
  readonly months?: WindowSpec["months"];
}

/** The tiers that apply in a period, each with what it adds to the price of the one before. */
export function tiersIn(
  builder: SystemBuilder,
  path: Path,
  extraKey: string,
  tiers: readonly Block[],
  period: BillingPeriod,
): { index: number; above: number; price: Amount }[] {
  const { year, monthOfYear: month } = period;
  let below = { above: 0, extra: { level: 0 } as Amount };
  return tiers.flatMap(({ index, above, extra: written, months }) => {
    const at = [...path, "tiers", index];
    if (months !== undefined && month === undefined) throw builder.fault([...at, "months"], "needs every: month.");
    if (months !== undefined && !parseMonths(months, builder.scenario, at).has(month ?? 0)) return [];
    if (above <= below.above)
      throw builder.fault(at, "must start above the tier before it. List the tiers in rising order.");
    const extra = builder.amount(written, [...at, extraKey], { year, month, signed: true });
    const price = total([extra, scaledBy(below.extra, -1)]);
    below = { above, extra };
    return { index, above, price };
  });
}

export function describeTiers(billed: BilledMarket, peaks: readonly PeakCharge[]): Tier[] {
  const { builder, flow, spec, path, mostKw, sold } = billed;
  const written = spec.tiers ?? [];
  const odd = written.findIndex((tier) => (tier.above_kwh === undefined) === (tier.above_kwh_per_kw === undefined));
  if (odd >= 0) throw builder.fault([...path, "tiers", odd], 'needs either "above_kwh" or "above_kwh_per_kw".');
  const part = `demand_charge_${chargeOfTiers(spec)}`;
  const months = billingMonths(builder.timeline);
  const demands = months.map(
    (month): Peak =>
      peaks.find((own) => own.part === part && own.period === month)?.peak ?? {
        steps: month.steps,
        mostKw: extent(mostKw).max,
      },
  );
  return laddersOf(written).flatMap((ladder) => {
    const [[first, tier]] = ladder;
    const windowed = monthsOfTier(builder, tier, [...path, "tiers", first]);
    if (windowed.every(({ steps }) => steps.length === 0))
      builder.note(
        [...path, "tiers", first],
        "has no effect, since its window never comes in the time that the data cover.",
      );
    return months.flatMap((period, month) => {
      const blocks = ladder.map(([index, own]) => ({
        index,
        above:
          Number(own.above_kwh ?? own.above_kwh_per_kw) *
          (own.per === "day" ? period.days * period.stretch : period.share),
        extra: own.extra_per_kwh,
        months: own.months,
      }));
      const isPerKw = ({ index }: { index: number }) => written[index].above_kwh_per_kw !== undefined;
      const applying = blocks.filter(({ months: own, index }) =>
        parseMonths(own, builder.scenario, [...path, "tiers", index]).has(period.monthOfYear ?? 0),
      );
      const mixed = applying.find((own) => isPerKw(own) !== isPerKw(applying[0]));
      if (mixed)
        throw builder.fault(
          [...path, "tiers", mixed.index],
          'cannot follow a tier of the other kind, since their order would hang on the peak. State all by "above_kwh", or all by "above_kwh_per_kw".',
        );
      const lines = tiersIn(builder, path, "extra_per_kwh", applying, period);
      const rewardsPeak = lines.some(
        (own, count) =>
          isPerKw(own) && sum(lines.slice(0, count + 1).map(({ above, price }) => above * price.level)) > 0,
      );
      if (rewardsPeak)
        builder.note(
          [...path, "tiers"],
          "reward a higher peak, which can make the search slow. If so, set a time_limit.",
        );
      return (windowed[month].steps.length > 0 ? lines : []).map((own) => ({
        ...{ kind: "tier" as const, flow, part: "tiers", period, counted: windowed[month], mostKw, sold },
        ...{ threshold: own.above, price: own.price, per: isPerKw(own) ? demands[month] : undefined, rewardsPeak },
      }));
    });
  });
}
