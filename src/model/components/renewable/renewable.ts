import type { RenewableSpec } from "../../../scenario/schema/components.js";
import { scaled } from "../../../solver/problem/problem.js";
import type { Equations } from "../../rules/equations.js";
import { withinSize } from "../../rules/sizing.js";
import { describeEquipment } from "../../system/equipment.js";
import type { Asset, Flow } from "../../system/system.js";
import type { Parts } from "../../system/system-builder.js";

export interface Renewable {
  readonly asset: Asset;
  readonly flow: Flow;
  /** kW per unit of size. */
  readonly yields: Float64Array;
  readonly curtail: boolean;
}

export function describeRenewable(parts: Parts, name: string, spec: RenewableSpec): Renewable[] {
  const path = ["renewables", name];
  const carrier = parts.carrier(spec.carrier, [...path, "carrier"]);
  const byArea = spec.area !== undefined;
  const [needed, other] = byArea
    ? [
        ["efficiency", "irradiance"],
        ["size", "yield"],
      ]
    : [
        ["size", "yield"],
        ["efficiency", "irradiance"],
      ];
  const size = spec.area ?? spec.size;
  if (size === undefined || needed.some((key) => !(key in spec)) || other.some((key) => key in spec)) {
    throw parts.fault(path, 'needs either "size" and "yield", or "area", "efficiency" and "irradiance".');
  }
  const values = (key: "yield" | "efficiency" | "irradiance", max?: number) =>
    parts.values(spec[key] ?? 0, [...path, key], { min: 0, max });
  const sunPerKw = byArea && values("irradiance").map((watts) => watts / 1000);
  const yields = sunPerKw
    ? values("efficiency", 1).map((efficiency, step) => efficiency * sunPerKw[step])
    : values("yield");
  const curtail = spec.curtail ?? true;
  if (!curtail && size === "unlimited")
    throw parts.fault([...path, "curtail"], "cannot be false with an unlimited size. Give it a size.");

  return parts.owners(path, spec.sites, [carrier]).map((owner) => {
    const flow = parts.flow(owner, carrier, "out");
    const asset = describeEquipment(parts, {
      owner,
      path,
      spec,
      size,
      unit: byArea ? "m2" : "kW",
      inputs: [],
      outputs: [flow],
    });
    return { asset, flow, yields, curtail };
  });
}

/** It gives size × yield, or less if it may be curtailed. */
export function renewableEquations(equations: Equations, { asset, flow, yields, curtail }: Renewable): void {
  if (!curtail) {
    equations.flows.set(flow, (step) => scaled(equations.size(asset), yields[step.index]));
    return;
  }
  const output = equations.freeFlow(flow);
  for (const step of equations.steps) withinSize(equations, asset, output(step), yields[step.index]);
}
