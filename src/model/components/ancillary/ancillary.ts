import { requireName } from "../../../scenario/scenario.js";
import { noteIdleLife } from "../../describe/equipment.js";
import { chargeOwning } from "../../describe/ownership-costs.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Component } from "../component.js";
import type { AncillarySpec } from "./keys.js";

/** What comes with other equipment, and has its own price and life. */
export const ancillary: Component<AncillarySpec, never> = {
  section: "ancillaries",
  keys: () => import("./keys.js"),
  describe,
};

function describe(builder: SystemBuilder, name: string, spec: AncillarySpec): [] {
  const path = ["ancillaries", name];
  requireName(builder.scenario, [...path, "of"], spec.of, "equipment", [
    ...new Set(builder.assets.map((asset) => asset.component)),
  ]);
  noteIdleLife(builder, path, spec);
  const assets = builder.assets.filter(({ component }) => component === spec.of);
  // Of a store whose power has a size of its own, what is per kW is per that.
  const isSplit = assets.some(({ isPart }) => isPart);
  for (const asset of assets) {
    const own = (amounts: AncillarySpec["capex"]) =>
      amounts &&
      Object.fromEntries(
        Object.entries(amounts).filter(([key]) => !isSplit || (key === "per_kw") === Boolean(asset.isPart)),
      );
    const isNew = asset.stock ? asset.stock.existing.size === 0 : asset.isNew;
    if (isNew && spec.age !== undefined)
      builder.note([...path, "age"], `has no effect, since ${spec.of} is new. It is bought with that.`);
    const costs = {
      ...spec,
      age: isNew ? undefined : spec.age,
      capex: own(spec.capex),
      replacement: own(spec.replacement),
      upkeep: own(spec.upkeep),
    };
    chargeOwning(builder, asset, { path, spec: costs }, { site: asset.site, component: name, model: "" });
  }
  return [];
}
