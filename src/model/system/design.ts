export interface Sized {
  readonly size: number;
  readonly units: number;
}

/** Sizes to keep, by `assetKey`. */
export type Design = ReadonlyMap<string, Sized>;
