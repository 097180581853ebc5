import { requireName } from "../../../scenario/scenario.js";
import type { SystemBuilder } from "../../system-builder.js";
import type { Component } from "../component.js";
import { chargeOwning, noteIdleLife } from "../equipment.js";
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
  for (const asset of builder.assets.filter(({ component }) => component === spec.of)) {
    chargeOwning(builder, asset, { path, spec }, { site: asset.site, component: name, model: "" });
  }
  return [];
}
