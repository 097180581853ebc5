// The assets that `choices` and `buy_at_most` limit together.

import { groupBy } from "../../basics/memo.js";
import { sortedEntries } from "../../basics/tree.js";
import { requireName } from "../../scenario/scenario.js";
import type { Asset } from "../system/flows.js";
import type { Choice } from "../system/rules.js";
import type { SystemBuilder } from "./system-builder.js";

export function describeChoices(builder: SystemBuilder): Choice[] {
  const { scenario, assets } = builder;
  if (builder.design) return [];
  const bySite = (some: readonly Asset[]) => [...groupBy(some, (asset) => asset.site).values()];
  const stated = sortedEntries(scenario.value.choices).flatMap(([name, { at_most, of, per }]) => {
    const known = [...new Set(assets.map((asset) => asset.component))];
    for (const [index, component] of of.entries())
      requireName(scenario, ["choices", name, "of", index], component, "equipment", known);
    if (per === "site" && !scenario.value.sites)
      builder.note(["choices", name, "per"], 'has no effect without "sites".');
    const among = assets.filter((asset) => of.includes(asset.component) && !asset.isPart);
    const groups = per === "site" ? bySite(among) : [among];
    return groups.map(
      (group): Choice => ({ name: `choices.${name}`, counts: "technologies", atMost: at_most, assets: group }),
    );
  });
  const catalogues = sortedEntries(scenario.value.converters).flatMap(([name, { buy_at_most: atMost }]) => {
    if (atMost === undefined) return [];
    const groups = bySite(assets.filter((asset) => asset.component === name));
    return groups.map(
      (group): Choice => ({ name: `converters.${name}.buy_at_most`, counts: "units", atMost, assets: group }),
    );
  });
  return [...stated, ...catalogues];
}
