export interface Sized {
  readonly size: number;
  readonly units: number;
  /** Of an asset with a stock, in the order of its vintages. */
  readonly vintages?: readonly Readonly<Record<VintageAmount, Sized>>[];
  /** Where its vintages have degraded: the size that would give as much, if it were new. */
  readonly usable?: number;
}

/** What was bought of a vintage, or what is still in service of that. */
export type VintageAmount = "bought" | "serving";

export const NO_SIZE: Sized = { size: 0, units: 0 };

export const usableSize = ({ size, usable }: Sized): number => usable ?? size;

/** Sizes to keep, by `assetKey`. Those of a pathway have their period beside that. */
export type Design = ReadonlyMap<string, Sized>;
