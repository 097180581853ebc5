// The thresholds and prices of each month's tiers.

import type { Path } from "../../../basics/tree.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { billingMonths } from "../../../days/billing.js";
import type { Money } from "../../../scenario/schema/quantity.js";
import type { WindowSpec } from "../../../scenario/schema/series.js";
import type { MarketSpec } from "../../../scenario/tariff-terms.js";
import { parseMonths } from "../../../series/window.js";
import type { Amount } from "../../system/amounts.js";
import { scaledBy, total } from "../../system/amounts.js";
import type { Trade } from "../../system/components.js";
import type { Flow } from "../../system/flows.js";
import type { Tier } from "../../system/rules.js";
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

interface TierSpec {
  readonly above: number;
  readonly extra: Money;
  readonly months?: WindowSpec["months"];
}

/** The tiers that apply in a period, each with what it adds to the price of the one before. */
export function tiersIn(
  builder: SystemBuilder,
  path: Path,
  extraKey: string,
  tiers: readonly TierSpec[],
  period: BillingPeriod,
): { above: number; price: Amount }[] {
  const { year, monthOfYear: month } = period;
  let below = { above: 0, extra: { level: 0 } as Amount };
  return tiers.flatMap(({ above, extra: written, months }, index) => {
    const at = [...path, "tiers", index];
    if (months !== undefined && month === undefined) throw builder.fault([...at, "months"], "needs every: month.");
    if (months !== undefined && !parseMonths(months, builder.scenario, at).has(month ?? 0)) return [];
    if (above <= below.above)
      throw builder.fault(at, "must start above the tier before it. List the tiers in rising order.");
    const extra = builder.amount(written, [...at, extraKey], { year, month, signed: true });
    const price = total([extra, scaledBy(below.extra, -1)]);
    below = { above, extra };
    return { above, price };
  });
}

export function describeTiers({ builder, flow, spec, path, mostKw, sold }: BilledMarket): Tier[] {
  const written = spec.tiers ?? [];
  return (written.length > 0 ? billingMonths(builder.timeline) : []).flatMap((period) => {
    const tiers = written.map(({ above_kwh, per, extra_per_kwh, months }) => ({
      above: above_kwh * (per === "day" ? period.days * period.stretch : period.share),
      extra: extra_per_kwh,
      months,
    }));
    return tiersIn(builder, path, "extra_per_kwh", tiers, period).map(({ above, price }) => ({
      kind: "tier" as const,
      flow,
      part: "tiers",
      period,
      threshold: above,
      price,
      mostKw,
      sold,
    }));
  });
}
