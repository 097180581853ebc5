// The vintages of an asset in a design: what is there already, and each purchase.

import { NO_SIZE, type Sized, type VintageAmount } from "./design.js";
import type { Asset } from "./flows.js";

export const EXISTING = 0;
/** The one purchase of an asset that is not bought in stages. */
export const FIRST_PURCHASE = 1;

export interface VintagePart {
  readonly vintage: number;
  readonly of: VintageAmount;
}

/** Unless an asset is staged, its size says what they are. */
export function vintagesOf({ stock }: Asset, sized: Sized): NonNullable<Sized["vintages"]> {
  if (sized.vintages) return sized.vintages;
  const existing = stock && sized.size > 0 ? stock.existing : NO_SIZE;
  const size = sized.size - existing.size;
  const added = size > 1e-9 * existing.size ? { size, units: Math.max(1, sized.units - existing.units) } : NO_SIZE;
  return [existing, added].map((own) => ({ bought: own, serving: own }));
}

export function partOf(asset: Asset, sized: Sized, part: VintagePart | undefined): Sized {
  return part ? (vintagesOf(asset, sized)[part.vintage]?.[part.of] ?? NO_SIZE) : sized;
}

/** The purchase that is made at the start of the modelled time; for an asset without a stock, all of it. */
export const latestPurchaseOf = ({ stock }: Asset): VintagePart | undefined =>
  stock && { vintage: stock.vintages.length - 1, of: "bought" };

export const boughtNow = (asset: Asset, sized: Sized): Sized => partOf(asset, sized, latestPurchaseOf(asset));

/** The size of an asset that is not open. */
export function settledSize({ stock, max, most }: Asset): Sized {
  return stock?.kept ?? { size: most === 0 ? 0 : max * most, units: most };
}
