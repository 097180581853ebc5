// A fixed amount that is stated once for several models is paid once at a site: by the one for which it is dearest.

import { remember } from "../../basics/memo.js";
import { type Path, valueAt } from "../../basics/tree.js";
import type { Asset } from "../system/flows.js";
import { FIRST_PURCHASE, type VintagePart } from "../system/vintages.js";
import type { SystemBuilder } from "./system-builder.js";

interface Sharer {
  readonly asset: Asset;
  readonly cost: number;
  readonly unless: Asset[];
}

const AT_ONCE: VintagePart = { vintage: FIRST_PURCHASE, of: "bought" };

const known = new WeakMap<SystemBuilder, Map<string, Sharer[]>>();

/** The models that pay it in this one's place. The list grows as later models are described. */
export function sharersOf(
  builder: SystemBuilder,
  asset: Asset,
  { path, keys, part }: { path: Path; keys: Path; part?: VintagePart },
  cost: number,
): Asset[] | undefined {
  const { value } = builder.scenario;
  if (!asset.model || value.converters?.[asset.component]?.buy_at_most === 1) return undefined;
  const stated = valueAt(value, [...path, ...keys]) === undefined ? path.slice(0, 2) : path;
  const groups = remember(known, builder, () => new Map<string, Sharer[]>());
  const others = remember(groups, JSON.stringify([asset.site, stated, keys, part ?? AT_ONCE]), () => []);
  const unless = others.filter((other) => other.cost >= cost).map((other) => other.asset);
  for (const other of others) if (other.cost < cost) other.unless.push(asset);
  others.push({ asset, cost, unless });
  return unless;
}
