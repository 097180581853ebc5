import { sortedEntries } from "../../../basics/tree.js";
import type { MarketSpec } from "../../../scenario/schema/components.js";
import type { Equations } from "../../rules/equations.js";
import { withinSize } from "../../rules/sizing.js";
import { describeEquipment } from "../../system/equipment.js";
import type { Asset, Flow, Owner } from "../../system/system.js";
import type { Parts } from "../../system/system-builder.js";

export interface Trade {
  readonly flow: Flow;
  readonly max: Float64Array;
}

export interface Market {
  readonly buy?: Trade;
  readonly sell?: Trade;
  readonly connection?: Asset;
}

const SIDES = {
  buy: { direction: "out", part: "purchase", sign: 1 },
  sell: { direction: "in", part: "sale", sign: -1 },
} as const;

export function describeMarket(parts: Parts, name: string, spec: MarketSpec): Market[] {
  const path = ["markets", name];
  const carrier = parts.carrier(spec.carrier, [...path, "carrier"]);
  if (!spec.buy && !spec.sell) throw parts.fault(path, 'needs "buy", "sell" or both, each with a price.');

  const trade = (owner: Owner, side: keyof typeof SIDES): Trade | undefined => {
    const terms = spec[side];
    if (!terms) return undefined;
    const { direction, part, sign } = SIDES[side];
    const flow = parts.flow(owner, carrier, direction);
    parts.chargePerKwh(flow, "cost", part, terms.price, [...path, side, "price"], sign);
    for (const [impact, factor] of sortedEntries(terms.impacts)) {
      const at = [...path, side, "impacts", impact];
      parts.chargePerKwh(flow, parts.impact(impact, at), part, factor, at, sign);
    }
    return { flow, max: parts.limit(terms.max, [...path, side, "max"]) };
  };
  return parts.owners(path, spec.sites, [carrier]).map((owner) => {
    const [buy, sell] = [trade(owner, "buy"), trade(owner, "sell")];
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
      connection:
        line && describeEquipment(parts, { ...line, inputs: sell ? [sell.flow] : [], outputs: buy ? [buy.flow] : [] }),
    };
  });
}

/** Buying and selling, each up to its limit, and never both in one step. */
export function marketEquations(equations: Equations, { buy, sell, connection }: Market): void {
  const [bought, sold] = [buy, sell].map((trade) => trade && equations.freeFlow(trade.flow, trade.max));
  for (const step of equations.steps) {
    if (connection) withinSize(equations, connection, [...(bought?.(step) ?? []), ...(sold?.(step) ?? [])]);
    if (bought && sold) equations.problem.exclusive([bought.column(step), sold.column(step)]);
  }
}
