import { requireName } from "../../../scenario/scenario.js";
import type { AncillarySpec } from "../../../scenario/schema/components.js";
import { chargeOwning, remarkOnLife } from "../../system/equipment.js";
import type { Parts } from "../../system/system-builder.js";

/** A part that comes with other equipment, and has its own price and life. Comes after all equipment. */
export function describeAncillary(parts: Parts, name: string, spec: AncillarySpec): void {
  const path = ["ancillaries", name];
  requireName(parts.scenario, [...path, "of"], spec.of, "equipment", [
    ...new Set(parts.assets.map((asset) => asset.component)),
  ]);
  remarkOnLife(parts, path, spec);
  for (const asset of parts.assets.filter(({ component }) => component === spec.of)) {
    chargeOwning(parts, asset, { path, spec }, { site: asset.site, component: name, model: "" });
  }
}
