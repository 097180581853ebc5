// What a plan pays in demand charges and tiers.

import { extent, sum } from "../../basics/numbers.js";
import type { Bill } from "../system/rules.js";

/** The bill as it was really written, where totals are scaled up by `stretch` to stand for a year. */
export function unstretched(bill: Bill, stretch: number): Bill {
  if ("perKw" in bill) return { ...bill, share: bill.ownShare };
  const hours = new Map([...bill.hours].map(([step, some]) => [step, some / stretch]));
  return { ...bill, hours, threshold: (bill.threshold * bill.ownShare) / bill.share };
}

export function amountBilled(bill: Bill, power: Float64Array): number {
  if ("perKw" in bill) return bill.perKw * bill.share * extent(bill.steps.map(({ index }) => power[index])).max;
  return (
    bill.perKwh * Math.max(0, sum([...bill.hours].map(([{ index }, hours]) => hours * power[index])) - bill.threshold)
  );
}
