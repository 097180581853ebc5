// bought ≤ buy.max, sold ≤ sell.max, and bought + sold ≤ connection; buying and selling are complementary.

import { showNumber } from "../../../basics/numbers.js";
import { sortedEntries } from "../../../basics/tree.js";
import type { MarketSpec } from "../../../scenario/tariff-terms.js";
import { withTariffTerms } from "../../../scenario/tariff-terms.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { Auditor } from "../../audit/auditor.js";
import { describeEquipment } from "../../describe/equipment.js";
import { chargeFee } from "../../describe/fees.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Equations } from "../../formulate/equations.js";
import { withinSize } from "../../formulate/sizing.js";
import type { Market, Trade } from "../../system/components.js";
import type { Owner } from "../../system/flows.js";
import type { Component } from "../component.js";
import { reaches, showLargest } from "../component.js";

const SIDES = {
  buy: { direction: "out", part: "purchase", sign: 1 },
  sell: { direction: "in", part: "sale", sign: -1 },
} as const;

export const market: Component<MarketSpec, Market> = {
  section: "markets",
  keys: () => import("./keys.js"),
  describe,
  rowsOf: ({ buy, sell }) => ["market", (buy ?? sell)?.flow.component ?? ""],
  equations,
  audit,
  limitsIn({ buy, connection }, { flows }, { index }) {
    if (!buy) return [];
    const byConnection = connection && !reaches(flows[buy.flow.id][index], buy.max[index]);
    return [
      [buy.flow, byConnection ? `connection ${showLargest(connection)}` : `buy.max ${showNumber(buy.max[index])} kW`],
    ];
  },
};

function describe(builder: SystemBuilder, name: string): Market[] {
  const spec = withTariffTerms(builder.scenario, name);
  const path = ["markets", name];
  const carrier = builder.carrier(spec.carrier, [...path, "carrier"]);
  if (!spec.buy && !spec.sell) throw builder.fault(path, 'needs "buy", "sell" or both, each with a price.');

  if (spec.buy && spec.buy.price === undefined)
    throw builder.fault([...path, "buy"], 'needs the key "price". The price per kWh.');
  const isGross = Boolean(spec.sell?.gross_metering);
  if (isGross && spec.sell?.net_metering)
    throw builder.fault(
      [...path, "sell", "gross_metering"],
      'cannot stand beside "net_metering". Remove one of the two.',
    );
  const trade = (owner: Owner, side: keyof typeof SIDES): Trade | undefined => {
    const terms = spec[side];
    if (!terms) return undefined;
    const { direction, part, sign } = SIDES[side];
    const flow = builder.flow(owner, carrier, direction);
    builder.chargePerKwh(flow, "cost", part, terms.price, [...path, side, "price"], sign);
    for (const [impact, factor] of sortedEntries(terms.impacts)) {
      const at = [...path, side, "impacts", impact];
      builder.chargePerKwh(flow, builder.impact(impact, at), part, factor, at, sign);
    }
    return { flow, max: builder.limit(terms.max, [...path, side, "max"]) };
  };
  return builder.owners(path, spec.sites, [carrier]).map((owner) => {
    const [buy, sell] = [trade(owner, "buy"), trade(owner, "sell")];
    if (spec.buy?.fee) chargeFee(builder, owner, spec.buy.fee, [...path, "buy", "fee"]);
    const line = spec.connection && {
      owner,
      path: [...path, "connection"],
      spec: spec.connection,
      size: spec.connection.size,
      unit: "kW" as const,
    };
    return {
      buy,
      sell,
      isGross,
      connection:
        line &&
        describeEquipment(builder, { ...line, inputs: sell ? [sell.flow] : [], outputs: buy ? [buy.flow] : [] }),
    };
  });
}

function equations(equations: Equations, { buy, sell, connection, isGross }: Market): void {
  const [bought, sold] = [buy, sell].map((trade) => trade && equations.freeFlow(trade.flow, trade.max));
  for (const step of equations.steps) {
    // With two meters, the line carries only the difference.
    const both = [...(bought?.(step) ?? []), ...scaled(sold?.(step) ?? [], isGross ? -1 : 1)];
    if (connection) withinSize(equations, connection, both);
    if (connection && isGross) withinSize(equations, connection, scaled(both, -1));
    if (bought && sold && !isGross) equations.problem.exclusive([bought.column(step), sold.column(step)]);
  }
}

function audit(auditor: Auditor, { buy, sell, connection, isGross }: Market): void {
  const { flows, sizes } = auditor.plan;
  const trades = [buy, sell].flatMap((trade) => trade ?? []);
  for (const step of auditor.system.timeline.steps) {
    const traded = trades.map(({ flow }) => flows[flow.id][step.index]);
    for (const [side, { flow, max }] of trades.entries())
      auditor.atMost(flow, "its max", traded[side], max[step.index], step);
    if (connection)
      auditor.atMost(connection, "its size", Math.abs(traded[0] - (traded[1] ?? 0)), sizes[connection.id].size, step);
    if (!isGross) auditor.exclusive(trades[0].flow, "never buying and selling at once", traded, step);
  }
}
