// The lines of each market's bills that hang on a whole month or year.

import { extent, showNumber, sum } from "../../../basics/numbers.js";
import { nettedEvery, withTariffTerms } from "../../../scenario/tariff-terms.js";
import { LIKELY_MAX_FACTOR } from "../../system/magnitude.js";
import { type Bill, isDiscount } from "../../system/rules.js";
import type { Parts, System } from "../../system/system.js";
import type { SystemBuilder } from "../system-builder.js";
import { describeMinimum } from "./minimum.js";
import { describeSurplus } from "./net-metering.js";
import { describePeaks } from "./peaks.js";
import { type BilledMarket, describeTiers } from "./tiers.js";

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
            sold: spec.sell?.net_metering && market.sell,
          }
        : undefined;
    const linesOf = (of: BilledMarket) => {
      const peaks = describePeaks(of);
      return [...peaks, ...describeTiers(of, peaks)];
    };
    let lines = billed ? linesOf(billed) : [];
    const discount = lines.find(isDiscount);
    if (billed && discount && extent(billed.mostKw).max === Infinity) {
      const at = discount.kind === "tier" ? [...billed.path, "tiers"] : [...billed.path, "demand_charges"];
      if (!spec.tariff)
        throw builder.fault(
          at,
          'get cheaper with use or with the peak, so "buy" needs a "max" in kW. Give one that it will not reach.',
        );
      const most = LIKELY_MAX_FACTOR * sum(demands.map(({ load }) => Math.max(0, extent(load).max)));
      builder.note(
        [...path, "tariff"],
        `gets cheaper with use, which is counted up to ${showNumber(most)} kW. To change that, give "buy" a "max".`,
      );
      lines = linesOf({ ...billed, mostKw: builder.timeline.constant(most) });
    }
    const every = nettedEvery(spec);
    const all = [...lines, ...describeSurplus(builder, market, spec, path)];
    return [
      ...all,
      ...(billed ? describeMinimum(billed, every && market.sell && { flow: market.sell.flow, every }, all) : []),
    ];
  });
}
