// given ≤ size × yield, or equal without `curtail`.

import { scaled } from "../../../solver/problem/problem.js";
import type { Auditor } from "../../audit/auditor.js";
import { degradationOf } from "../../describe/ageing.js";
import { describeEquipment } from "../../describe/equipment.js";
import type { SystemBuilder } from "../../describe/system-builder.js";
import type { Equations } from "../../formulate/equations.js";
import { withinSize } from "../../formulate/sizing.js";
import type { Renewable } from "../../system/components.js";
import { usableSize } from "../../system/design.js";
import { showOwner } from "../../system/flows.js";
import { type Component, showLargest } from "../component.js";
import type { RenewableSpec } from "./keys.js";

export const renewable: Component<RenewableSpec, Renewable> = {
  section: "renewables",
  keys: () => import("./keys.js"),
  describe,
  rowsOf: ({ asset }) => ["renewable", showOwner(asset)],
  equations,
  audit,
  limitsIn: ({ asset, flow, yields }, _, { index }) => [[flow, yields[index] === 0 ? "no yield" : showLargest(asset)]],
};

function describe(builder: SystemBuilder, name: string, spec: RenewableSpec): Renewable[] {
  const path = ["renewables", name];
  const carrier = builder.carrier(spec.carrier, [...path, "carrier"]);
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
    throw builder.fault(path, 'needs either "size" and "yield", or "area", "efficiency" and "irradiance".');
  }
  const values = (key: "yield" | "efficiency" | "irradiance", max?: number) =>
    builder.values(spec[key] ?? 0, [...path, key], { min: 0, max });
  const sunPerKw = byArea && values("irradiance").map((watts) => watts / 1000);
  const fresh = sunPerKw
    ? values("efficiency", 1).map((efficiency, step) => efficiency * sunPerKw[step])
    : values("yield");
  const curtail = spec.curtail ?? true;
  if (!curtail && size === "unlimited")
    throw builder.fault([...path, "curtail"], "cannot be false with an unlimited size. Give it a size.");

  return builder.owners(path, spec.sites, [carrier]).map((owner) => {
    const flow = builder.flow(owner, carrier, "out");
    const asset = describeEquipment(builder, {
      owner,
      path,
      spec,
      size,
      unit: byArea ? "m2" : "kW",
      inputs: [],
      outputs: [flow],
    });
    const { shares, shareIn } = degradationOf(builder, asset, spec);
    if (shareIn) builder.degradations.push({ flow, shareIn });
    const yields = spec.degradation ? fresh.map((kw, step) => kw * shares[builder.timeline.steps[step].year]) : fresh;
    return { asset, flow, yields: builder.whileServing(path, yields), curtail };
  });
}

function equations(equations: Equations, { asset, flow, yields, curtail }: Renewable): void {
  if (!curtail) {
    equations.flows.set(flow, (step) => scaled(equations.usable(asset), yields[step.index]));
    return;
  }
  const output = equations.freeFlow(flow);
  for (const step of equations.steps) withinSize(equations, asset, output(step), yields[step.index]);
}

function audit(auditor: Auditor, { asset, flow, yields, curtail }: Renewable): void {
  const { flows, sizes } = auditor.plan;
  for (const step of auditor.system.timeline.steps) {
    const most = yields[step.index] === 0 ? 0 : yields[step.index] * usableSize(sizes[asset.id]);
    const given = flows[flow.id][step.index];
    if (curtail) auditor.atMost(asset, "its yield", given, most, step);
    else auditor.equal(asset, "its yield", given, most, step);
  }
}
