// The models of a catalogue, where at most one is to be bought.

import type { Asset } from "./flows.js";
import type { System } from "./system.js";

/** The assets among which a system picks at most one unit, if that is its only choice of the kind. */
export function candidatesOf({ choices, converters }: System): readonly Asset[] | undefined {
  if (choices.length !== 1) return undefined;
  const [{ counts, atMost, assets }] = choices;
  const oneUnit =
    counts === "units" ||
    (new Set(assets.map((asset) => asset.component)).size === assets.length &&
      assets.every((asset) => asset.most <= 1));
  const optional = assets.every(
    (asset) => asset.fewest === 0 && converters.some((converter) => converter.asset === asset),
  );
  return atMost === 1 && oneUnit && optional ? assets.filter((asset) => asset.most > 0) : undefined;
}
