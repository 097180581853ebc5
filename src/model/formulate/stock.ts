// size = Σ over its vintages of what still serves, which is never more than served in the period before.
// usable size = the same sum, with each vintage as far as it has not degraded.

import { type Sum, scaled } from "../../solver/problem/problem.js";
import { NO_SIZE, type VintageAmount } from "../system/design.js";
import { type Asset, hasFixedUnitSize, isOpen, type Stock } from "../system/flows.js";
import { EXISTING, settledSize, type VintagePart, vintagesOf } from "../system/vintages.js";
import type { Equations, Sizing } from "./equations.js";
import { givenSizing, largestSize, NOTHING, sizeAsset } from "./sizing.js";

/**
 * Adds the vintages to what is in service. `before` is the asset in the period before; without it, earlier purchases
 * are left open. `isCharged` says for which parts it matters whether there is any.
 */
export function sizeStock(
  equations: Equations,
  asset: Asset & { readonly stock: Stock },
  inService: Sizing,
  before: Sizing | undefined,
  isCharged: (part: VintagePart) => boolean,
): Sizing {
  const [{ problem }, { stock }] = [equations, asset];
  if (stock.kept) return givenSizing(stock.kept);
  if (!stock.isStaged && !isOpen(asset))
    return {
      ...inService,
      vintages: givenSizing({ ...NO_SIZE, vintages: vintagesOf(asset, settledSize(asset)) }).vintages,
    };

  // Units of one size need no row for their size, and an amount that is not bought in units none for its count.
  const measures = [
    ...(stock.offer.fewest === 0 ? ["units" as const] : []),
    ...(hasFixedUnitSize(stock.offer) ? [] : ["size" as const]),
  ];
  const open = (vintage: number, ...amounts: VintageAmount[]) => {
    const chargedIfBuilt = amounts.some((of) => isCharged({ vintage, of }));
    const offered = { ...asset, ...stock.offer };
    if (!chargedIfBuilt || offered.min > 0) return sizeAsset(equations, offered, chargedIfBuilt);
    // A unit that must be counted can still be of no size, and so not be built.
    const sizing = sizeAsset(equations, offered, false);
    const built: Sum = [[problem.variable({ max: 1, integer: true }), 1]];
    problem.atMost(sizing.size, scaled(built, largestSize(equations, offered, "since it has a fixed cost")));
    return { ...sizing, built };
  };
  const partOfWhole = (whole: Sizing, part: Sizing) => {
    for (const measure of measures) problem.atMost(part[measure], whole[measure]);
    // Where it costs nothing, plant is kept.
    problem.addThroughput([...whole.size, ...scaled(part.size, -1)]);
    return part;
  };

  const vintages = stock.vintages.map(({ serves }, vintage) => {
    const earlier = before?.vintages?.[vintage];
    if (earlier)
      return { ...earlier, serving: serves ? partOfWhole(earlier.serving, open(vintage, "serving")) : NOTHING };
    let own = NOTHING;
    if (vintage === EXISTING && !stock.isStaged) own = givenSizing(stock.existing);
    else if (serves) own = open(vintage, "bought", "serving");
    if (vintage === EXISTING && stock.isStaged && serves) partOfWhole(givenSizing(stock.existing), own);
    if (vintage !== EXISTING) problem.addThroughput(own.size);
    return { bought: own, serving: own };
  });
  if (asset.most > 0)
    for (const measure of measures)
      problem.equal(
        inService[measure],
        vintages.flatMap(({ serving }) => serving[measure]),
      );

  if (stock.vintages.every(({ serves, usable }) => !serves || usable === 1)) return { ...inService, vintages };
  const usable: Sum = [[problem.variable({ max: asset.max * asset.most }), 1]];
  problem.equal(
    usable,
    vintages.flatMap(({ serving }, index) => scaled(serving.size, stock.vintages[index].usable)),
  );
  return { ...inService, vintages, usable };
}
