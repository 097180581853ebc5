// A fixed amount that is stated once for several models is paid once at a site: by the one for which it is dearest.

import { remember } from "../../basics/memo.js";
import type { Path } from "../../basics/tree.js";
import { valueAt } from "../../basics/tree.js";
import type { Asset } from "../system/flows.js";
import type { SystemBuilder } from "./system-builder.js";

interface Sharer {
  readonly asset: Asset;
  readonly cost: number;
  readonly unless: Asset[];
}

const known = new WeakMap<SystemBuilder, Map<string, Sharer[]>>();

/** The models that pay it in this one's place. The list grows as later models are described. */
export function sharersOf(
  builder: SystemBuilder,
  asset: Asset,
  [path, keys]: [Path, Path],
  cost: number,
): Asset[] | undefined {
  const { value } = builder.scenario;
  if (!asset.model || value.converters?.[asset.component]?.buy_at_most === 1) return undefined;
  const stated = valueAt(value, [...path, ...keys]) === undefined ? path.slice(0, 2) : path;
  const groups = remember(known, builder, () => new Map<string, Sharer[]>());
  const others = remember(groups, JSON.stringify([asset.site, stated, keys]), () => []);
  const unless = others.filter((other) => other.cost >= cost).map((other) => other.asset);
  for (const other of others) if (other.cost < cost) other.unless.push(asset);
  others.push({ asset, cost, unless });
  return unless;
}
