// Tier = the change in price × the use above its threshold.

import { sum } from "../../../basics/numbers.js";
import type { Path } from "../../../basics/tree.js";
import type { BillingPeriod } from "../../../days/billing.js";
import { billingMonths, usedIn } from "../../../days/billing.js";
import type { Money } from "../../../scenario/schema/quantity.js";
import type { WindowSpec } from "../../../scenario/schema/series.js";
import { parseMonths } from "../../../series/window.js";
import type { Sum } from "../../../solver/problem/problem.js";
import { constant, scaled } from "../../../solver/problem/problem.js";
import type { MarketSpec } from "../../components/market/keys.js";
import type { Amount } from "../../system/amounts.js";
import { scaledBy, total } from "../../system/amounts.js";
import type { Flow } from "../../system/flows.js";
import type { Tier } from "../../system/rules.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { Equations } from "../equations.js";
import { AMPLE } from "../sizing.js";

/** The buying side of one market at one site. */
export interface Billed {
  readonly builder: SystemBuilder;
  readonly flow: Flow;
  readonly spec: NonNullable<MarketSpec["buy"]>;
  readonly path: Path;
  readonly mostKw: Float64Array;
  /** Under net metering: what is set against the purchases. */
  readonly sold?: Flow;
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

export function describeTiers({ builder, flow, spec, path, mostKw, sold }: Billed): Tier[] {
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

/** The kWh of a flow in a period, each times a rate. */
export const useIn = (equations: Equations, { steps, hours }: BillingPeriod, flow: Flow, rate?: Float64Array): Sum =>
  steps.flatMap((step, at) => scaled(equations.power([flow], step), hours[at] * (rate?.[step.index] ?? 1)));

/** How far an amount lies above a threshold, at a price. `most` is the most that the amount can be, and `ample` enough. */
export function costAbove(
  { problem }: Equations,
  amount: Sum,
  threshold: number,
  price: number,
  { most, ample }: { most: number; ample: number },
): Sum {
  if (price >= 0) {
    const above: Sum = [[problem.variable(), 1]];
    problem.atLeast(above, [...amount, ...constant(-threshold)]);
    return scaled(above, price);
  }
  // A discount is earned only once the threshold is reached.
  const room = Math.max(0, most - threshold);
  const above: Sum = [[problem.variable({ max: room, ample }), 1]];
  const reached: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
  problem.atMost(above, [...amount, ...scaled(reached, -threshold)]);
  problem.atMost(above, scaled(reached, room));
  return scaled(above, price);
}

export function tierCost(equations: Equations, { period, flow, sold, threshold, price, mostKw }: Tier): Sum {
  const { problem, magnitude } = equations;
  const range = { most: usedIn(period, mostKw), ample: AMPLE * magnitude * sum(period.hours) };
  const net = [...useIn(equations, period, flow), ...(sold ? scaled(useIn(equations, period, sold), -1) : [])];
  if (!sold || price.level >= 0) return costAbove(equations, net, threshold, price.level, range);
  // A discount's rows need a use that is never negative.
  const [used, spare] = [problem.variable({ max: range.most }), problem.variable()];
  problem.equal(
    [
      [used, 1],
      [spare, -1],
    ],
    net,
  );
  problem.exclusive([used, spare]);
  return costAbove(equations, [[used, 1]], threshold, price.level, range);
}
