import { requireName } from "../../../scenario/scenario.js";
import { describeEquipment } from "../../describe/equipment.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Component } from "../component.js";
import type { MeasureSpec } from "./keys.js";

/** One unit that is bought or not. The demands that it cuts look for it. */
export const measure: Component<MeasureSpec, never> = {
  section: "measures",
  keys: () => import("./keys.js"),
  describe,
};

function describe(builder: SystemBuilder, name: string, spec: MeasureSpec): [] {
  const [path, { demands = {} }] = [["measures", name], builder.scenario.value];
  const cut = Object.keys(spec.cuts);
  for (const own of cut) requireName(builder.scenario, [...path, "cuts", own], own, "demand", Object.keys(demands));
  for (const owner of builder.owners(path, spec.sites, [])) {
    if (owner.site && !cut.some((own) => demands[own].sites === "all" || demands[own].sites?.includes(owner.site)))
      throw builder.fault(
        [...path, "sites"],
        `has ${owner.site}, where none of its demands is. List only their sites.`,
      );
    const units = spec.required ? 1 : { max: 1 };
    describeEquipment(builder, { owner, path, spec: { ...spec, units }, size: 1, unit: "", inputs: [], outputs: [] });
  }
  return [];
}
