// The lines of each market's bills that hang on a whole month or year.

import { extent, showNumber, sum } from "../../../basics/numbers.js";
import { scaled } from "../../../solver/problem/problem.js";
import { worthOf } from "../../accounts/accounts.js";
import { withTariffTerms } from "../../components/market/tariff.js";
import { amountOf } from "../../system/amounts.js";
import type { Flow } from "../../system/flows.js";
import type { Bill } from "../../system/rules.js";
import type { Parts, System } from "../../system/system.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { Equations } from "../equations.js";
import { AMPLE } from "../sizing.js";
import type { ByYear } from "./by-year.js";
import { describeMinimum, minimumCost } from "./minimum.js";
import { describeSurplus, surplusCost } from "./net-metering.js";
import { describePeaks, PeakVariables, peakCost } from "./peaks.js";
import type { Billed } from "./tiers.js";
import { describeTiers, tierCost } from "./tiers.js";

/** On typical days, a month is billed on the typical days that stand for its own. */
export function describeBills(builder: SystemBuilder, { markets, demands }: Pick<System, keyof Parts>): Bill[] {
  return markets.flatMap((market) => {
    const name = (market.buy ?? market.sell)?.flow.component ?? "";
    const spec = withTariffTerms(builder.scenario, name);
    const path = ["markets", name];
    const { buy } = market;
    const billed =
      buy && spec.buy
        ? {
            builder,
            flow: buy.flow,
            spec: spec.buy,
            path: [...path, "buy"],
            mostKw: buy.max,
            sold: spec.sell?.net_metering && market.sell?.flow,
          }
        : undefined;
    const linesOf = (of: Billed) => [...describePeaks(of), ...describeTiers(of)];
    let lines = billed ? linesOf(billed) : [];
    const discount = lines.find(isDiscount);
    if (billed && discount && extent(billed.mostKw).max === Infinity) {
      const at = discount.kind === "tier" ? [...billed.path, "tiers"] : [...billed.path, "demand_charges"];
      if (!spec.tariff)
        throw builder.fault(at, 'get cheaper with use, so "buy" needs a "max" in kW. Give one that it will not reach.');
      const most = AMPLE * sum(demands.map(({ load }) => Math.max(0, extent(load).max)));
      builder.note(
        [...path, "tariff"],
        `gets cheaper with use, which is counted up to ${showNumber(most)} kW. To change that, give "buy" a "max".`,
      );
      lines = linesOf({ ...billed, mostKw: builder.timeline.constant(most) });
    }
    const all = [...lines, ...describeSurplus(builder, market, spec, path)];
    return [
      ...all,
      ...(billed
        ? describeMinimum(
            billed,
            spec.sell?.net_metering && market.sell && { flow: market.sell.flow, every: spec.sell.net_metering.every },
            all,
          )
        : []),
    ];
  });
}

export const isDiscount = (bill: Bill): boolean =>
  (bill.kind === "tier" || bill.kind === "peak") && bill.price.level < 0;

/** Whether buying more can lower what these lines come to. */
export const rewardsBuying = (bill: Bill, bought: Flow): boolean =>
  bill.kind === "surplus" ? bill.bought === bought : bill.flow === bought && isDiscount(bill);

export function writeBills(equations: Equations): void {
  const { system } = equations;
  const [peaks, costs] = [new PeakVariables(equations), new Map<Bill, ByYear>()];
  const costOf = (bill: Bill): ByYear => {
    if (bill.kind === "minimum") return minimumCost(equations, bill, costs);
    if (bill.kind === "surplus") return surplusCost(equations, bill);
    const level = bill.kind === "peak" ? peakCost(equations, bill, peaks) : tierCost(equations, bill);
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
