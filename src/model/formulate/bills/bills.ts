// Adds the lines of each market's bills to cost.

import { scaled } from "../../../solver/problem/problem.js";
import { amountOf } from "../../system/amounts.js";
import type { Bill } from "../../system/rules.js";
import { worthOf } from "../../system/weighting.js";
import type { Equations } from "../equations.js";
import type { ByYear } from "./by-year.js";
import { minimumCost } from "./minimum.js";
import { surplusCost } from "./net-metering.js";
import { PeakVariables, peakCost } from "./peaks.js";
import { tierCost } from "./tiers.js";

export function writeBills(equations: Equations): void {
  const { system } = equations;
  const [peaks, costs] = [new PeakVariables(equations), new Map<Bill, ByYear>()];
  const costOf = (bill: Bill): ByYear => {
    if (bill.kind === "minimum") return minimumCost(equations, bill, costs);
    if (bill.kind === "surplus") return surplusCost(equations, bill);
    const level =
      bill.kind === "peak"
        ? peakCost(equations, bill, peaks)
        : tierCost(equations, bill, bill.per && peaks[bill.rewardsPeak ? "exactKw" : "billedKw"](bill.flow, bill.per));
    return (year) => (bill.price.level === 0 ? level : scaled(level, amountOf(bill.price, year) / bill.price.level));
  };
  equations.write(
    "bill",
    system.bills,
    ({ flow, part, period }) => `${flow.component} ${part} ${period.month}`,
    (_, bill) => {
      costs.set(bill, costOf(bill));
      equations.addTo(
        "cost",
        costs.get(bill)?.() ?? [],
        worthOf(system, { metric: "cost", part: bill.part }, bill.period.year),
      );
    },
  );
}
