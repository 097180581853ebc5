// What a plan pays in the lines of its bills that hang on a whole period, from its flows alone.

import { sum } from "../../basics/numbers.js";
import type { BillingPeriod } from "../../days/billing.js";
import type { Step } from "../../days/timeline.js";
import { amountOf } from "../system/amounts.js";
import type { Price } from "../system/charges.js";
import type { Plan } from "../system/plan.js";
import type { Bill, Peak } from "../system/rules.js";

export interface BillView {
  /** At the prices of this year of the project, from 0, and not at their level equivalents. */
  readonly year?: number;
  /** As it is really written, where totals are scaled up to stand for a year. */
  readonly isReal?: boolean;
}

/** Σ hours × power × rate over a period, as it counts in the totals. */
export function usedIn(
  { steps, hours }: Pick<BillingPeriod, "steps" | "hours">,
  power: Float64Array,
  rate?: Float64Array,
): number {
  let total = 0;
  for (let at = 0; at < steps.length; at++)
    total += hours[at] * power[steps[at].index] * (rate ? rate[steps[at].index] : 1);
  return total;
}

export const rateOf = ({ rate, rateIn }: Price, year?: number): Float64Array =>
  rateIn && year !== undefined ? rateIn(year) : rate;

/** A price in a year of the project, over its level equivalent. */
export const growthOf = (price: Price, year?: number): number =>
  (price.rateIn && sum(rateOf(price, year)) / sum(price.rate)) || 1;

function billedKw({ steps, ratchet }: Peak, power: Float64Array): number {
  const peakOf = (some: readonly Step[]) => some.reduce((most, { index }) => Math.max(most, power[index]), 0);
  return Math.max(peakOf(steps), ...(ratchet?.of.map((earlier) => ratchet.share * peakOf(earlier)) ?? []));
}

export function amountBilled(bill: Bill, plan: Plan, view: BillView = {}): number {
  const { period, flow } = bill;
  const { year, isReal } = view;
  const [periods, kwh] = isReal ? [period.ownShare / period.share, 1 / period.stretch] : [1, 1];
  switch (bill.kind) {
    case "peak":
      return (
        amountOf(bill.price, year) *
        period.share *
        periods *
        Math.max(0, billedKw(bill.peak, plan.flows[flow.id]) - bill.aboveKw)
      );
    case "tier":
      return (
        amountOf(bill.price, year) * Math.max(0, kwh * usedIn(period, plan.flows[flow.id]) - periods * bill.threshold)
      );
    case "surplus":
      return (
        kwh *
        amountOf(bill.price, year) *
        Math.max(0, usedIn(period, plan.flows[flow.id]) - usedIn(period, plan.flows[bill.bought.id]))
      );
    default: {
      if (bill.weights && year === undefined)
        return sum(bill.weights.map((weight, own) => weight * amountBilled(bill, plan, { isReal, year: own })));
      const energy = sum(
        bill.charges.map((charge) => usedIn(period, plan.flows[charge.flow.id], charge.rate) * growthOf(charge, year)),
      );
      return Math.max(
        0,
        periods * amountOf(bill.least, year) -
          kwh * energy -
          sum(bill.bills.map((other) => amountBilled(other, plan, view))),
      );
    }
  }
}
